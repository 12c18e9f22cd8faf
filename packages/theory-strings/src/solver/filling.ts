// Gives characters to the cells that memberships constrain. The free cells are taken from left to right, and each
// membership's state follows as far as its cells are filled. States that have failed are remembered, so the search
// is a walk through the product of the automata wherever the memberships agree on the order of the cells.
import { type Cuts, intervalAround, mergeCuts, representatives } from '../regex/char-set.js';
import type { Regex } from '../regex/regex.js';
import { type Cells, UNKNOWN } from './cells.js';
import { append } from './classes.js';
import type { Context } from './context.js';

/** The characters of these cells must form a word of the language. */
export interface Demand {
  readonly regex: Regex;
  readonly cells: Int32Array;
}

interface Reader extends Demand {
  state: Regex;
  position: number;
  /** It meets its free cells once each, in the order in which they are filled. */
  isInOrder: boolean;
  /** The states of some word of the right length. Its characters are tried first. */
  readonly run: readonly Regex[] | undefined;
}

interface Choice {
  readonly options: number[];
  readonly saved: readonly (readonly [Reader, Regex, number])[];
}

const STEPS_PER_POLL = 64;

/** Models are easier to read with these, in this order. */
const READABLE = ['az', 'AZ', '09', '!~', '  '].map((ends) => [ends.charCodeAt(0), ends.charCodeAt(1)]);

/** A long run of letters beyond those: the ideographs. */
const [FIRST_SPARE, SPARES] = [0x4e00, 0x5000];

/** Groups demands so that no two groups share a free cell. */
export function independentGroups<D extends Demand>(demands: readonly D[], chars: Int32Array): D[][] {
  const byCell = new Map<number, D[]>();
  for (const demand of demands)
    for (const cell of demand.cells) if (chars[cell] === UNKNOWN) append(byCell, cell, demand);
  const open = new Set(demands);
  const groups: D[][] = [];
  for (const first of open) {
    const group = [first];
    open.delete(first);
    for (const { cells } of group) {
      for (const cell of cells) {
        for (const other of byCell.get(cell) ?? []) if (open.delete(other)) group.push(other);
        byCell.delete(cell);
      }
    }
    groups.push(group);
  }
  return groups;
}

/**
 * Writes characters up to `lastChar` into the free cells. If that is impossible it returns false, and if it takes more than
 * `effort` wrong choices, undefined; `chars` is then as it was.
 */
export function fill(
  c: Context,
  demands: readonly Demand[],
  chars: Int32Array,
  lastChar: number,
  effort: number,
): boolean | undefined {
  const { automata, random } = c;
  const order = orderOf(demands, chars);
  const readers = demands.map(({ regex, cells }) => ({
    regex,
    cells,
    state: regex,
    position: 0,
    isInOrder: true,
    run: c.explorer.knownRun(regex, cells.length),
  }));
  const readersOf = indexReaders(readers, order, chars);

  const advance = (reader: Reader): boolean => {
    const { cells } = reader;
    while (reader.position < cells.length && chars[cells[reader.position]] !== UNKNOWN) {
      reader.state = automata.derive(reader.state, chars[cells[reader.position++]]);
    }
    return reader.state.mayHaveLength(cells.length - reader.position);
  };
  const cutsOf = (reader: Reader): Cuts =>
    reader.isInOrder ? automata.cutsOf(reader.state) : automata.allCutsOf(reader.regex);
  const keyOf = ({ state, cells, position, isInOrder }: Reader): string =>
    isInOrder
      ? `${state.id}`
      : `${state.id}(${cells
          .subarray(position)
          .map((cell) => chars[cell])
          .join()})`;
  const failures = new Map<number, Set<string>>();
  const choices: Choice[] = [];
  const choose = (): Choice => {
    const depth = choices.length;
    const involved = readersOf[depth];
    const hasFailed = failures.get(depth)?.has(readers.map(keyOf).join());
    const options = hasFailed
      ? []
      : optionsIn(involved.map(cutsOf).reduce(mergeCuts), lastChar, random.below(lastChar));
    const { run, position } = involved[0];
    const keepsToRun = (char: number): boolean =>
      automata.alternativesOf(automata.derive(run![position], char)).includes(run![position + 1]);
    const best = run ? options.findLastIndex(keepsToRun) : -1;
    if (best >= 0) options.push(...options.splice(best, 1));
    return { options, saved: involved.map((reader) => [reader, reader.state, reader.position] as const) };
  };

  if (!readers.every(advance)) return false;
  for (let [isConsistent, steps, setbacks] = [true, 0, 0]; setbacks <= effort;) {
    if (isConsistent && choices.length === order.length) return true;
    if (isConsistent) choices.push(choose());
    const depth = choices.length - 1;
    const { options, saved } = choices[depth];
    for (const [reader, state, position] of saved) Object.assign(reader, { state, position });
    chars[order[depth]] = options.pop() ?? UNKNOWN;
    isConsistent = chars[order[depth]] !== UNKNOWN && readersOf[depth].every(advance);
    if (++steps % STEPS_PER_POLL === 0) c.host.budget.enforce(STEPS_PER_POLL);
    if (chars[order[depth]] !== UNKNOWN) continue;
    if (depth === 0) return false;
    failures.set(depth, (failures.get(depth) ?? new Set<string>()).add(readers.map(keyOf).join()));
    choices.pop();
    setbacks++;
  }
  for (const cell of order) chars[cell] = UNKNOWN;
  return undefined;
}

