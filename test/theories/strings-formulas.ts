// Random formulas about strings as trees, with an evaluator that shares nothing with the solver. All characters are ASCII.

export const UNKNOWNS = { x: 'String', y: 'String', z: 'String', i: 'Int', j: 'Int' };

/** A tree is [symbol, ...arguments], a number, or { word }. */
export function print(tree) {
  if (typeof tree === 'number') return tree < 0 ? `(- ${-tree})` : `${tree}`;
  if (!Array.isArray(tree)) return `"${tree.word}"`;
  return tree.length === 1 ? tree[0] : `(${[tree[0], ...tree.slice(1).map(print)].join(' ')})`;
}

const upTo = (last) => Array.from({ length: Math.max(last + 1, 0) }, (_, k) => k);
const concat = (left, right) => (s) => upTo(s.length).some((k) => left(s.slice(0, k)) && right(s.slice(k)));
/** Without this, nested repetitions would take exponential time. */
function remembering(language) {
  const answers = new Map();
  return (s) => answers.get(s) ?? answers.set(s, language(s)).get(s);
}

function loop(body, least, most) {
  const self = remembering((s) =>
    s === '' ? least <= 0 || body('') : most > 0 && concat((head) => head !== '' && body(head), rest)(s),
  );
  const rest = most === 0 || (least <= 0 && most === Infinity) ? self : loop(body, least - 1, most - 1);
  return self;
}

function replaceMatches(s, language, by, isGlobal) {
  for (const start of upTo(s.length)) {
    const end = upTo(s.length).find((k) => k >= start + Number(isGlobal) && language(s.slice(start, k)));
    if (end === undefined) continue;
    return s.slice(0, start) + by + (isGlobal ? replaceMatches(s.slice(end), language, by, true) : s.slice(end));
  }
  return s;
}

const substr = (s, start, count) => (start < 0n || count <= 0n ? '' : s.slice(Number(start), Number(start + count)));

/** By symbol: its sort, the sorts of its arguments, how often it is drawn, and its meaning. A language is a predicate. */
const SYMBOLS = {
  'str.++': ['S', 'SS', 10, (s, t) => s + t],
  'str.substr': ['S', 'SII', 4, substr],
  'str.at': ['S', 'SI', 2, (s, k) => substr(s, k, 1n)],
  'str.replace': ['S', 'SSS', 2, (s, t, by) => s.replace(t, () => by)],
  'str.replace_all': ['S', 'SSS', 1, (s, t, by) => (t === '' ? s : s.split(t).join(by))],
  'str.replace_re': ['S', 'SRS', 0.5, (s, r, by) => replaceMatches(s, r, by, false)],
  'str.replace_re_all': ['S', 'SRS', 0.5, (s, r, by) => replaceMatches(s, r, by, true)],
  'str.from_int': ['S', 'I', 1, (n) => (n < 0n ? '' : `${n}`)],
  'str.from_code': ['S', 'I', 0.5, (n) => (n < 0n || n > 0x2ffffn ? '' : unit(Number(n)))],
  ite: ['S', 'BSS', 1, (p, s, t) => (p ? s : t)],

  'str.len': ['I', 'S', 8, (s) => BigInt(s.length)],
  'str.indexof': ['I', 'SSI', 4, (s, t, k) => BigInt(k < 0n || k > s.length ? -1 : s.indexOf(t, Number(k)))],
  'str.to_int': ['I', 'S', 2, (s) => (/^\d+$/.test(s) ? BigInt(s) : -1n)],
  'str.to_code': ['I', 'S', 1, (s) => BigInt(s.length === 1 ? s.charCodeAt(0) : -1)],
  '+': ['I', 'II', 3, (a, b) => a + b],
  '-': ['I', 'II', 2, (a, b) => a - b],

  '=': ['B', 'SS', 10, (a, b) => a === b],
  distinct: ['B', 'SSS', 1, (...all) => new Set(all).size === all.length],
  '<=': ['B', 'II', 6, (a, b) => a <= b],
  'str.in_re': ['B', 'SR', 10, (s, r) => r(s)],
  'str.contains': ['B', 'SS', 4, (s, t) => s.includes(t)],
  'str.prefixof': ['B', 'SS', 2, (t, s) => s.startsWith(t)],
  'str.suffixof': ['B', 'SS', 2, (t, s) => s.endsWith(t)],
  'str.<': ['B', 'SS', 1, (s, t) => s < t],
  'str.<=': ['B', 'SS', 1, (s, t) => s <= t],
  'str.is_digit': ['B', 'S', 0.5, (s) => /^\d$/.test(s)],
  or: ['B', 'BB', 4, (p, q) => p || q],
  not: ['B', 'B', 8, (p) => !p],

  're.++': ['R', 'RR', 6, concat],
  're.union': ['R', 'RR', 4, (a, b) => (s) => a(s) || b(s)],
  're.inter': ['R', 'RR', 1, (a, b) => (s) => a(s) && b(s)],
  're.diff': ['R', 'RR', 1, (a, b) => (s) => a(s) && !b(s)],
  're.comp': ['R', 'R', 1.5, (a) => (s) => !a(s)],
  're.*': ['R', 'R', 4, (a) => loop(a, 0, Infinity)],
  're.+': ['R', 'R', 2, (a) => loop(a, 1, Infinity)],
  're.opt': ['R', 'R', 1, (a) => loop(a, 0, 1)],
  '(_ re.loop 2 3)': ['R', 'R', 1, (a) => loop(a, 2, 3)],
  '(_ re.^ 2)': ['R', 'R', 0.5, (a) => loop(a, 2, 2)],
  'str.to_re': ['R', 'S', 0.3, (word) => (s) => s === word],
  're.range': ['R', 'SS', 0.1, (a, b) => (s) => [a, b, s].every(({ length }) => length === 1) && a <= s && s <= b],
  're.allchar': ['R', '', 0, () => (s) => s.length === 1],
  're.all': ['R', '', 0, () => () => true],
  're.none': ['R', '', 0, () => () => false],
};

