/** One more than the last character of SMT-LIB's alphabet. */
export const ALPHABET_SIZE = 0x30000;

/** Ascending characters at which something changes. They divide the alphabet into intervals. */
export type Cuts = readonly number[];

/** The cuts at which membership changes, starting outside: [48, 58] is the digits. */
export type CharSet = Cuts;

export const ANY_CHAR: CharSet = [0, ALPHABET_SIZE];

/** How many of the cuts are at or below the character. */
export function intervalOf(cuts: Cuts, char: number): number {
  let [low, high] = [0, cuts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cuts[middle] <= char) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first and the last character of the interval that has this one. */
export function intervalAround(cuts: Cuts, char: number): [first: number, last: number] {
  const index = intervalOf(cuts, char);
  return [cuts[index - 1] ?? 0, (cuts[index] ?? ALPHABET_SIZE) - 1];
}

/** The first character of each interval that meets the range. */
export function representatives(cuts: Cuts, first = 0, last = ALPHABET_SIZE - 1): number[] {
  return [first, ...cuts.slice(intervalOf(cuts, first), intervalOf(cuts, last))];
}

export function hasChar(set: CharSet, char: number): boolean {
  return intervalOf(set, char) % 2 === 1;
}

export function mergeCuts(a: Cuts, b: Cuts): Cuts {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const next = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    merged.push(next);
    if (a[i] === next) i++;
    if (b[j] === next) j++;
  }
  return merged.length === a.length ? a : merged;
}

function combine(a: CharSet, b: CharSet, keeps: (inA: boolean, inB: boolean) => boolean): CharSet {
  const set: number[] = [];
  for (const cut of mergeCuts(a, b)) {
    if (keeps(hasChar(a, cut), hasChar(b, cut)) !== (set.length % 2 === 1)) set.push(cut);
  }
  return set;
}

export function unite(a: CharSet, b: CharSet): CharSet {
  return a === b ? a : combine(a, b, (inA, inB) => inA || inB);
}

export function intersect(a: CharSet, b: CharSet): CharSet {
  return a === b ? a : combine(a, b, (inA, inB) => inA && inB);
}

export function invert(set: CharSet): CharSet {
  return combine(ANY_CHAR, set, (inAll, inSet) => inAll && !inSet);
}

export function rangesOf(set: CharSet): [first: number, last: number][] {
  return Array.from({ length: set.length / 2 }, (_, i) => [set[2 * i], set[2 * i + 1] - 1]);
}
