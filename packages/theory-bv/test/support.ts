import { BOOL, Operator, Rational, SortError, TermStore, isUnknown, subterms } from '@dpllt/core';
import { ADD, INT, LE, MUL } from '@dpllt/theory-arith';
import { Builder } from '../src/language/builder.js';
import { SEMANTICS } from '../src/language/semantics.js';
import { BIT_VEC } from '../src/language/sort.js';

/** For a longer run: WIDTH=5 npx vitest run packages/theory-bv */
export const WIDTHS = range(Number(process.env.WIDTH ?? 3)).map((i) => i + 1);

export function range(count) {
  return Array.from({ length: count }, (_, i) => i);
}

function* product(lists) {
  if (lists.length === 0) return yield [];
  for (const rest of product(lists.slice(1))) for (const first of lists[0]) yield [first, ...rest];
}

function parse(tokens) {
  const token = tokens.shift();
  if (token !== '(') return token;
  const list = [];
  while (tokens[0] !== ')') list.push(parse(tokens));
  tokens.shift();
  return list;
}

/**
 * Every well-sorted instance of a shape at a width. In a shape, x, y and z are words of that width, a and b have two bits,
 * p and q are formulas and n is an Int. K and L are all the constants of the width, and I and J all the indices up to twice it.
 * A number is a word of the width, or an Int if it has a sign.
 */
export function* instances(shape, width) {
  const terms = new TermStore();
  const w = new Builder(terms);
  const unknown = (name, sort) => [name, terms.apply(new Operator(name, { range: sort }))];
  const names = new Map([
    ...[...'xyz'].map((name) => unknown(name, BIT_VEC.at(width))),
    ...[...'ab'].map((name) => unknown(name, BIT_VEC.at(2))),
    ...[...'pq'].map((name) => unknown(name, BOOL)),
    unknown('n', INT),
  ]);
  const build = (tree) => {
    if (typeof tree === 'string') {
      if (/^#b/.test(tree)) return w.constant(BigInt(`0${tree.slice(1)}`), tree.length - 2);
      if (/^[+-]/.test(tree)) return terms.value(Rational.from(tree), INT);
      return names.get(tree) ?? w.constant(BigInt(tree), width);
    }
    const [head, ...rest] = tree;
    const indices = rest.splice(0, SEMANTICS[head]?.indexCount ?? 0).map((index) => names.get(index) ?? Number(index));
    const args = rest.map(build);
    if (head === '=' || head === 'ite') return head === '=' ? terms.eq(...args) : terms.ite(...args);
    return head in SEMANTICS ? w.apply(head, args, indices) : terms.apply({ '+': ADD, '*': MUL, '<=': LE }[head], args);
  };
  const tokens = shape.match(/[()]|[^\s()]+/g);
  const parameters = [...'KLIJ'].filter((name) => tokens.includes(name));
  const constants = range(2 ** width).map((value) => w.constant(BigInt(value), width));
  const tree = parse(tokens);
  for (const values of product(parameters.map((name) => ('KL'.includes(name) ? constants : range(2 * width + 1))))) {
    parameters.forEach((name, i) => names.set(name, values[i]));
    let term;
    try {
      term = build(tree);
    } catch (error) {
      if (!(error instanceof SortError)) throw error;
      continue;
    }
    yield [term, w];
  }
}

const SOME_INTEGERS = range(19).map((i) => Rational.from(i - 9));

/** For each assignment to the unknowns in the terms: a function that gives the value of any term among or below them. */
export function* valuations(roots) {
  const all = [...subterms(roots)];
  const unknowns = all.filter(isUnknown);
  const values = [];
  const valueOf = (term) => values[term.id];
  for (const chosen of product(unknowns.map(({ sort }) => sort.domain.members ?? SOME_INTEGERS))) {
    unknowns.forEach((unknown, i) => (values[unknown.id] = chosen[i]));
    for (const term of all) {
      if (!isUnknown(term)) values[term.id] = term.value ?? term.operator.spec.evaluate(term.args.map(valueOf));
    }
    yield valueOf;
  }
}

export function expectEquivalent(before, after) {
  if (before.sort !== after.sort) throw new Error(`${before} and ${after} differ in sort`);
  for (const valueOf of valuations([before, after])) {
    if (`${valueOf(before)}` !== `${valueOf(after)}`) throw new Error(`${before} is not always ${after}`);
  }
}

/** A shape for each symbol on words, applied to the given arguments. */
export function applications(first, second) {
  return Object.entries(SEMANTICS)
    .filter(([, { takes }]) => takes !== 'Int')
    .map(([name, { takes, indexCount = 0 }]) => {
      const parts = [name, ...['I', 'J'].slice(0, indexCount), first, ...(takes === 'one' ? [] : [second])];
      return `(${parts.join(' ')})`;
    });
}
