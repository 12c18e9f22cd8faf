// Explains why a string cannot be in a language, given its length and the characters that are known. It keeps as few of
// them as it can, and frees the distances between them where those do not matter: "no digit after a dash", say.
import type { Term } from '@dpllt/core';
import { type Amount, minus } from '../language/builder.js';
import { ALPHABET_SIZE, intervalAround } from '../regex/char-set.js';
import type { Regex } from '../regex/regex.js';
import { type Cells, UNKNOWN } from './cells.js';
import { minimise } from './classes.js';
import type { Context } from './context.js';
import { FULL_EFFORT, SMALL_EFFORT } from './languages.js';

/** A position whose character is known to be in a range. */
interface Mark {
  readonly index: number;
  range: readonly [first: number, last: number];
}

/** A set of words: marks, and around them gaps of any characters. */
export class Outline {
  private marks: readonly Mark[] = [];
  private readonly length: number;
  /** A gap that has one of these places may have any size. Place i is before position i. */
  private readonly loose = new Set<number>();

  constructor(
    private readonly c: Context,
    private readonly cells: Cells,
    private readonly term: Term,
  ) {
    const chars = cells.charsOf(term);
    this.length = chars.length;
    this.marks = chars.flatMap((char, index) => (char === UNKNOWN ? [] : { index, range: [char, char] as const }));
  }

  /** Whether it has been made as general as one can hope for: no gap of a fixed size is left. */
  get isGeneral(): boolean {
    return this.gaps().every(({ size, isLoose }) => isLoose || size === 0);
  }

  /** Whether none of its words is in the language. False if the effort is not enough to tell. */
  excludes(regex: Regex, effort = FULL_EFFORT, marks = this.marks): boolean {
    const { automata, explorer, host } = this.c;
    let states: ReadonlySet<Regex> | undefined = new Set(automata.alternativesOf(regex));
    let work = -2 * this.length;
    const step = (range?: Mark['range']): Set<Regex> => {
      const next = new Set<Regex>();
      for (const state of states!) for (const successor of automata.successorsOf(state, range)) next.add(successor);
      work += next.size;
      return next;
    };
    for (const [i, { size, isLoose }] of this.gaps(marks).entries()) {
      if (isLoose) states = explorer.closure(states, effort);
      else for (let k = 0; k < size && work <= effort && states.size > 0; k++) states = step();
      if (!states || work > effort) return false;
      if (i < marks.length) states = step(marks[i].range);
      if (states.size === 0) break;
    }
    host.budget.enforce(work + 2 * this.length);
    return ![...states].some((state) => state.isNullable);
  }

  /** For a language that it excludes: generalises it, and returns conditions under which the string is one of its words. */
  explain(regex: Regex): Term[] {
    const { c, cells, term } = this;
    const { w } = c;
    const holds = (marks = this.marks): boolean => this.excludes(regex, SMALL_EFFORT, marks);
    const loosen = (place: number): void => {
      if (!this.loose.has(place) && this.loose.add(place) && !holds()) this.loose.delete(place);
    };
    loosen(this.length);
    loosen(0);
    this.marks = minimise(this.marks, holds);
    const traces = this.marks.map(({ index }) => cells.trace(term, index));
    const ends: Amount[] = [-1, ...traces.map(({ position }) => position), w.length(term)];
    const distances = this.gaps().map((_, i) => minus(ends[i + 1], ends[i]));
    this.gaps().forEach(({ place, isLoose }, i) => {
      if (!isLoose && distances[i].coefficients.size > 0) loosen(place);
    });

    const conditions = traces.flatMap((trace) => trace.conditions);
    this.gaps().forEach(({ size, isLoose }, i) => {
      // A trace keeps its position within the string, so a loose gap at an end needs no condition.
      if (!isLoose) conditions.push(w.equal(distances[i], size + 1));
      else if (i > 0 && i < traces.length) conditions.push(w.below(0, distances[i]));
    });
    for (const [i, mark] of this.marks.entries()) {
      const { code } = traces[i];
      if (!code) continue;
      mark.range = intervalAround(c.automata.allCutsOf(regex), mark.range[0]);
      for (const end of [0, ALPHABET_SIZE - 1]) {
        const { range } = mark;
        mark.range = [Math.min(range[0], end), Math.max(range[1], end)];
        if (!holds()) mark.range = range;
      }
      conditions.push(w.atMost(mark.range[0], code), w.atMost(code, mark.range[1]));
    }
    return conditions;
  }

  private gaps(marks = this.marks): { place: number; size: number; isLoose: boolean }[] {
    const loose = [...this.loose];
    return Array.from({ length: marks.length + 1 }, (_, i) => {
      const [place, end] = [(marks[i - 1]?.index ?? -1) + 1, marks[i]?.index ?? this.length];
      return { place, size: end - place, isLoose: loose.some((each) => place <= each && each <= end) };
    });
  }
}
