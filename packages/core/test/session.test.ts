import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BOOL, Model, Operator, Outgrown, PluginError, Session, TermStore, negate } from '@dpllt/core';

const propositions = [0, 1, 2, 3, 4].map((i) => new Operator(`p${i}`, { range: BOOL }));
const f = new Operator('f', { domain: [BOOL], range: BOOL });
const foreign = new TermStore();

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...propositions).map((p) => foreign.apply(p)),
    tie('formula').map((a) => foreign.not(a)),
    tie('formula').map((a) => foreign.apply(f, [a])),
    fc.array(tie('formula'), { maxLength: 3 }).map((args) => foreign.and(args)),
    fc.array(tie('formula'), { minLength: 1, maxLength: 3 }).map((args) => foreign.or(args)),
    fc.array(tie('formula'), { minLength: 2, maxLength: 3 }).map((args) => foreign.distinct(args)),
    fc.tuple(tie('formula'), tie('formula')).map(([a, b]) => foreign.eq(a, b)),
    fc.tuple(tie('formula'), tie('formula'), tie('formula')).map(([a, b, c]) => foreign.ite(a, b, c)),
  ),
}));

function isSatisfiable(formulas) {
  for (let bits = 0; bits < 128; bits++) {
    const model = new Model();
    propositions.forEach((p, i) => model.set(p, [], ((bits >> i) & 1) === 1));
    model.set(f, [false], (bits & 32) !== 0);
    model.set(f, [true], (bits & 64) !== 0);
    if (formulas.every((each) => model.evaluate(each))) return true;
  }
  return false;
}

const command = fc.oneof(
  { weight: 3, arbitrary: fc.record({ assert: formula, isNamed: fc.boolean() }) },
  { weight: 2, arbitrary: fc.record({ assume: fc.array(formula, { maxLength: 2 }) }) },
  fc.constantFrom({ push: true }, { pop: true }),
);

/** A theory that claims every atom and accepts everything, with some methods replaced. */
const plugin = (methods) => ({
  name: 'toy',
  create: (host) => ({
    claim: () => true,
    assert() {},
    check() {},
    checkpoint() {},
    backtrack() {},
    solution: () => new Map(),
    ...methods(host),
  }),
});

function sessionWith(methods, options = {}) {
  const session = new Session({ plugins: [plugin(methods)], keepPropositions: true, ...options });
  const [p, q] = propositions.map((each) => session.terms.apply(each));
  session.assert(session.terms.or([p, q]));
  return { session, p, q };
}

