import type { Budget } from '@dpllt/core';
import TinyQueue from 'tinyqueue';
import { Antichain } from './antichain.js';
import type { Automata } from './derivatives.js';
import { Kind, type Regex } from './regex.js';

interface Visit {
  readonly state: Regex;
  readonly previous: Visit | undefined;
  readonly length: number;
  readonly distance: number;
  readonly serial: number;
}

interface WordSearch {
  readonly seen: Set<Regex>;
  readonly antichain: Antichain;
  readonly frontier: TinyQueue<Visit>;
}

/** The sets of states that the words of each length lead to. They must come round, and the lengths then repeat. */
interface Layers {
  states: readonly Regex[];
  readonly isAccepting: boolean[];
  readonly lengthByKey: Map<string, number>;
  /** The length whose layer comes again after the last one. */
  cycleStart: number | undefined;
  work: number;
}

/** No word has a length from `first` to `last`; nor, if there is a period, any multiple of it further on. */
export interface LengthGap {
  readonly first: number;
  readonly last: number;
  readonly period?: number;
}

const STATES_PER_POLL = 32;

/**
 * Answers questions about languages by searching their automata. A search stops when it has taken `effort` states in all,
 * or when the budget pauses it, and goes on from there when it is asked again.
 */
export class Explorer {
  private readonly searches = new Map<Regex, WordSearch | Visit | 'empty'>();
  private readonly layers = new Map<Regex, Layers>();
  /** How many states the searches have expanded. */
  visits = 0;

  constructor(
    private readonly automata: Automata,
    private readonly budget: () => Budget,
  ) {}

  /** The length of some short word; undefined if the effort is not enough to tell. */
  someLength(regex: Regex, effort: number): number | 'empty' | undefined {
    const search = this.searches.get(regex) ?? this.beginSearch(regex);
    if (search === 'empty') return search;
    if ('state' in search) return search.length;
    const { seen, frontier } = search;
    for (let next = frontier.peek(); next && !next.state.isNullable; next = frontier.peek()) {
      if (seen.size > effort) return undefined;
      const successors = this.automata.successorsOf(next.state);
      frontier.pop();
      for (const state of successors) this.enqueue(search, state, next);
      if (++this.visits % STATES_PER_POLL === 0) this.budget().poll(10 * STATES_PER_POLL);
    }
    this.searches.set(regex, frontier.peek() ?? 'empty');
    return frontier.peek()?.length ?? 'empty';
  }

  /** The states that a word of this length goes through, if `someLength` has found one. */
  knownRun(regex: Regex, length: number): Regex[] | undefined {
    const found = this.searches.get(regex);
    if (typeof found !== 'object' || !('state' in found) || found.length !== length) return undefined;
    const run: Regex[] = [];
    for (let visit: Visit | undefined = found; visit; visit = visit.previous) run.push(visit.state);
    return run.reverse();
  }

  /** The gap that a length is in. Undefined if some word has that length, or if the effort is not enough to tell. */
  gapAround(regex: Regex, length: number, effort: number): LengthGap | undefined {
    if (length < regex.minLength) return { first: 0, last: regex.minLength - 1 };
    if (length > regex.maxLength) return { first: regex.maxLength + 1, last: Infinity };
    if (!Number.isSafeInteger(length)) return undefined;
    const layers = this.layers.get(regex) ?? this.beginLayers(regex);
    const { isAccepting } = layers;
    while (layers.cycleStart === undefined && layers.work < effort && !isAccepting[length]) this.addLayer(layers);
    const { cycleStart } = layers;
    const period = cycleStart === undefined ? 0 : isAccepting.length - cycleStart;
    const fold = (n: number): number =>
      period > 0 && n > cycleStart! ? cycleStart! + ((n - cycleStart!) % period) : n;
    const isGap = (n: number): boolean => isAccepting[fold(n)] === false;
    if (!isGap(length)) return undefined;
    const lastWord = isAccepting.lastIndexOf(true);
    if (period > 0 && lastWord < cycleStart! && length > lastWord) return { first: lastWord + 1, last: Infinity };
    let [first, last] = [fold(length), fold(length)];
    const isPeriodic = period > 0 && first >= cycleStart!;
    while (first > (isPeriodic ? cycleStart! : 0) && isGap(first - 1)) first--;
    while (isGap(last + 1)) last++;
    return isPeriodic ? { first, last, period } : { first, last };
  }

  /** Whether the search so far tells if some word has this length. */
  knowsLength(regex: Regex, length: number): boolean {
    const layers = this.layers.get(regex);
    return layers !== undefined && (layers.cycleStart !== undefined || length < layers.isAccepting.length);
  }

  /** The states that any words lead to from these; undefined if they are more than `effort`. */
  closure(states: Iterable<Regex>, effort: number): Set<Regex> | undefined {
    const reached = new Set(states);
    for (const state of reached) {
      if (reached.size > effort) return undefined;
      for (const next of this.automata.successorsOf(state)) reached.add(next);
    }
    this.budget().enforce(reached.size);
    return reached;
  }

  private beginSearch(regex: Regex): WordSearch {
    const frontier = new TinyQueue<Visit>([], (a, b) => a.distance - b.distance || b.serial - a.serial);
    const search = { seen: new Set<Regex>(), antichain: new Antichain(), frontier };
    for (const state of this.automata.alternativesOf(regex)) this.enqueue(search, state, undefined);
    this.searches.set(regex, search);
    return search;
  }

  private enqueue({ seen, antichain, frontier }: WordSearch, state: Regex, previous: Visit | undefined): void {
    if (seen.has(state)) return;
    seen.add(state);
    if (!antichain.admit(state)) return;
    // A guess at how far a word is: progress on any side of an intersection counts.
    const sides = state.kind === Kind.Inter ? state.args : [state];
    const distance = sides.reduce((sum, side) => sum + (side.isNullable ? 0 : side.minLength + 1), 0);
    frontier.push({ state, previous, length: previous ? previous.length + 1 : 0, distance, serial: seen.size });
  }

  private beginLayers(regex: Regex): Layers {
    const states = this.automata.alternativesOf(regex);
    const layers = { states, isAccepting: [], lengthByKey: new Map(), cycleStart: undefined, work: 0 };
    this.layers.set(regex, layers);
    return layers;
  }

  private addLayer(layers: Layers): void {
    const { states, isAccepting, lengthByKey } = layers;
    const key = Int32Array.from(states, ({ id }) => id)
      .sort()
      .join();
    layers.cycleStart = lengthByKey.get(key);
    if (layers.cycleStart !== undefined) return;
    const next = new Set<Regex>();
    for (const state of states) {
      const isNew = !state.successors;
      for (const successor of this.automata.successorsOf(state)) next.add(successor);
      // Only a state that is new to the automaton pauses, so that the layer gets further each time.
      if (isNew && ++this.visits % STATES_PER_POLL === 0) this.budget().poll(10 * STATES_PER_POLL);
    }
    lengthByKey.set(key, isAccepting.length);
    isAccepting.push(states.some((state) => state.isNullable));
    layers.states = [...next];
    layers.work += states.length + 1;
    if (isAccepting.length % STATES_PER_POLL === 0) this.budget().poll(STATES_PER_POLL * states.length);
  }
}
