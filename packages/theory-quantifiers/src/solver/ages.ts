import { type Term, TermMap, walk } from '@dpllt/core';

/** A quantifier weighs as much as a large formula, and an application that may match a trigger as a small one. */
const BINDER_WEIGHT = 1000;
const APPLICATION_WEIGHT = 10;

/**
 * Where terms come from. Those of the problem have generation 0, and those that an instance brings are later than all
 * that it matched. So a matching loop climbs through the generations, and other work gets its turn.
 */
export class Ages {
  private readonly generations = new TermMap<number>();
  private readonly weights = new TermMap<number>();

  readonly isKnown = (term: Term): boolean => this.generations.has(term);

  /** A term that another theory has made is as old as its arguments. */
  readonly generationOf = (term: Term): number =>
    this.generations.get(term) ??
    term.args.reduce((latest, arg) => Math.max(latest, this.generations.get(arg) ?? 0), 0);

  readonly weightOf = (term: Term): number => this.weights.get(term) ?? 0;

  /** Gives the generation to the terms in `root` that have none. */
  note(root: Term, generation: number): void {
    const add = (term: Term): void => {
      const { operator, args } = term;
      let weight = operator.spec.isBinder
        ? BINDER_WEIGHT
        : operator.isUninterpreted && args.length > 0
          ? APPLICATION_WEIGHT
          : 1;
      for (const arg of args) weight += this.weightOf(arg);
      this.weights.set(term, weight);
      this.generations.set(term, generation);
    };
    if (!this.isKnown(root))
      walk(root, this.isKnown, add, ({ operator, args }) => (operator.spec.isBinder ? [] : args));
  }
}