/** The evaluator's strings are JavaScript's, so it cannot judge a model with a character past them. */
export class OutOfRange extends Error {}

export function unit(code) {
  if (code > 0xffff) throw new OutOfRange();
  return String.fromCharCode(code);
}

export function evaluate(tree, values) {
  if (typeof tree === 'number') return BigInt(tree);
  if (!Array.isArray(tree)) return tree.word;
  const [symbol, ...args] = tree;
  const meaning = values[symbol] ?? SYMBOLS[symbol][3](...args.map((arg) => evaluate(arg, values)));
  return typeof meaning === 'function' ? remembering(meaning) : meaning;
}

export class StringMaker {
  /** Each problem leaves out many symbols, so that the others meet more often. */
  constructor(random) {
    this.random = random;
    this.letters = this.pick(['ab', 'ab', 'abc', 'a01', '019']);
    this.symbols = Object.entries(SYMBOLS).filter(([, [, , weight]]) => weight >= 8 || random.below(2) === 0);
  }

  pick(choices) {
    return choices[this.random.below(choices.length)];
  }

  word(most) {
    return Array.from({ length: this.random.below(most + 1) }, () => this.pick(this.letters)).join('');
  }

  values() {
    const value = (sort) => (sort === 'Int' ? BigInt(this.random.below(7) - 2) : this.word(this.pick([1, 3, 6])));
    return Object.fromEntries(Object.entries(UNKNOWNS).map(([name, sort]) => [name, value(sort)]));
  }

  leaf(sort) {
    const isUnknown = this.random.below(5) < 3;
    if (sort === 'S') return isUnknown ? [this.pick('xxyyz')] : { word: this.word(3) };
    if (sort === 'I') return isUnknown ? this.random.below(6) - 1 : [this.pick('ij')];
    if (sort === 'B') return this.tree(sort, 1);
    if (isUnknown) return ['str.to_re', { word: this.pick(this.letters) + this.word(1) }];
    const range = ['re.range', { word: this.letters[0] }, { word: this.pick(this.letters) }];
    return this.pick([range, range, range, ['re.allchar'], ['re.allchar'], ['re.all'], ['re.all'], ['re.none']]);
  }

  tree(sort, depth) {
    const options = this.symbols.filter(([, [range, , weight]]) => range === sort && weight > 0);
    if (depth <= 0 || options.length === 0 || (sort !== 'B' && this.random.below(4) === 0)) return this.leaf(sort);
    let roll = (this.random.below(1000) / 1000) * options.reduce((sum, [, [, , weight]]) => sum + weight, 0);
    const [symbol, [, domain]] = options.find(([, [, , weight]]) => (roll -= weight) < 0);
    const isFree = (inner) => inner === 'R' && sort !== 'R';
    return [
      symbol,
      ...[...domain].map((inner) => this.tree(inner, isFree(inner) || symbol === 'not' ? depth : depth - 1)),
    ];
  }
}
