import { type ClauseRef, GARBAGE, REMOVABLE, SIZE } from '../arena.js';
import { collectGarbage } from '../collect.js';
import { VariableHeap } from '../heap.js';
import type { Literal } from '../literal.js';
import { ELIMINATED, ORDINARY } from '../roles.js';
import type { State } from '../state.js';
import { IntStack } from '../storage.js';
import { deleteClause } from '../trace.js';
import type { EliminatedClauses } from './eliminated.js';
import { Occurrences } from './occurrences.js';
import { subsumeWith } from './subsume.js';

const MAX_RESOLVENT_SIZE = 24;
const MAX_PAIRS = 2000;

/** The clauses with one literal of a variable. The first `defining` of them belong to the variable's definition. */
interface Side {
  readonly literal: Literal;
  readonly clauses: ClauseRef[];
  defining: number;
}

/** One round of bounded variable elimination with subsumption (Eén and Biere, 2005), at level 0. */
export class Eliminator {
  private readonly occurrences: Occurrences;
  /** The variables to try, those with the fewest resolvents first. */
  private readonly candidates = new VariableHeap();
  private readonly resolvent = new IntStack();

  /** A variable goes if it has at most `growth` more resolvents than clauses. */
  constructor(
    private readonly state: State,
    private readonly eliminated: EliminatedClauses,
    private readonly growth: number,
  ) {
    this.occurrences = new Occurrences(state);
    this.candidates.reserve(state.variableCount);
  }

  /** Yields wherever it may be paused or ended. */
  *run(tickLimit: number): Generator<void> {
    const { state, occurrences, candidates } = this;
    const { refs } = state.arena;
    try {
      for (let i = 0; i < refs.size; i++) {
        occurrences.connect(refs.items[i]);
        if (i % 256 === 0) yield;
      }
      for (let variable = 0; variable < state.variableCount; variable++) this.schedule(variable);
      while (!state.refuted && state.statistics.ticks < tickLimit) {
        while (occurrences.touched.size > 0) this.schedule(occurrences.touched.pop());
        if (occurrences.untried.size > 0) subsumeWith(state, occurrences, occurrences.untried.pop());
        else if (candidates.size > 0) this.tryToEliminate(candidates.pop());
        else break;
        yield;
      }
    } finally {
      this.deleteStaleLearned();
      collectGarbage(state);
    }
  }

  private schedule(variable: number): void {
    const { counts } = this.occurrences;
    if (this.state.roles[variable] !== ORDINARY) return;
    const positive = counts[2 * variable];
    const negative = counts[2 * variable + 1];
    this.candidates.setScore(variable, -(positive * negative + positive + negative));
    this.candidates.insert(variable);
  }

  private tryToEliminate(variable: number): void {
    const { state, occurrences } = this;
    const { counts } = occurrences;
    state.statistics.ticks += 4;
    if (state.roles[variable] !== ORDINARY || state.values[2 * variable] !== 0) return;
    if (counts[2 * variable] * counts[2 * variable + 1] > MAX_PAIRS) return;
    const positive = this.sideOf(2 * variable);
    const negative = this.sideOf(2 * variable + 1);
    if (!this.findConjunction(positive, negative)) this.findConjunction(negative, positive);
    const pairs = this.pairsToResolve(positive, negative);
    if (!pairs) return;

    for (let i = 0; i < pairs.length; i += 2) this.resolve(pairs[i], pairs[i + 1], variable);
    const clauses = positive.clauses.concat(negative.clauses);
    for (const clause of clauses) occurrences.disconnect(clause);
    this.eliminated.moveOut(variable, clauses);
    state.statistics.eliminatedVariables++;
    occurrences.propagate();
  }

  private sideOf(literal: Literal): Side {
    return { literal, clauses: this.occurrences.clausesWith(literal), defining: 0 };
  }

