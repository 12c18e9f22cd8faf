import type { Budget, Task } from '../budget.js';
import { EXISTS, type Operator } from '../terms/operator.js';
import type { Term } from '../terms/term.js';
import { walk, walking } from '../terms/traverse.js';
import { type Value, sameValue, valueKey } from '../terms/value.js';
import { ForkableMap } from './forkable-map.js';

export interface TableRow {
  readonly args: readonly Value[];
  readonly value: Value;
}

/** A key that is the same for two argument lists of one symbol exactly if they are equal. */
export function argumentsKey(args: readonly Value[]): unknown {
  return args.length === 1 ? valueKey(args[0]) : args.map(valueKey).join('\0');
}

/** The truth of a quantified formula cannot be found by evaluation, and the model has no other way. */
export class Undetermined extends Error {
  override readonly name = 'Undetermined';
}

/**
 * A total interpretation: a value for each constant and a table for each function. Whatever they leave out has its
 * sort's default value. It does not depend on the solver that found it, and evaluates terms of any store.
 */
export class Model {
  private constants = new ForkableMap<Operator, Value>();
  private definitions = new ForkableMap<Operator, Term>();
  private tables = new Map<Operator, Map<unknown, TableRow>>();
  private readonly known = new Map<Term, Value>();

  /** Decides a quantified formula under this model. */
  decide: ((formula: Term, model: Model) => boolean | undefined) | undefined = undefined;

  /** While the model is built: gives `operator` a value at `args`, unless it has one. */
  set(operator: Operator, args: readonly Value[], value: Value): void {
    if (args.length === 0) {
      if (this.constants.get(operator) === undefined) this.constants.set(operator, value);
      return;
    }
    if (!this.tables.has(operator)) this.tables.set(operator, new Map());
    const table = this.tables.get(operator)!;
    const key = argumentsKey(args);
    if (!table.has(key)) table.set(key, { args, value });
  }

  /** While the model is built: an eliminated unknown has the value of its definition. */
  define(unknown: Term, definition: Term | undefined): void {
    this.definitions.set(unknown.operator, definition);
  }

  /** A copy that costs little. The tables are shared, so call `clearTables` before changing one. */
  fork(): Model {
    const copy = new Model();
    copy.constants = this.constants.fork();
    copy.definitions = this.definitions.fork();
    copy.tables = this.tables;
    return copy;
  }

  clearTables(): void {
    this.tables = new Map();
  }

  /** Gives a constant a value in place of the one it had, and returns whether they differ. */
  update(constant: Operator, value: Value): boolean {
    const before = this.constants.get(constant);
    if (before !== undefined && sameValue(before, value)) return false;
    this.constants.set(constant, value);
    return true;
  }

  /** Drops one term's cached value, and returns whether it had one. */
  forgetTerm(term: Term): boolean {
    return this.known.delete(term);
  }

  /** Drops the values that `evaluate` has cached. */
  forget(): void {
    this.known.clear();
  }

  /** Where a function differs, or may differ, from its sort's default value. */
  rows(operator: Operator): TableRow[] {
    return [...(this.tables.get(operator)?.values() ?? [])];
  }

  /** Throws `Undetermined` for a quantified formula that it cannot decide. */
  evaluate(root: Term): Value {
    walk(root, this.isKnown, this.compute, this.inputsOf);
    return this.knownValue(root);
  }

  /** Those of the formulas that are false. */
  *violated(formulas: readonly Term[], budget: Budget): Task<Term[]> {
    yield* walking(formulas, this.isKnown, this.compute, this.inputsOf, budget);
    return formulas.filter((formula) => this.evaluate(formula) !== true);
  }

  private readonly knownValue = (term: Term): Value => term.value ?? this.known.get(term)!;

  private readonly isKnown = (term: Term): boolean => this.knownValue(term) !== undefined;

  private readonly compute = (term: Term): void => {
    this.known.set(term, this.apply(term, this.inputsOf(term).map(this.knownValue)));
  };

  private readonly inputsOf = ({ operator, args }: Term): readonly Term[] => {
    if (args.length > 0) return operator === EXISTS ? [] : args;
    const definition = this.definitions.get(operator);
    return definition ? [definition] : args;
  };

  private apply(term: Term, inputs: readonly Value[]): Value {
    const { operator, sort } = term;
    if (operator === EXISTS) {
      const truth = this.decide?.(term, this);
      if (truth === undefined) throw new Undetermined(`cannot evaluate the quantified formula ${term}`);
      return truth;
    }
    if (term.args.length === 0 && operator.isUninterpreted) {
      return inputs[0] ?? this.constants.get(operator) ?? sort.defaultValue();
    }
    const value = operator.spec.evaluate?.(inputs, sort);
    return value ?? this.tables.get(operator)?.get(argumentsKey(inputs))?.value ?? sort.defaultValue();
  }
}