/** For each cell of the order, the readers that have it. */
function indexReaders(readers: readonly Reader[], order: readonly number[], chars: Int32Array): Reader[][] {
  const depths = new Map(order.map((cell, depth) => [cell, depth]));
  const readersOf = order.map((): Reader[] => []);
  for (const reader of readers) {
    let previous = -1;
    for (const cell of reader.cells) {
      if (chars[cell] !== UNKNOWN) continue;
      const depth = depths.get(cell)!;
      if (readersOf[depth].at(-1) !== reader) readersOf[depth].push(reader);
      reader.isInOrder &&= depth > previous;
      previous = depth;
    }
  }
  return readersOf;
}

/** The free cells, each after those that precede it in some demand, as far as that is possible. */
function orderOf(demands: readonly Demand[], chars: Int32Array): number[] {
  const followers = new Map<number, number[]>();
  const waiting = new Map<number, number>();
  for (const { cells } of demands) {
    const free = cells.filter((cell) => chars[cell] === UNKNOWN);
    free.forEach((cell, i) => {
      waiting.set(cell, (waiting.get(cell) ?? 0) + (i > 0 ? 1 : 0));
      if (i > 0) append(followers, free[i - 1], cell);
    });
  }
  const order: number[] = [];
  const ready = [...waiting.keys()].filter((cell) => waiting.get(cell) === 0).reverse();
  const others = waiting.keys();
  while (waiting.size > 0) {
    const cell = ready.pop() ?? others.next().value!;
    if (!waiting.delete(cell)) continue;
    order.push(cell);
    for (const next of followers.get(cell) ?? []) {
      if (waiting.has(next) && waiting.set(next, waiting.get(next)! - 1).get(next) === 0) ready.push(next);
    }
  }
  return order;
}

/** A character from each interval, the best last. `salt` varies them, so that strings differ unless they must not. */
function optionsIn(cuts: Cuts, lastChar: number, salt: number): number[] {
  const ranked = representatives(cuts, 0, lastChar).map((first) => {
    const last = intervalAround(cuts, first)[1];
    const rank = READABLE.findIndex(([from, to]) => from <= last && first <= to);
    if (rank < 0) return [READABLE.length, first];
    const [from, to] = [Math.max(first, READABLE[rank][0]), Math.min(last, READABLE[rank][1])];
    return [rank, from + (salt % (to - from + 1))];
  });
  return ranked
    .reverse()
    .sort((a, b) => b[0] - a[0])
    .map(([, char]) => char);
}

/** Gives the cells that are still free letters that occur nowhere else. Only the `initials` get others when those run out. */
export function fillRest(initials: readonly number[], { roots, chars }: Cells): void {
  const taken = new Set(chars);
  const letters = READABLE.slice(0, 3).flatMap(([from, to]) =>
    Array.from({ length: to - from + 1 }, (_, i) => from + i),
  );
  const unused = letters.filter((letter) => !taken.has(letter));
  let count = 0;
  for (const cell of initials)
    if (chars[cell] === UNKNOWN) chars[cell] = unused[count++] ?? FIRST_SPARE + (count % SPARES);
  const pool = unused.length > 1 ? unused : letters;
  for (const cell of roots) if (chars[cell] === UNKNOWN) chars[cell] = pool[count++ % pool.length];
}