  /** Looks for x = a ∧ b ∧ ...: the clause (x ∨ ¬a ∨ ¬b ...) on one side, (¬x ∨ a), (¬x ∨ b), ... on the other. */
  private findConjunction(output: Side, inputs: Side): boolean {
    const { seen, arena } = this.state;
    const { words } = arena;
    const inputOf = (binary: ClauseRef): Literal => words[binary] ^ words[binary + 1] ^ inputs.literal;
    const binaries = inputs.clauses.filter((clause) => words[clause + SIZE] === 2);
    if (binaries.length === 0) return false;

    for (const binary of binaries) seen[inputOf(binary) ^ 1] = 1;
    const base = output.clauses.find((clause) => {
      let at = clause;
      const end = clause + words[clause + SIZE];
      while (at < end && (seen[words[at]] || words[at] === output.literal)) at++;
      return at === end;
    });
    for (const binary of binaries) seen[inputOf(binary) ^ 1] = 0;
    if (base === undefined) return false;

    markAsDefining(output, base);
    this.state.setSeen(base, 1);
    for (const binary of binaries) if (seen[inputOf(binary) ^ 1]) markAsDefining(inputs, binary);
    this.state.setSeen(base, 0);
    return true;
  }

  /**
   * The pairs of clauses, in a row, whose resolvents replace the variable, unless they are too many or too long.
   * With a definition, two clauses outside it need not be resolved: their resolvent follows from the others.
   */
  private pairsToResolve(positive: Side, negative: Side): ClauseRef[] | undefined {
    const { state } = this;
    const limit = 2 * (positive.clauses.length + negative.clauses.length + this.growth);
    const pairs: ClauseRef[] = [];
    let fits = true;
    for (let i = 0; i < positive.clauses.length && fits; i++) {
      const first = positive.clauses[i];
      const partners = positive.defining > 0 && i >= positive.defining ? negative.defining : negative.clauses.length;
      state.setSeen(first, 1);
      for (let j = 0; j < partners && fits; j++) {
        const added = this.countUnseen(negative.clauses[j], negative.literal);
        if (added < 0) continue;
        pairs.push(first, negative.clauses[j]);
        fits = pairs.length <= limit && state.arena.size(first) - 1 + added <= MAX_RESOLVENT_SIZE;
      }
      state.setSeen(first, 0);
      state.statistics.ticks += 1 + partners;
    }
    return fits ? pairs : undefined;
  }

  /** The literals that the clause adds to a resolvent with the seen ones, or -1 if that is a tautology. */
  private countUnseen(clause: ClauseRef, pivot: Literal): number {
    const { seen } = this.state;
    const { words } = this.state.arena;
    let count = 0;
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
      if (words[at] === pivot || seen[words[at]]) continue;
      if (seen[words[at] ^ 1]) return -1;
      count++;
    }
    return count;
  }

  private resolve(first: ClauseRef, second: ClauseRef, variable: number): void {
    this.resolvent.size = 0;
    this.appendWithout(first, variable);
    this.appendWithout(second, variable);
    this.occurrences.derive(this.resolvent);
  }

  private appendWithout(clause: ClauseRef, variable: number): void {
    const { words } = this.state.arena;
    for (let at = clause, end = clause + words[clause + SIZE]; at < end; at++) {
      if (words[at] >> 1 !== variable) this.resolvent.push(words[at]);
    }
  }

  /** Deletes the clauses that were not resolved, being removable, and yet mention an eliminated variable. */
  private deleteStaleLearned(): void {
    const { arena, roles } = this.state;
    const { words, refs } = arena;
    for (let i = 0; i < refs.size; i++) {
      const clause = refs.items[i];
      if (!arena.has(clause, REMOVABLE) || arena.has(clause, GARBAGE)) continue;
      let at = clause;
      const end = clause + words[clause + SIZE];
      while (at < end && roles[words[at] >> 1] !== ELIMINATED) at++;
      if (at < end) deleteClause(this.state, clause);
    }
  }
}

function markAsDefining(side: Side, clause: ClauseRef): void {
  side.clauses[side.clauses.indexOf(clause)] = side.clauses[side.defining];
  side.clauses[side.defining++] = clause;
}
