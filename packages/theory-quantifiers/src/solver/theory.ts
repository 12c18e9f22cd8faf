import {
  AND,
  BOOL,
  type Budget,
  EXISTS,
  type Host,
  type Literal,
  Model,
  NOT,
  OR,
  type Solution,
  type Task,
  type Term,
  type Theory,
  Unsupported,
  type Value,
  conjunctsOf,
  negate,
  sameValue,
} from '@dpllt/core';
import { Skolem, open, purify } from '../language/binders.js';
import { Context, type SessionFactory } from '../elimination/context.js';
import { Game } from '../elimination/game.js';
import { Instances } from './instances.js';
import type { Cube } from '../elimination/projection.js';
import { unwind } from '../elimination/recursion.js';

/** An atom ∃x. φ of the search. */
interface Quantifier {
  readonly formula: Term;
  readonly literal: Literal;
  isSkolemised: boolean;
  game?: Game;
  instances?: Instances;
  /** The latest values of the game's parameters at which the formula was found false. */
  falseAt?: readonly Value[];
}

/** A search for a witness that a pause has interrupted. */
interface Attempt {
  readonly quantifier: Quantifier;
  readonly values: readonly Value[];
  readonly budget: Budget;
  readonly task: Task<Cube | undefined>;
}

/**
 * Keeps quantified atoms honest, in the final check. One that is true gets the lemma ∃x. φ → φ(c), for new constants c.
 * One that is false is decided at the candidate model; if it is true there, the lemma is that it is true in a whole
 * cube around the model.
 */
export class QuantifierTheory implements Theory<void> {
  private readonly quantifiers: Quantifier[] = [];
  private readonly skolems: Term[] = [];
  private context: Context | undefined = undefined;
  private attempt: Attempt | undefined = undefined;
  private lemmas = 0;

  constructor(
    private readonly host: Host,
    private readonly createSession: SessionFactory,
  ) {}

  claim(formula: Term, literal: Literal): boolean {
    if (formula.operator !== EXISTS) return false;
    this.quantifiers.push({ formula, literal, isSkolemised: false });
    return true;
  }

  register(term: Term): void {
    if (term.operator instanceof Skolem) this.skolems.push(term);
  }

  assert(): undefined {}
  check(): undefined {}
  checkpoint(): void {}
  backtrack(): void {}
  releaseAtom(): void {}

  solution(): Solution {
    return new Map();
  }

  /** A truth value that nothing needs takes no checking. */
  choosePhase(literal: Literal): Literal {
    return this.host.isNeeded(literal) && !this.host.isNeeded(negate(literal)) ? negate(literal) : literal;
  }

  finalCheck(): undefined {
    const { host, quantifiers } = this;
    const matters = (literal: Literal): boolean => host.truthOf(literal) === true && host.isNeeded(literal);
    const affirmed = quantifiers.filter(({ literal, isSkolemised }) => !isSkolemised && matters(literal));
    // To return is to accept, unless a lemma was added. Evaluating the model would not show a quantifier that was skipped.
    const { lemmas } = this;
    for (const quantifier of affirmed) this.skolemise(quantifier);
    if (this.lemmas > lemmas) return;
    let doubt: string | undefined;
    for (const quantifier of quantifiers.filter(({ literal }) => matters(negate(literal)))) {
      try {
        this.examineDenial(quantifier);
        if (this.lemmas > lemmas) return this.moveToBack(quantifier);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        doubt ??= error.message;
      }
    }
    if (doubt !== undefined) host.giveUp(doubt);
  }

  statistics(): Record<string, number> {
    return this.quantifiers.length > 0 ? { quantifierLemmas: this.lemmas } : {};
  }

  private skolemise(quantifier: Quantifier): void {
    const { host } = this;
    const { terms } = host;
    // The host's literal for a connective is needed both ways, and so would be the quantifiers in it. Guards that only
    // imply their subformulas avoid that.
    const guards = new Map([[open(quantifier.formula, terms).body, quantifier.formula]]);
    const guardOf = (formula: Term): Term => {
      const atom = formula.operator === NOT ? formula.args[0] : formula;
      if (atom.operator !== AND && atom.operator !== OR) return formula;
      if (!guards.has(formula)) guards.set(formula, terms.fresh('guard', BOOL));
      return guards.get(formula)!;
    };
    for (const [formula, guard] of guards) {
      for (const conjunct of conjunctsOf([formula], terms)) {
        const isNegated = conjunct.operator === NOT && conjunct.args[0].operator === AND;
        const positives = conjunct.operator === OR ? conjunct.args : [conjunct];
        const disjuncts = isNegated ? conjunct.args[0].args.map((arg) => terms.not(arg)) : positives;
        this.addImplication([guard], disjuncts.map(guardOf));
      }
    }
    quantifier.isSkolemised = true;
  }

  /** The others get their turn: one of them may end the search long before this one runs out of cubes. */
  private moveToBack(quantifier: Quantifier): undefined {
    this.quantifiers.push(this.quantifiers.splice(this.quantifiers.indexOf(quantifier), 1)[0]);
  }

  /** For an atom that the search holds false: adds a lemma, unless it is false indeed. */
  private examineDenial(quantifier: Quantifier): void {
    const { host } = this;
    const context = (this.context ??= new Context(host.terms, this.createSession));
    context.budget = host.budget;
    if (!quantifier.game) {
      const { formula, foreign } = purify(quantifier.formula, host.terms);
      const simplified = context.rewrite(formula);
      quantifier.game = new Game(simplified, context);
      quantifier.instances = Instances.of(simplified, host.terms);
      // The other theories have not seen what is under the quantifier.
      for (const [standIn, term] of foreign) this.addImplication([], [host.terms.eq(standIn, term)]);
      if (foreign.size > 0) return;
    }
    const values = quantifier.game.parameters.map((parameter) => host.valueOf(parameter));
    if (quantifier.falseAt && sameValues(quantifier.falseAt, values)) return;
    const instance = quantifier.instances?.guess(this.skolems, (constant) => host.valueOf(constant));
    const cube = instance ? conjunctsOf([context.rewrite(instance)], host.terms) : this.findWitness(quantifier, values);
    if (cube) this.addImplication(cube, [quantifier.formula]);
    else quantifier.falseAt = values;
  }

  private findWitness(quantifier: Quantifier, values: readonly Value[]): Cube | undefined {
    const { budget } = this.host;
    let { attempt } = this;
    if (attempt?.quantifier !== quantifier || attempt.budget !== budget || !sameValues(attempt.values, values)) {
      const game = quantifier.game!;
      const point = new Model();
      game.parameters.forEach(({ operator }, i) => point.set(operator, [], values[i]));
      attempt = { quantifier, values, budget, task: unwind(game.witness(point)) };
    }
    for (;;) {
      this.attempt = undefined;
      const step = attempt.task.next();
      if (step.done) return step.value;
      this.attempt = attempt;
      budget.poll();
    }
  }

  private addImplication(premises: Cube, alternatives: readonly Term[]): void {
    const { host } = this;
    const clause = premises.map((premise) => host.terms.not(premise)).concat(alternatives);
    host.addLemma(clause.map((formula) => host.literalOf(formula)));
    this.lemmas++;
  }
}

function sameValues(a: readonly Value[], b: readonly Value[]): boolean {
  return a.every((value, i) => sameValue(value, b[i]));
}
