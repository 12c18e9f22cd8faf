import {
  AbstractValue,
  BOOL,
  DISTINCT,
  type Host,
  type Literal,
  Operator,
  Rational,
  Sort,
  type Term,
  TermStore,
  subterms,
} from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eufPlugin } from '../src/index.js';
import { NaiveClosure } from './twin.js';

const U = new Sort('U');
const f = new Operator('f', { domain: [U], range: U });
const g = new Operator('g', { domain: [U, U], range: U });
const h = new Operator('h', { domain: [BOOL], range: U });
const p = new Operator('p', { domain: [U], range: BOOL });

/** A theory with a host that only takes notes. */
function setUp() {
  const terms = new TermStore();
  const formulas: Term[] = [];
  const implied: Literal[] = [];
  const literalOf = (formula: Term) =>
    2 * (formulas.includes(formula) ? formulas.indexOf(formula) : formulas.push(formula) - 1);
  const formulaOf = (literal: Literal) => (literal & 1 ? terms.not(formulas[literal >> 1]) : formulas[literal >> 1]);
  const host = {
    terms,
    literalOf,
    watch: literalOf,
    propagate: (literal) => void implied.push(literal),
    addLemma() {},
  };
  const theory = eufPlugin.create(host as unknown as Host);
  const registered = new Set<Term>();
  const offer = (atom: Term) => {
    for (const term of subterms(atom.args)) {
      if (term.sort !== BOOL && !registered.has(term)) theory.register!(term);
      registered.add(term);
    }
    theory.claim(atom, literalOf(atom));
    return literalOf(atom);
  };
  return { terms, theory, implied, offer, literalOf, formulaOf };
}

function runScenario(choices: readonly number[]) {
  let position = 0;
  const below = (bound: number) => choices[position++ % choices.length] % bound;
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
  const { terms, theory, implied, offer, literalOf, formulaOf } = setUp();
  const flags = ['q', 'r'].map((name) => terms.fresh(name, BOOL));
  const pool = ['a', 'b', 'c', 'd'].map((name) => terms.fresh(name, U));
  pool.push(...[0, 1].map((index) => terms.value(new AbstractValue(U, index), U)));
  pool.push(...flags.map((flag) => terms.apply(h, [flag])));
  const atoms = [...flags];
  for (const term of pool) theory.register!(term);
  const addAtom = () => {
    if (below(2)) pool.push(below(2) ? terms.apply(f, [pick(pool)]) : terms.apply(g, [pick(pool), pick(pool)]));
    const [a, b, c] = [pool.at(-1 - below(2))!, pick(pool), pick(pool)];
    const kind = below(8);
    const atom = kind === 0 ? terms.apply(p, [b]) : kind === 1 ? terms.distinct([a, b, c]) : terms.eq(a, b);
    if (atom.value !== undefined || atoms.includes(atom) || (kind === 1 && new Set([a, b, c]).size < 3)) return;
    atoms.push(atom);
    offer(atom);
  };
  const twinOf = (literals: readonly Literal[]) =>
    new NaiveClosure(terms, literals.map(formulaOf), [...atoms, ...pool]);

  const asserted: Literal[] = [];
  /** The literals implied so far, with how many were asserted at the time. */
  const consequences = new Map<Literal, number>();
  const marks: { token: unknown; asserted: number; consequences: number }[] = [];
  const mark = () =>
    marks.push({ token: theory.checkpoint(), asserted: asserted.length, consequences: consequences.size });
  const backtrack = () => {
    marks.length = 1 + below(marks.length);
    const target = marks.at(-1)!;
    theory.backtrack(target.token);
    asserted.length = target.asserted;
    for (const literal of [...consequences.keys()].slice(target.consequences)) consequences.delete(literal);
    implied.length = 0;
  };
  expect(theory.check()).toBeUndefined();
  mark();

  while (position < choices.length) {
    const action = below(10);
    let core;
    if (action < 4) addAtom();
    else if (action === 4) backtrack();
    else {
      const atom = pick(atoms);
      const literal = literalOf(atom) + (atom.operator !== DISTINCT && below(3) === 0 ? 1 : 0);
      if (asserted.includes(literal) || asserted.includes(literal ^ 1)) continue;
      asserted.push(literal);
      core = theory.assert(literal);
    }
    core ??= theory.check();
    if (core) {
      expect(core.every((literal) => asserted.includes(literal))).toBe(true);
      expect(twinOf(core).isConsistent).toBe(false);
      backtrack();
      // A late atom cannot make a checked state contradictory.
      expect(theory.check()).toBeUndefined();
    }
    for (const literal of implied.splice(0)) consequences.set(literal, asserted.length);
    const twin = twinOf(asserted);
    expect(twin.isConsistent).toBe(true);
    for (const atom of atoms) {
      const truth = twin.truthOf(atom);
      const literal = literalOf(atom) + (truth ? 0 : 1);
      if (truth !== undefined) expect(asserted.includes(literal) || consequences.has(literal)).toBe(true);
    }
    if (consequences.size > 0) {
      const [literal, count] = pick([...consequences]);
      const reason = theory.explain!(literal);
      expect(reason.every((premise) => asserted.slice(0, count).includes(premise))).toBe(true);
      expect(twinOf([...reason, literal ^ 1]).isConsistent).toBe(false);
    }
    const values = [...theory.solution()];
    const [[a, valueOfA], [b, valueOfB]] = [pick(values), pick(values)];
    expect(String(valueOfA) === String(valueOfB)).toBe(twin.same(a, b));
    if (below(2)) mark();
  }
}

