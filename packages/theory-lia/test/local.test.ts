import { describe, expect, it } from 'vitest';
import { BOOL, Budget, Model, Rational, TermStore, finish } from '@dpllt/core';
import { INT, atMost, below } from '@dpllt/theory-arith';
import { createSession } from '../../solver/src/strategy.js';
import { LANES } from '../src/solver/local/circuit.js';
import { Compiler } from '../src/solver/local/compile.js';
import { guessDefinitions } from '../src/solver/local/definitions.js';
import { source } from './problems.js';

/** Clauses that describe 240 sums and maxima of six inputs, and the values that they take for some hidden inputs. */
function computation(seed, terms) {
  const material = source(seed, terms);
  const { integer, pick, times, sumOf } = material;
  const isOff = terms.fresh('off', BOOL);
  const inputs = times(6, () => terms.fresh('input', INT));
  const hidden = new Map(inputs.map((input) => [input, integer(0, 3)]));
  const clauses = [];
  const define = (value, ...disjuncts) => {
    const result = terms.fresh('result', INT);
    hidden.set(result, value);
    clauses.push(...disjuncts.map((of) => terms.or([isOff, ...of(result)])));
    return result;
  };
  const add = (a, b) => define(hidden.get(a) + hidden.get(b), (x) => [terms.eq(x, sumOf([a, b], [1, 1]))]);
  const max = (a, b) =>
    define(
      Math.max(hidden.get(a), hidden.get(b)),
      (x) => [terms.eq(x, a), terms.eq(x, b)],
      (x) => [atMost(a, x, terms)],
      (x) => [atMost(b, x, terms)],
    );
  const results = times(20, () => {
    let last = add(...inputs.slice(integer(0, 4)));
    times(4, () => (last = max(add(last, pick(inputs)), add(...inputs.slice(integer(0, 4))))));
    return last;
  });
  return { ...material, isOff, inputs, hidden, clauses, results };
}

describe('a circuit', () => {
  it('finds no violation exactly where a formula holds, in every lane', () => {
    const counts = [0, 0];
    for (let seed = 0; seed < 40; seed++) {
      const terms = new TermStore();
      const { integer, pick, times, randomSum, compare } = source(seed, terms);
      const leaves = times(3, () => terms.fresh('x', INT));
      const formulas = [terms.fresh('p', BOOL)];
      const sum = () => randomSum([pick(leaves), pick(leaves), leaves[0]], 3);
      for (let round = 0; round < 4; round++) {
        const [a, b, c] = [compare(sum()), pick(formulas), terms.not(pick(formulas))];
        leaves.push(terms.ite(b, sum(), sum()));
        formulas.push(a, terms.eq(a, b), terms.ite(a, b, c), terms.or([terms.and([a, b]), terms.and([a, c])]));
        formulas.push(terms.distinct(times(3, sum)));
      }
      const compiler = new Compiler(new Map(), new Map());
      finish(compiler.compile(formulas, new Budget()));
      const rows = formulas.map((formula) => compiler.violationOf(formula));
      const run = compiler.circuit.start();
      const models = times(LANES, (lane) => {
        const model = new Model();
        for (const { unknown, isWire, place } of compiler.inputs) {
          const value = isWire ? integer(0, 1) : integer(-3, 2);
          if (isWire) run.setWire(place, lane, value);
          else run.setRow(place, lane, value);
          model.set(unknown.operator, [], isWire ? value === 1 : Rational.of(value));
        }
        return model;
      });
      run.evaluate();
      const truths = formulas.map((formula) => models.map((model) => model.evaluate(formula)));
      const digitsOf = (row) => run.digits.subarray(row, row + compiler.circuit.digitCount(row));
      const isZero = (row, lane) => digitsOf(row).every((word) => ((word >> lane) & 1) === 0);
      expect(rows.map((row) => times(LANES, (lane) => isZero(row, lane)))).toEqual(truths);
      for (const truth of truths.flat()) counts[Number(truth)]++;
    }
    expect(Math.min(...counts)).toBeGreaterThan(1000);
  });
});

describe('local search', () => {
  it('recovers sums and maxima from their clauses', () => {
    const terms = new TermStore();
    const { clauses, inputs, hidden } = computation(0, terms);
    const { values, served } = finish(guessDefinitions({ assertions: clauses, terms, budget: new Budget() }));
    expect(served.size).toBe(clauses.length);
    const model = new Model();
    for (const input of inputs) model.set(input.operator, [], Rational.of(hidden.get(input)));
    for (const [unknown, value] of values) model.define(unknown, value);
    expect([...hidden.keys()].map((unknown) => model.evaluate(unknown).toNumber())).toEqual([...hidden.values()]);
  });

  it('finds inputs that give the wanted results, without a pivot', () => {
    for (let seed = 0; seed < 5; seed++) {
      const session = createSession();
      const { terms, number, isBetween, isOff, clauses, results, hidden } = computation(seed, session.terms);
      const goals = results.flatMap((result) => isBetween(result, hidden.get(result), hidden.get(result) + 1));
      const formulas = [...clauses, ...goals, terms.or([terms.not(isOff), below(results[0], number(0), terms)])];
      for (const formula of formulas) session.assert(formula);
      const { model } = session.check();
      expect(formulas.map((formula) => model.evaluate(formula))).not.toContain(false);
      expect(session.statistics().pivots ?? 0).toBe(0);
    }
  });

  it('makes a goal of a definition that its values do not satisfy', () => {
    const session = createSession();
    const { terms, number, sumOf, isOff, clauses, inputs, results } = computation(0, session.terms);
    const isDefined = terms.eq(
      terms.fresh('last', INT),
      sumOf(
        results,
        results.map(() => 1),
      ),
    );
    const demanding = terms.or([isOff, terms.and([isDefined, atMost(number(5), inputs[0], terms)])]);
    const formulas = [...clauses, demanding, terms.or([terms.not(isOff), below(number(9), inputs[1], terms)])];
    for (const formula of formulas) session.assert(formula);
    const { model } = session.check();
    expect(model.evaluate(inputs[0]).toNumber()).toBe(5);
    expect(session.statistics().pivots ?? 0).toBe(0);
  });

  it("does not choose a proposition that a user's theory constrains", () => {
    const create = (host) => ({
      claim(atom, literal) {
        if (atom === isOff) host.addLemma([literal]);
        return atom === isOff;
      },
      assert() {},
      check() {},
      checkpoint() {},
      backtrack() {},
      solution: () => new Map(),
    });
    const session = createSession({ theories: [{ name: 'off', create }] });
    const { terms, number, isOff, clauses, inputs } = computation(0, session.terms);
    for (const clause of [...clauses, terms.implies(isOff, below(number(9), inputs[0], terms))]) session.assert(clause);
    expect(session.check().model.evaluate(isOff)).toBe(true);
  });

  it('leaves a problem without a model to the search', () => {
    const session = createSession();
    const { terms, isOff, clauses, results } = computation(0, session.terms);
    const cycle = [0, 1, 2].map((i) => below(results[i], results[(i + 1) % 3], terms));
    for (const formula of [...clauses, ...cycle, terms.not(isOff)]) session.assert(formula);
    expect(session.check().status).toBe('unsat');
  });
});
