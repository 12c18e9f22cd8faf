import { BoundVariable, Operator, type Sort, type Term, TermMap, type TermStore, Unsupported, walk } from '@dpllt/core';
import { LIMITS, pastLimit } from '../limits.js';
import type { Meter } from './meter.js';

/** Stands for the argument at `index` in the body of a defined function. */
class Parameter extends Operator {
  constructor(
    readonly index: number,
    sort: Sort,
  ) {
    super(`argument!${index + 1}`, { range: sort });
  }
}

/**
 * Expands defined functions by substitution. All bodies use the same parameter for the same position and sort. So a
 * function that hands its own parameters on to another costs nothing, and calls with equal arguments share their work:
 * a chain of n definitions, as model checkers write them, takes linear time.
 */
export class Macros {
  private readonly parameters = new WeakMap<Sort, Parameter[]>();
  /**
   * The terms that hold a parameter or a bound variable, and those that do not, which expansion passes over. Each maps
   * to itself, since an id may pass to another term when the store is collected or replaced.
   */
  private open = new TermMap<Term>();
  private closed = new TermMap<Term>();
  /** Within one command: for each list of arguments, what the open terms became. */
  private readonly expansions = new Map<string, Map<Term, Term>>();
  private work = 0;

  constructor(private readonly meter: Meter) {}

  parameter(index: number, sort: Sort): Operator {
    if (!this.parameters.has(sort)) this.parameters.set(sort, []);
    return (this.parameters.get(sort)![index] ??= new Parameter(index, sort));
  }

  beginCommand(): void {
    if (this.expansions.size > 0) this.expansions.clear();
    this.work = 0;
  }

  /** Lets go of the terms of popped definitions. */
  forget(): void {
    this.open = new TermMap();
    this.closed = new TermMap();
  }

  /** Each expansion gets bound variables of its own, so none can capture a variable in `args`. */
  expand(definition: Term, args: readonly Term[], terms: TermStore): Term {
    if (args.every(({ operator }, i) => operator instanceof Parameter && operator.index === i)) return definition;
    const body = terms.adopt(definition);
    const { open, closed } = this;
    const isOpen = (term: Term): boolean => open.get(term) === term;
    walk(
      body,
      (term) => isOpen(term) || closed.get(term) === term,
      (term) => (isVariable(term) || term.args.some(isOpen) ? open : closed).set(this.meter.admit(term), term),
    );
    const key = args.map((arg) => terms.adopt(arg).id).join();
    const expanded = this.expansions.get(key) ?? new Map<Term, Term>();
    this.expansions.set(key, expanded);

    const resultOf = (term: Term): Term => expanded.get(term) ?? term;
    const substitute = (term: Term): Term => {
      const { operator } = term;
      if (operator instanceof Parameter) return args[operator.index];
      if (++this.work > LIMITS.expansion) {
        throw new Unsupported(`expanding defined functions goes ${pastLimit('expansion', 'terms in one command')}`);
      }
      if (operator instanceof BoundVariable) return terms.apply(new BoundVariable(operator.name, term.sort));
      return this.meter.admit(terms.rebuild(term, term.args.map(resultOf)));
    };
    walk(
      body,
      (term) => !isOpen(term) || expanded.has(term),
      (term) => expanded.set(term, substitute(term)),
    );
    return resultOf(body);
  }
}

export function isVariable({ operator }: Term): boolean {
  return operator instanceof Parameter || operator instanceof BoundVariable;
}
