// The sort RegLan, its values and its symbols.
import {
  type Domain,
  type Element,
  Operator,
  OperatorFamily,
  type OperatorSpec,
  Sort,
  type Value,
  fold,
  walk,
} from '@dpllt/core';
import { canonicalText } from '../regex/canonical.js';
import { Automata } from '../regex/derivatives.js';
import type { Regex } from '../regex/regex.js';
import { type Chars, Word, isString } from './word.js';

type Meaning = (automata: Automata, args: Regex[], pattern: Pattern) => Regex;

/** The value of a regular expression: the expression itself, over constant strings. */
export class Pattern implements Element {
  readonly args: readonly Pattern[];
  readonly words: readonly Word[];
  private canonical: string | undefined = undefined;

  constructor(
    readonly symbol: string,
    readonly meaning: Meaning,
    operands: readonly Value[],
  ) {
    this.args = operands.filter((operand) => operand instanceof Pattern);
    this.words = operands.filter((operand) => operand instanceof Word);
  }

  /** Costly, and only read when two are compared. Those with open lookarounds are equal only if they are written alike. */
  get text(): string {
    if (this.canonical !== undefined) return this.canonical;
    const automata = new Automata();
    const regex = compile(this, automata);
    return (this.canonical = regex.isContextual ? format(this) : canonicalText(automata, regex));
  }
}

export function compile(root: Pattern, automata: Automata, memo = new Map<Pattern, Regex>()): Regex {
  const visit = (pattern: Pattern): void => {
    const operands = operandsOf(pattern).map((operand) => memo.get(operand)!);
    memo.set(pattern, pattern.meaning(automata, operands, pattern));
  };
  walk(root, (pattern) => memo.has(pattern), visit, operandsOf);
  return memo.get(root)!;
}

/** A chain of one associative symbol is taken at once. Link by link, it would take quadratic time. */
function operandsOf({ symbol, args }: Pattern): readonly Pattern[] {
  if (symbol !== RE.concat.name && symbol !== RE.union.name) return args;
  const operands: Pattern[] = [];
  // A shared part is opened only once, or its size could double at each level.
  const opened = new Set<Pattern>();
  for (const pending = args.toReversed(); pending.length > 0;) {
    const next = pending.pop()!;
    if (next.symbol !== symbol || opened.has(next)) operands.push(next);
    else for (const arg of next.args.toReversed()) pending.push(arg);
    opened.add(next);
  }
  return operands;
}

function format(root: Value): string {
  return fold<string, Pattern>(root as Pattern, ({ symbol, words }, args) => {
    const operands = [...words.map(({ text }) => text), ...args];
    return operands.length === 0 ? symbol : `(${symbol} ${operands.join(' ')})`;
  });
}

const PATTERNS: Domain = { defaultValue: () => NO_WORDS, isInfinite: true, keepsApplications: true, format };

export const REG_LAN: Sort = new Sort('RegLan', PATTERNS);

/** An expression with a lookaround is no language until `re.closed` says where its string begins and ends. */
export const OPEN_REGEX: Sort = new Sort('OpenRegex', PATTERNS);

export function isRegex(sort: Sort): boolean {
  return sort.domain === PATTERNS;
}

const NO_WORDS = new Pattern('re.none', ({ none }) => none, []);

type Takes = (args: readonly Sort[]) => boolean;

const languages =
  (least: number, most = least): Takes =>
  (args) =>
    args.length >= least && args.length <= most && args.every(isRegex);
const strings =
  (count: number): Takes =>
  (args) =>
    args.length === count && args.every(isString);

function specOf(symbol: string, takes: Takes, meaning: Meaning, range?: Sort): OperatorSpec {
  return {
    sortOf: (args) => (takes(args) ? (range ?? (args.includes(OPEN_REGEX) ? OPEN_REGEX : REG_LAN)) : undefined),
    evaluate: (operands) => new Pattern(symbol, meaning, operands),
  };
}

function operator(name: string, takes: Takes, meaning: Meaning, range?: Sort): Operator {
  return new Operator(name, specOf(name, takes, meaning, range));
}

function between(automata: Automata, first: Chars, last: Chars): Regex {
  return first.length === 1 && last.length === 1 ? automata.range(first[0], last[0]) : automata.none;
}

export const RE = {
  none: operator('re.none', languages(0), (a) => a.none),
  all: operator('re.all', languages(0), (a) => a.all),
  anyChar: operator('re.allchar', languages(0), (a) => a.anyChar),
  word: operator('str.to_re', strings(1), (a, _, { words }) => a.word(words[0].chars)),
  range: operator('re.range', strings(2), (a, _, { words }) => between(a, words[0].chars, words[1].chars)),
  concat: operator('re.++', languages(1, Infinity), (a, args) => a.sequence(args)),
  union: operator('re.union', languages(1, Infinity), (a, args) => a.union(args)),
  inter: operator('re.inter', languages(1, Infinity), (a, args) => a.inter(args)),
  diff: operator('re.diff', languages(2, Infinity), (a, [first, ...rest]) =>
    a.inter([first, a.complement(a.union(rest))]),
  ),
  complement: operator('re.comp', languages(1), (a, [body]) => a.complement(body)),
  star: operator('re.*', languages(1), (a, [body]) => a.star(body)),
  plus: operator('re.+', languages(1), (a, [body]) => a.loop(body, 1, Infinity)),
  optional: operator('re.opt', languages(1), (a, [body]) => a.loop(body, 0, 1)),
  ahead: operator('re.ahead', languages(1), (a, [rest]) => a.ahead(rest), OPEN_REGEX),
  behind: operator('re.behind', languages(1), (a, [past]) => a.behind(past), OPEN_REGEX),
  closed: operator('re.closed', languages(1), (a, [body]) => a.closed(body), REG_LAN),
} as const;

export const LOOP: OperatorFamily = new OperatorFamily('re.loop', 2, (least, most) =>
  specOf(`(_ re.loop ${least} ${most})`, languages(1), (a, [body]) => a.loop(body, least, most)),
);

export const POWER: OperatorFamily = new OperatorFamily('re.^', 1, (count) =>
  specOf(`(_ re.^ ${count})`, languages(1), (a, [body]) => a.loop(body, count, count)),
);

const SYMBOLS: ReadonlySet<Operator> = new Set(Object.values(RE));

/** Whether the symbol builds a regular expression, unlike an unknown or an `ite` of that sort. */
export function isRegexSymbol(symbol: Operator): boolean {
  return SYMBOLS.has(symbol) || symbol.family === LOOP || symbol.family === POWER;
}