describe('congruence closure', () => {
  test('agrees with its naive twin while atoms come and assertions come and go', () => {
    const choices = fc.array(fc.noBias(fc.nat(999_999)), { minLength: 700, maxLength: 700 });
    fc.assert(fc.property(choices, runScenario), { seed: 1, numRuns: 120, endOnFailure: true });
  });

  test('spreads a disequality to the atoms between the same two classes', () => {
    const { terms, theory, implied, offer } = setUp();
    const [a, b, c] = ['a', 'b', 'c'].map((name) => terms.fresh(name, U));
    const [ab, bc, ac] = [terms.eq(a, b), terms.eq(b, c), terms.eq(a, c)].map(offer);
    theory.assert(ab);
    theory.assert(bc ^ 1);
    expect(implied).toEqual([ac ^ 1]);
    expect(theory.explain!(ac ^ 1).toSorted()).toEqual([ab, bc ^ 1]);
  });

  test('explains a chain of 100,000 equalities', () => {
    const { terms, theory } = setUp();
    const chain = Array.from({ length: 100_001 }, () => terms.fresh('x', U));
    chain.slice(1).forEach((term, i) => theory.claim(terms.eq(chain[i], term), 2 * i + 2));
    theory.claim(terms.eq(terms.apply(f, [chain[0]]), terms.apply(f, [chain.at(-1)!])), 0);
    for (let i = 1; i < chain.length; i++) theory.assert(2 * i);
    expect(theory.assert(1)).toHaveLength(chain.length);
  });

  test('makes no nodes for numbers until a function touches them', () => {
    const { terms, theory, offer } = setUp();
    const N = new Sort('N', { defaultValue: () => Rational.ZERO });
    const size = new Operator('size', { domain: [N], range: U });
    const [x, y, z] = ['x', 'y', 'z'].map((name) => terms.fresh(name, N));
    const links = [terms.eq(x, y), terms.eq(y, z)].map(offer);
    for (const link of links) theory.assert(link);
    expect(theory.statistics!().eufNodes).toBe(2);
    const goal = offer(terms.eq(terms.apply(size, [x]), terms.apply(size, [z])));
    expect(theory.assert(goal ^ 1)?.toSorted()).toEqual([...links, goal ^ 1]);
  });
});
