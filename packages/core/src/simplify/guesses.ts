import type { Task } from '../budget.js';
import type { Model } from '../model/model.js';
import type { Term } from '../terms/term.js';

/** A guess that pays tends to do so early, so it has more than its share of the first turns. */
const HEAD_START = { turns: 300, steps: 3 };

/** Searches for a model that take turns with the main search. */
export class Guesses {
  private readonly running: Task<Model | undefined>[] = [];
  private found: Model | undefined = undefined;
  private turns = 0;

  /** The guess knows nothing of the unknowns that have been eliminated before it. */
  add(guess: Task<Model | undefined>, definitions: ReadonlyMap<Term, Term>): void {
    this.running.push(completed(guess, [...definitions]));
  }

  /** Gives the next guess its turn, and returns whether there is a model to `take`. */
  advance(): boolean {
    const guess = this.running.shift();
    if (!guess) return false;
    for (let steps = this.turns++ < HEAD_START.turns ? HEAD_START.steps : 1; steps > 0; steps--) {
      const step = guess.next();
      if (step.done) return (this.found = step.value) !== undefined;
    }
    this.running.push(guess);
    return false;
  }

  take(): Model {
    return this.found!;
  }

  clear(): void {
    this.running.length = this.turns = 0;
  }
}

function* completed(guess: Task<Model | undefined>, definitions: readonly [Term, Term][]): Task<Model | undefined> {
  const model = yield* guess;
  for (const [unknown, definition] of definitions) model?.define(unknown, definition);
  return model;
}
