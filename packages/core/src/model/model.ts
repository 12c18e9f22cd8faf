import type { Budget, Task } from '../budget.js';
import { ITE, type Operator } from '../terms/operator.js';
import type { Sort } from '../terms/sort.js';
import { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import { fold, walk, walking } from '../terms/traverse.js';
import { type Value, sameValue, valueKey } from '../terms/value.js';
import { ForkableMap } from './forkable-map.js';

export interface TableRow {
  readonly args: readonly Value[];
  readonly value: Value;
}

/** A function's value wherever its table has no row. It may call any function, itself too if the calls come to an end. */
export interface FunctionBody {
  readonly parameters: readonly Term[];
  readonly body: Term;
}

/** A call in progress: the values of its parameters and of the terms done so far, and the terms still to do. */
interface Call {
  readonly operator: Operator;
  readonly key: unknown;
  readonly values: Map<Term, Value>;
  readonly pending: Term[];
}

/** One evaluation gives up after this many calls of function bodies. */
const MAX_CALLS = 200_000;

/** A key that is the same for two argument lists of one symbol exactly if they are equal. */
export function argumentsKey(args: readonly Value[]): unknown {
  return args.length === 1 ? valueKey(args[0]) : args.map(valueKey).join('\0');
}

/** A term's value cannot be found by evaluation, as that of a quantified formula, and the model has no other way. */
export class Undetermined extends Error {
  override readonly name = 'Undetermined';
}

/**
 * A total interpretation: a value for each constant and a table for each function. Whatever they leave out is given
 * by the function's body, or has its sort's default value. It does not depend on the solver that found it, and evaluates terms of any store.
 */
export class Model {
  private constants = new ForkableMap<Operator, Value>();
  private definitions = new ForkableMap<Operator, Term>();
  private tables = new Map<Operator, ForkableMap<unknown, TableRow>>();
  /** The tables that `overwrite` has copied since the last fork. */
  private readonly ownTables = new Set<Operator>();
  private readonly known = new Map<Term, Value>();
  private bodies = new Map<Operator, FunctionBody>();
  private readonly results = new Map<Operator, Map<unknown, Value>>();

  /** The members of the uninterpreted sorts that are finite in this model. The others are infinite. */
  universes: ReadonlyMap<Sort, readonly Value[]> = new Map();

  /** Gives the value of a binder, such as a quantified formula, under this model. */
  decide: ((binder: Term, model: Model) => Value | undefined) | undefined = undefined;

  /** While the model is built: gives `operator` a value at `args`, unless it has one. */
  set(operator: Operator, args: readonly Value[], value: Value): void {
    if (args.length === 0) {
      if (this.constants.get(operator) === undefined) this.constants.set(operator, value);
      return;
    }
    if (!this.tables.has(operator)) this.tables.set(operator, new ForkableMap());
    const table = this.tables.get(operator)!;
    const key = argumentsKey(args);
    if (!table.get(key)) table.set(key, { args, value });
  }

  /** While the model is built: an eliminated unknown has the value of its definition. */
  define(unknown: Term, definition: Term | undefined): void {
    this.definitions.set(unknown.operator, definition);
  }

  /** While the model is built: gives a function its values outside its table. */
  defineFunction(operator: Operator, body: FunctionBody): void {
    this.bodies.set(operator, body);
  }

  bodyOf(operator: Operator): FunctionBody | undefined {
    return this.bodies.get(operator);
  }

  /** A copy that costs little. The tables are shared, so call `clearTables` before changing one. */
  fork(): Model {
    const copy = new Model();
    copy.constants = this.constants.fork();
    copy.definitions = this.definitions.fork();
    copy.tables = this.tables;
    this.ownTables.clear();
    copy.bodies = this.bodies;
    copy.universes = this.universes;
    return copy;
  }

  clearTables(): void {
    this.tables = new Map();
    this.ownTables.clear();
    this.bodies = new Map();
    this.universes = new Map();
    this.results.clear();
  }

  /** Gives a constant a value in place of the one it had, and returns whether they differ. */
  update(constant: Operator, value: Value): boolean {
    const before = this.constants.get(constant);
    if (before !== undefined && sameValue(before, value)) return false;
    this.constants.set(constant, value);
    return true;
  }

  /** @internal Gives a symbol another value at `args`. Forks keep theirs. */
  overwrite(operator: Operator, args: readonly Value[], value: Value): void {
    if (args.length === 0) return this.constants.set(operator, value);
    const { ownTables } = this;
    if (ownTables.size === 0) this.tables = new Map(this.tables);
    if (!ownTables.has(operator)) this.tables.set(operator, this.tables.get(operator)?.fork() ?? new ForkableMap());
    ownTables.add(operator);
    this.tables.get(operator)!.set(argumentsKey(args), { args, value });
  }

  /** Drops the values that `evaluate` has cached. */
  forget(): void {
    this.known.clear();
    this.results.clear();
  }

  /** Where a function differs, or may differ, from its body, or else from its sort's default value. */
  rows(operator: Operator): TableRow[] {
    return this.tables.get(operator)?.values() ?? [];
  }

  /** Throws `Undetermined` for a binder that it cannot decide, or a recursion that is too long. */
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
    if (args.length > 0) return operator.spec.isBinder ? [] : args;
    const definition = this.definitions.get(operator);
    return definition ? [definition] : args;
  };

  /** The value of a term whose symbol is applied to other values. */
  apply(term: Term, inputs: readonly Value[]): Value {
    return this.applyAtOnce(term, inputs) ?? this.call(term.operator, inputs);
  }

  /** Undefined if it takes a call of the function's body. */
  private applyAtOnce(term: Term, inputs: readonly Value[]): Value | undefined {
    const { operator, sort } = term;
    if (term.args.length === 0 && operator.isUninterpreted) {
      return inputs[0] ?? this.constants.get(operator) ?? sort.defaultValue();
    }
    if (operator.spec.isBinder) {
      const value = this.decide?.(term, this);
      if (value === undefined) throw new Undetermined(`cannot evaluate the quantified formula ${term}`);
      return value;
    }
    const meaning = operator.spec.evaluate?.(inputs, sort);
    if (meaning !== undefined) return meaning;
    const key = argumentsKey(inputs);
    const row = this.tables.get(operator)?.get(key);
    return row ? row.value : this.bodies.has(operator) ? this.results.get(operator)?.get(key) : sort.defaultValue();
  }

  /** Runs on a stack of its own, and evaluates only that branch of an `ite` which is taken. */
  private call(root: Operator, rootArgs: readonly Value[]): Value {
    const calls = [this.beginCall(root, rootArgs)];
    for (let count = 0; ;) {
      const { operator, key, values, pending } = calls.at(-1)!;
      const term = pending.at(-1)!;
      if (!values.has(term)) {
        const operands = neededOperands(term, values);
        const open = operands.filter((operand) => !values.has(operand));
        for (const operand of open) pending.push(operand);
        if (open.length > 0) continue;
        const inputs = operands.map((operand) => values.get(operand)!);
        const value = this.stepIn(term, inputs, values);
        if (value !== undefined) values.set(term, value);
        else if (++count > MAX_CALLS) throw new Undetermined(`the evaluation of ${root} takes too many calls`);
        else calls.push(this.beginCall(term.operator, inputs));
      } else if (pending.length > 1) {
        pending.pop();
      } else {
        if (!this.results.has(operator)) this.results.set(operator, new Map());
        this.results.get(operator)!.set(key, values.get(term)!);
        calls.pop();
        if (calls.length === 0) return values.get(term)!;
      }
    }
  }

  private beginCall(operator: Operator, args: readonly Value[]): Call {
    const { parameters, body } = this.bodies.get(operator)!;
    const values = new Map(parameters.map((parameter, i) => [parameter, args[i]]));
    return { operator, key: argumentsKey(args), values, pending: [body] };
  }

  /** The value of a term in a function's body, unless that takes a further call. */
  private stepIn(term: Term, inputs: readonly Value[], values: ReadonlyMap<Term, Value>): Value | undefined {
    if (term.args.length === 0) return this.evaluate(term);
    if (term.operator === ITE) return inputs[1];
    if (!term.operator.spec.isBinder) return this.applyAtOnce(term, inputs);
    const terms = new TermStore();
    const close = (part: Term, args: Term[]): Term =>
      values.has(part) ? terms.value(values.get(part)!, part.sort) : terms.rebuild(part, args);
    return this.applyAtOnce(fold(term, close), inputs);
  }
}

function neededOperands({ operator, args }: Term, values: ReadonlyMap<Term, Value>): readonly Term[] {
  if (operator !== ITE) return operator.spec.isBinder ? [] : args;
  return values.has(args[0]) ? [args[0], args[values.get(args[0]) ? 1 : 2]] : [args[0]];
}
