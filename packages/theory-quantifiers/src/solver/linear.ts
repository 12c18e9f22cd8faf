import { BOOL, type Host, Model, type Term, Unsupported, type Value, conjunctsOf, sameValue } from '@dpllt/core';
import { Context } from '../elimination/context.js';
import { Game } from '../elimination/game.js';
import { Guesses } from '../elimination/guesses.js';
import type { Cube } from '../elimination/projection.js';
import { purify } from '../elimination/purify.js';
import { unwind } from '../elimination/recursion.js';
import { Errand } from './errand.js';
import type { Lemmas, Quantifier } from './lemmas.js';

interface Progress {
  readonly game: Game;
  readonly guesses: Guesses | undefined;
  /** From the constants in the game to the terms of other theories that they stand for. */
  readonly foreign: ReadonlyMap<Term, Term>;
  /** The latest values of the game's parameters at which the formula was found false. */
  falseAt?: readonly Value[];
  /** When it last had a lemma. */
  turn: number;
}

interface Question {
  readonly game: Game;
  readonly values: readonly Value[];
}

/**
 * Decides the quantifiers of linear arithmetic that the search holds false, at the candidate model. If one is true
 * there, the lemma is that it is true in a whole cube around the model.
 */
export class LinearQuantifiers {
  private readonly progress = new Map<Quantifier, Progress>();
  private readonly errand = new Errand<Question, Cube | undefined>(
    (a, b) => a.game === b.game && sameValues(a.values, b.values),
  );
  private readonly context: Context;
  private turns = 0;

  constructor(
    private readonly host: Host,
    private readonly lemmas: Lemmas,
    private readonly skolems: readonly Term[],
  ) {
    this.context = new Context(host.terms, () => host.subsolver());
  }

  /** Adds at most one lemma. They take turns: one of them may end the search long before another runs out of cubes. */
  decide(denied: readonly Quantifier[]): void {
    const turnOf = (quantifier: Quantifier): number => this.progress.get(quantifier)?.turn ?? 0;
    let doubt: string | undefined;
    for (const quantifier of denied.toSorted((a, b) => turnOf(a) - turnOf(b) || a.literal - b.literal)) {
      try {
        if (this.refute(quantifier)) return;
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        doubt ??= error.message;
      }
    }
    if (doubt !== undefined) this.host.giveUp(doubt);
  }

  /** Adds a lemma and returns true, unless the quantifier is false indeed. Throws `Unsupported` if it cannot tell. */
  private refute(quantifier: Quantifier): boolean {
    const { host, context, lemmas } = this;
    const { terms } = host;
    context.budget = host.budget;
    let progress = this.progress.get(quantifier);
    if (!progress) {
      const { formula, foreign } = purify(quantifier.formula, terms);
      const simplified = context.rewrite(formula);
      progress = { game: new Game(simplified, context), guesses: Guesses.of(simplified, terms), foreign, turn: 0 };
      this.progress.set(quantifier, progress);
      // The other theories have not seen what is under the quantifier.
      for (const term of foreign.values()) {
        const atom = term.sort === BOOL ? term : terms.eq(term, terms.value(term.sort.defaultValue(), term.sort));
        lemmas.define(terms.or([atom, terms.not(atom)]), quantifier.whenFalse);
      }
      if (foreign.size > 0) return true;
    }
    const { foreign } = progress;
    const valueOf = (constant: Term): Value => host.valueOf(foreign.get(constant) ?? constant);
    const values = progress.game.parameters.map(valueOf);
    if (progress.falseAt && sameValues(progress.falseAt, values)) return false;
    const guess = progress.guesses?.guess(this.skolems, valueOf);
    const cube = guess ? conjunctsOf([context.rewrite(guess)], terms) : this.findWitness(progress.game, values);
    if (cube) {
      lemmas.add([...cube.map((member) => terms.not(terms.substitute(member, foreign))), quantifier.formula]);
      progress.turn = ++this.turns;
    } else progress.falseAt = values;
    return cube !== undefined;
  }

  private findWitness(game: Game, values: readonly Value[]): Cube | undefined {
    return this.errand.run({ game, values }, this.host.budget, () => {
      const point = new Model();
      game.parameters.forEach(({ operator }, i) => point.set(operator, [], values[i]));
      return unwind(game.witness(point));
    });
  }
}

function sameValues(a: readonly Value[], b: readonly Value[]): boolean {
  return a.every((value, i) => sameValue(value, b[i]));
}
