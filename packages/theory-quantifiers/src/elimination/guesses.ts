import { EXISTS, Model, type Term, type TermStore, type Value, conjunctsOf, isUnknown, subterms } from '@dpllt/core';
import { DIV, MOD } from '@dpllt/theory-arith';
import { bodyOf, variablesOf } from '../language/binders.js';

/** Guessing is only a short cut, so it is kept small: in variables, in choices tried for one guess, and in guesses. */
const MAX_VARIABLES = 8;
const MAX_CHOICES = 200;
const MAX_GUESSES = 6;

/**
 * Guesses witnesses for ∃x. φ among the Skolem constants of other quantifiers. Verifiers often ask whether one formula
 * implies a near copy of itself. If it has `div` or `mod`, one instance settles what would take many hard cubes.
 */
export class Guesses {
  private readonly variables: readonly Term[];
  /** By variable: the conjuncts of the body in which it is the last one. */
  private readonly conjuncts: Term[][];
  private count = 0;

  /** Undefined if the formula is not of the kind for which guessing pays. */
  static of(formula: Term, terms: TermStore): Guesses | undefined {
    if (formula.operator !== EXISTS || variablesOf(formula).length > MAX_VARIABLES) return undefined;
    const operators = new Set([...subterms([bodyOf(formula)])].map(({ operator }) => operator));
    const pays = !operators.has(EXISTS) && (operators.has(DIV) || operators.has(MOD));
    return pays ? new Guesses(formula, terms) : undefined;
  }

  private constructor(
    private readonly formula: Term,
    private readonly terms: TermStore,
  ) {
    this.variables = variablesOf(formula);
    this.conjuncts = this.variables.map(() => []);
    for (const conjunct of conjunctsOf([bodyOf(formula)], terms)) {
      const inner = subterms([conjunct]);
      const last = this.variables.findLastIndex((variable) => inner.has(variable));
      this.conjuncts[Math.max(0, last)].push(conjunct);
    }
  }

  /** The body at distinct `constants` for which it is true under `valueOf`, if that is soon found. */
  guess(constants: readonly Term[], valueOf: (constant: Term) => Value): Term | undefined {
    const { variables, formula } = this;
    if (this.count === MAX_GUESSES) return undefined;
    const unknowns = [...subterms([formula])].filter(isUnknown);
    const pending: Term[][] = [[]];
    for (let tried = 0; pending.length > 0 && tried < MAX_CHOICES; tried++) {
      const chosen = pending.pop()!;
      const choice = new Map(chosen.map((constant, i) => [variables[i], constant]));
      const model = new Model();
      for (const term of unknowns) model.set(term.operator, [], valueOf(choice.get(term) ?? term));
      if (chosen.length > 0 && !this.conjuncts[chosen.length - 1].every((part) => model.evaluate(part))) continue;
      if (chosen.length === variables.length) {
        this.count++;
        return this.terms.substitute(bodyOf(formula), choice);
      }
      for (const constant of constants) {
        if (constant.sort === variables[chosen.length].sort && !chosen.includes(constant))
          pending.push([...chosen, constant]);
      }
    }
    return undefined;
  }
}
