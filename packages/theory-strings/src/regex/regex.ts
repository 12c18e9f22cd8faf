import { ANY_CHAR, type CharSet, type Cuts, intersect, unite } from './char-set.js';

export enum Kind {
  Empty,
  Chars,
  /** Two arguments, and the first is no concatenation. */
  Concat,
  Union,
  Inter,
  Complement,
  Loop,
  /** The empty word, where all the rest of the string matches the argument. */
  Ahead,
  /** The empty word, where all that came before matches the argument. */
  Behind,
  Machine,
}

/** A state of an automaton that is given by its transitions, for a language that has no short expression. */
export interface Machine {
  /** The state that it runs. It tells no characters apart but by that state's sets and its own `cuts`. */
  readonly inner: Regex;
  readonly isNullable: boolean;
  readonly minLength?: number;
  readonly maxLength?: number;
  cuts(): Cuts;
  step(char: number): Regex;
}

export interface Details {
  readonly set?: CharSet;
  readonly least?: number;
  readonly most?: number;
  readonly machine?: Machine;
}

/** A regular expression, and at once a state of its own automaton. `Regexes` makes each only once. */
export class Regex {
  readonly set: CharSet;
  /** The counts of a loop. */
  readonly least: number;
  readonly most: number;
  readonly machine: Machine | undefined;

  /** It has a lookaround, so what it matches depends on the text around the match. */
  readonly isContextual: boolean;
  /** It matches the empty word at the end of the string. */
  readonly isNullable: boolean;
  /** Bounds on the lengths of its words, which need not be tight. */
  readonly minLength: number;
  readonly maxLength: number;
  /** How deep a recursion over it goes, if that loops along concatenations. */
  readonly depth: number;

  // Filled on demand, by derivatives.ts.
  cuts: Cuts | undefined = undefined;
  allCuts: Cuts | undefined = undefined;
  derivatives: Regex[] | undefined = undefined;
  advanced: Regex[] | undefined = undefined;
  condition: Regex | undefined = undefined;
  successors: readonly Regex[] | undefined = undefined;

  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly args: readonly Regex[],
    { set = NO_CHARS, least = 0, most = 0, machine }: Details,
  ) {
    this.set = set;
    this.least = least;
    this.most = most;
    this.machine = machine;
    this.isContextual = kind === Kind.Ahead || kind === Kind.Behind || args.some((arg) => arg.isContextual);
    [this.isNullable, this.minLength, this.maxLength] = measure(this);
    this.depth = args.reduce((depth, arg, i) => Math.max(depth, arg.depth + (kind === Kind.Concat ? 1 - i : 1)), 0);
  }

  mayHaveLength(length: number): boolean {
    return length === 0 ? this.isNullable : this.minLength <= length && length <= this.maxLength;
  }
}

const NO_CHARS: CharSet = [];

/** Past this, sums and products of lengths would be rounded. */
const MAX_EXACT_LENGTH = 2 ** 50;

type Measures = [isNullable: boolean, minLength: number, maxLength: number];

function measure({ kind, args, set, least, most, machine }: Regex): Measures {
  const [first, second] = args;
  const bounded = (isNullable: boolean, min: number, max: number): Measures => [
    isNullable,
    Math.min(min, MAX_EXACT_LENGTH),
    max > MAX_EXACT_LENGTH ? Infinity : max,
  ];
  switch (kind) {
    case Kind.Empty:
      return [true, 0, 0];
    case Kind.Chars:
      return [false, 1, set.length === 0 ? 0 : 1];
    case Kind.Concat:
      return bounded(
        first.isNullable && second.isNullable,
        first.minLength + second.minLength,
        first.maxLength + second.maxLength,
      );
    case Kind.Union:
      return [
        args.some((arg) => arg.isNullable),
        args.reduce((min, arg) => Math.min(min, arg.minLength), Infinity),
        args.reduce((max, arg) => Math.max(max, arg.maxLength), 0),
      ];
    case Kind.Inter:
      return [
        args.every((arg) => arg.isNullable),
        args.reduce((min, arg) => Math.max(min, arg.minLength), 0),
        args.reduce((max, arg) => Math.min(max, arg.maxLength), Infinity),
      ];
    case Kind.Complement:
      return [!first.isNullable, first.isNullable && !first.isContextual ? 1 : 0, Infinity];
    case Kind.Loop:
      return bounded(
        least === 0 || first.isNullable,
        least * first.minLength,
        first.maxLength && most * first.maxLength,
      );
    case Kind.Ahead:
    case Kind.Behind:
      return [first.isNullable, 0, 0];
    case Kind.Machine:
      return [machine!.isNullable, machine!.minLength ?? 0, machine!.maxLength ?? Infinity];
  }
}

/** The factors of a concatenation, or else the expression alone. */
export function factorsOf(regex: Regex): Regex[] {
  const factors: Regex[] = [];
  for (; regex.kind === Kind.Concat; regex = regex.args[1]) factors.push(regex.args[0]);
  factors.push(regex);
  return factors;
}

const alphabets = new WeakMap<Regex, CharSet>();

/** A set that has every character of every word. */
export function alphabetOf(regex: Regex): CharSet {
  const { kind, args } = regex;
  if (kind === Kind.Complement || kind === Kind.Machine) return ANY_CHAR;
  if (kind === Kind.Chars || regex.maxLength === 0) return regex.set;
  if (!alphabets.has(regex)) {
    const parts = (kind === Kind.Concat ? factorsOf(regex) : args).map(alphabetOf);
    alphabets.set(regex, parts.reduce(kind === Kind.Inter ? intersect : unite));
  }
  return alphabets.get(regex)!;
}