describe('a session', () => {
  it.each([true, false])('agrees with brute force on answers, models and cores (simplify: %s)', (simplify) => {
    const agrees = (commands) => {
      const session = new Session({ plugins: [], simplify });
      const scopes = [[]];
      for (const step of commands) {
        if (step.push) {
          session.push();
          scopes.push([]);
        } else if (step.pop && session.depth > 0) {
          session.pop();
          scopes.pop();
        } else if (step.assert) {
          session.assert(step.assert, step.isNamed ? step : undefined);
          scopes.at(-1).push(step);
        } else if (step.assume) {
          const all = [...scopes.flat().map((each) => each.assert), ...step.assume];
          const outcome = session.check(step.assume);
          expect(outcome.status).toBe(isSatisfiable(all) ? 'sat' : 'unsat');
          if (outcome.status === 'sat') {
            expect(all.every((each) => outcome.model.evaluate(each))).toBe(true);
            continue;
          }
          const kept = scopes.flat().filter((each) => !each.isNamed || outcome.labels.includes(each));
          const assumed = outcome.assumptions.map((position) => step.assume[position]);
          expect(isSatisfiable([...kept.map((each) => each.assert), ...assumed])).toBe(false);
        }
      }
    };
    fc.assert(fc.property(fc.array(command, { minLength: 8, maxLength: 20 }), agrees), { seed: 2, numRuns: 300 });
  });

  it('solves formulas nested 200,000 deep', () => {
    const session = new Session({ plugins: [] });
    const { terms } = session;
    let nested = terms.fresh('p', BOOL);
    for (let i = 0; i < 200_000; i++) {
      const args = [terms.fresh('p', BOOL), nested];
      nested = i % 50 === 0 ? terms.or(args) : terms.and(args);
    }
    session.assert(nested);
    expect(session.check().status).toBe('sat');
  });

  it('frees what pop drops, whether or not it was checked', () => {
    for (const isChecked of [true, false]) {
      const { session, p } = sessionWith(() => ({}));
      for (let round = 0; round < 3000; round++) {
        session.push();
        session.assert(session.terms.eq(p, session.terms.fresh('q', BOOL)));
        if (isChecked) expect(session.check().status).toBe('sat');
        session.pop();
      }
      expect(session.terms.size).toBeLessThan(1500);
    }
  });

  it('stops at a step limit, and then goes on', () => {
    const { session } = sessionWith(() => ({}));
    expect(session.check([], { maxSteps: 1 })).toEqual({ status: 'unknown', reason: 'step limit' });
    expect(session.check().status).toBe('sat');
  });

  it('starts afresh after a pass that kept only satisfiability', () => {
    const p = foreign.apply(propositions[0]);
    const assumesP = {
      ...plugin(() => ({})),
      *preprocess(batch) {
        yield;
        if (batch.isWhole) batch.define(batch.terms.adopt(p), batch.terms.true);
      },
    };
    const session = new Session({ plugins: [assumesP] });
    session.assert(foreign.or([p, foreign.apply(propositions[1])]));
    expect(session.check().model.evaluate(p)).toBe(true);
    expect(session.check([foreign.not(p)]).model.evaluate(p)).toBe(false);
  });

  it('falls back to general solvers when one is outgrown', () => {
    const narrow = plugin(() => ({
      claim() {
        throw new Outgrown();
      },
    }));
    const chooseStrategy = (_, mustBeGeneral) => ({ theories: mustBeGeneral ? [] : [narrow] });
    expect(sessionWith(() => ({}), { chooseStrategy }).session.check().status).toBe('sat');
  });
});

describe('a theory', () => {
  it('may add unit and empty lemmas', () => {
    const { session, p, q } = sessionWith((host) => ({
      claim(atom, literal) {
        if (atom.operator === propositions[1]) host.addLemma([negate(literal)]);
        if (atom.operator === propositions[2]) host.addLemma([]);
        return false;
      },
    }));
    const { model } = session.check();
    expect([model.evaluate(p), model.evaluate(q)]).toEqual([true, false]);
    expect(session.check([session.terms.apply(propositions[2])]).status).toBe('unsat');
  });

  it('may give up', () => {
    const { session } = sessionWith((host) => ({ finalCheck: () => host.giveUp('too hard') }));
    expect(session.check()).toEqual({ status: 'unknown', reason: 'too hard' });
  });

  it('is named when its final check makes no progress', () => {
    const { session } = sessionWith((host) => ({ finalCheck: () => host.addLemma([0, 1]) }));
    expect(() => session.check()).toThrow(/theory 'toy': finalCheck\(\) makes no progress/);
  });

  it('is named when its core holds a literal that is not true', () => {
    const { session } = sessionWith(() => ({ assert: (literal) => [negate(literal)] }));
    expect(() => session.check()).toThrow(/theory 'toy': its core holds .*p\d.*, which is not true/);
  });

  it('leaves the session usable when it throws', () => {
    let isBroken = true;
    const { session } = sessionWith(() => ({
      assert() {
        if (isBroken) throw new Error('oops');
      },
    }));
    expect(() => session.check()).toThrow(new PluginError('toy', 'assert() threw: oops'));
    isBroken = false;
    expect(session.check().status).toBe('sat');
  });
});
