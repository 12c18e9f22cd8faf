import type { Analyzer } from '../analyze.js';
import { type ClauseRef, FLAGS, GARBAGE, NO_CLAUSE, REMOVABLE, VIVIFIED } from '../arena.js';
import { collectGarbage } from '../collect.js';
import { install } from '../integrate.js';
import { type Literal, negate } from '../literal.js';
import { propagate } from '../propagate.js';
import { MIDDLE_GLUE } from '../reduce.js';
import type { State } from '../state.js';
import { deleteClause, refute, traceLearned } from '../trace.js';

interface Candidate {
  readonly clause: ClauseRef;
  readonly literals: Literal[];
}

/**
 * Shortens valuable learned clauses: their literals are made false one by one, and if propagation fails or makes
 * another one true, only those that played a part are needed (Luo et al., 2017). Begins and ends at level 0, and its
 * levels are hidden from driver and observer. Yields wherever it may be paused or ended.
 */
export function* vivify(state: State, analyzer: Analyzer, tickLimit: number): Generator<void> {
  try {
    for (const candidate of candidatesOf(state)) {
      if (state.refuted || state.statistics.ticks >= tickLimit) break;
      state.arena.words[candidate.clause + FLAGS] |= VIVIFIED;
      const needed = neededLiterals(state, analyzer, candidate.literals);
      if (needed.length < candidate.literals.length) replace(state, candidate.clause, needed);
      yield;
    }
  } finally {
    retreat(state, 0);
    collectGarbage(state);
  }
}

/** Sorted with frequent literals first, so that a candidate shares its first decisions with the one before. */
function candidatesOf(state: State): Candidate[] {
  const { arena } = state;
  const counts = new Int32Array(2 * state.variableCount);
  const candidates: Candidate[] = [];
  for (let i = 0; i < arena.refs.size; i++) {
    const clause = arena.refs.items[i];
    if (!arena.has(clause, REMOVABLE) || arena.has(clause, GARBAGE | VIVIFIED)) continue;
    if (arena.glue(clause) > MIDDLE_GLUE || arena.size(clause) === 2) continue;
    const literals = arena.literals(clause);
    for (const literal of literals) counts[literal]++;
    candidates.push({ clause, literals });
  }
  const byFrequency = (a: Literal, b: Literal): number => counts[b] - counts[a] || a - b;
  for (const { literals } of candidates) literals.sort(byFrequency);
  return candidates.sort(({ literals: a }, { literals: b }) => {
    let i = 0;
    while (i < a.length && a[i] === b[i]) i++;
    return i < a.length && i < b.length ? byFrequency(a[i], b[i]) : a.length - b.length;
  });
}

function neededLiterals(state: State, analyzer: Analyzer, literals: Literal[]): Literal[] {
  const { values, levels, levelStarts, trail } = state;
  let level = 0;
  for (const literal of literals) {
    const isSettled = values[literal] !== 0 && levels[literal >> 1] <= level;
    if (isSettled && values[literal] < 0) continue;
    if (isSettled) return [literal, ...analyzer.decisionsBehind([literal]).map(negate)];
    if (level < state.level && trail[levelStarts.items[level]] === negate(literal)) {
      level++;
      continue;
    }
    retreat(state, level++);
    levelStarts.push(state.trailSize);
    state.assign(negate(literal), NO_CLAUSE);
    const conflict = propagate(state);
    if (conflict === NO_CLAUSE) continue;
    const decisions = analyzer.decisionsBehind(state.arena.literals(conflict));
    retreat(state, level - 1);
    return decisions.map(negate);
  }
  return literals;
}

/** The old clause stays watched until garbage is collected, which does no harm: the new one subsumes it. */
function replace(state: State, clause: ClauseRef, literals: Literal[]): void {
  const { arena, values } = state;
  retreat(state, 0);
  if (literals.some((literal) => values[literal] > 0)) return;
  state.clause.size = 0;
  for (const literal of literals) state.clause.push(literal);
  traceLearned(state);
  install(state, Math.min(arena.glue(clause), literals.length - 1));
  if (literals.length > 1) arena.words[arena.refs.items[arena.refs.size - 1] + FLAGS] |= VIVIFIED;
  deleteClause(state, clause);
  state.statistics.vivifiedClauses++;
  if (propagate(state) !== NO_CLAUSE) refute(state);
}

/** Backtracks and leaves no trace in the phases. The order of decisions has lost no variable since level 0. */
function retreat(state: State, level: number): void {
  if (level >= state.level) return;
  const { trail, values } = state;
  const start = state.levelStarts.items[level];
  for (let i = start; i < state.trailSize; i++) values[trail[i]] = values[trail[i] ^ 1] = 0;
  state.trailSize = state.propagated = start;
  state.levelStarts.size = level;
}
