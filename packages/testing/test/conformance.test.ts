import { describe, expect, it } from 'vitest';
import { Solver } from 'dpllt';
import { BOOL, EQ, INT, LE, Operator, Rational, Trail, isNegated, negate } from 'dpllt/plugin';
import { ConformanceError, checkConformance } from 'dpllt/testing';
import partialOrder, { BEFORE, TASK } from '../../../examples/plugins/partial-order.js';
import weekdays, { DAY, DAY_NUMBER, WEEKEND } from '../../../examples/plugins/weekdays.js';
import { createSession } from '../../solver/src/strategy.js';

// A toy theory: of the lamps that share a circuit, at most one is on.
const LAMPS = [0, 0, 0, 1, 1, 1].map((circuit, i) => new Operator(`lamp${circuit}.${i}`, { range: BOOL }));
const circuitOf = (atom) => atom.operator.name[4];

function lamps(fault) {
  const create = (host) => {
    const trail = new Trail();
    const lit = fault === 'keeps what was retracted' ? new Trail().list() : trail.list();
    const circuits = new Map();
    const rivalsOf = (literal) =>
      [...lit].filter((other) => other !== literal && circuits.get(other) === circuits.get(literal));
    let [forgotten, latest] = [0, undefined];
    return {
      claim: (atom, literal) => LAMPS.includes(atom.operator) && circuits.set(literal, circuitOf(atom)).has(literal),
      assert(literal) {
        latest = literal;
        if (isNegated(literal)) return;
        if (fault === 'throws' && lit.length === 1) throw new Error('oops');
        lit.push(literal);
        const others = [...circuits.keys()].filter(
          (other) => other !== literal && circuits.get(other) === circuits.get(literal),
        );
        if (fault === 'adds a false lemma' && others.length > 0) host.addLemma([negate(literal), others[0]]);
        if (fault?.startsWith('explains')) for (const other of others) host.propagate(negate(other));
      },
      explain: (literal) => (fault === 'explains too little' ? [] : [rivalsOf(negate(literal))[0], latest]),
      check() {
        const live = [...lit].slice(forgotten);
        for (const literal of live) {
          const rival = rivalsOf(literal).find((other) => live.includes(other));
          if (rival === undefined || fault === 'misses conflicts') continue;
          if (fault === 'returns no array') return new Set([literal, rival]);
          return fault === 'drops a literal' ? [literal] : [literal, rival];
        }
      },
      checkpoint: () => trail.checkpoint(),
      backtrack(token) {
        trail.backtrack(token);
        if (fault === 'forgets too much') forgotten = lit.length;
      },
      solution: () => new Map(),
    };
  };
  return { name: 'lamps', operators: LAMPS, create };
}

const lampOptions = {
  atom: ({ terms, pick }) => terms.apply(pick(LAMPS)),
  oracle(literals) {
    const on = [...new Set(literals.filter(({ holds }) => holds).map(({ atom }) => atom))];
    const isConsistent = literals.every(({ atom, holds }) => holds || !on.includes(atom));
    return isConsistent && new Set(on.map(circuitOf)).size === on.length;
  },
};

function failureOf(plugin, options) {
  try {
    checkConformance(plugin, options);
  } catch (error) {
    expect(error).toBeInstanceOf(ConformanceError);
    return error;
  }
  expect.unreachable('the broken plugin passed');
}

const taskAtom = ({ terms, pick, constant }) => {
  const task = () => constant(pick(['a', 'b', 'c', 'd']), TASK);
  return terms.apply(pick([BEFORE, BEFORE, EQ]), [task(), task()]);
};

describe('the conformance kit', () => {
  it('passes a correct plugin, and says how much it saw', () => {
    const report = checkConformance(lamps(), { ...lampOptions, runs: 30 });
    expect(report.conflicts).toBeGreaterThan(10);
    expect(report.solutions).toBeGreaterThan(10);
  });

  it.each([
    ['keeps what was retracted', 'cores are subsets'],
    ['drops a literal', 'cores are unsatisfiable'],
    ['forgets too much', 'backtracking restores'],
    ['explains with later literals', 'explanations precede'],
    ['explains too little', 'explanations imply'],
    ['adds a false lemma', 'lemmas are valid'],
    ['misses conflicts', 'answers are right'],
    ['returns no array', 'results are well formed'],
    ['throws', undefined],
  ])('fails a plugin that %s', (fault, law) => {
    const failure = failureOf(lamps(fault), lampOptions);
    expect(failure.law).toBe(law);
    expect(failure.replay.length).toBeLessThanOrEqual(9);
  });

  it('fails a plugin whose solution does not satisfy the literals', () => {
    const create = (host) => Object.assign(partialOrder.create(host), { solution: () => new Map() });
    expect(failureOf({ ...partialOrder, create }, { atom: taskAtom }).law).toBe('solutions satisfy');
  });

  it('passes values that are mere labels, and says that they do not read back', () => {
    const { unchecked } = checkConformance(partialOrder, { atom: taskAtom, runs: 2 });
    expect(unchecked).toContain('scripts with values of Task, whose text does not read back');
  });

  it('keeps atoms that are folded to a value from the oracle', () => {
    const atom = (source) => source.pick([source.terms.true, lampOptions.atom(source)]);
    const oracle = (literals) => {
      expect(literals.filter(({ atom }) => !LAMPS.includes(atom.operator))).toEqual([]);
      return lampOptions.oracle(literals);
    };
    expect(checkConformance(lamps(), { atom, oracle, runs: 5 }).solutions).toBeGreaterThan(0);
    expect(() => checkConformance(lamps(), { atom: ({ terms }) => terms.false })).toThrow('only true and false');
  });

  it('finds a satisfiable core without an oracle, and prints a replay', () => {
    const { message } = failureOf(lamps('drops a literal'), { atom: lampOptions.atom });
    expect(message).toMatch(
      /check\(\) returned the core \{lamp.*\nreplay \(seed 1\):\n {2}assert lamp.*\n {2}assert lamp.*\n {2}check$/,
    );
  });
});

describe('debug mode', () => {
  it('names the plugin, the call and the literals during a real solve', () => {
    const session = createSession({ theories: [lamps('drops a literal')], debug: true });
    for (const lamp of LAMPS.slice(0, 2)) session.assert(session.terms.apply(lamp));
    expect(() => session.check()).toThrow("theory 'lamps': check() returned the core {lamp0.0}, which is satisfiable");
  });
});

/** The weekdays, with some methods replaced. */
function weekdaysWith(methodsFor) {
  const create = (host) => {
    const theory = weekdays.create(host);
    return Object.assign(theory, methodsFor(Object.getPrototypeOf(theory), host));
  };
  return { ...weekdays, create };
}

describe('a fault in a plugin with a sort', () => {
  function solve(plugin, debug, formulaFor = (terms, day) => terms.apply(WEEKEND, [day])) {
    const session = createSession({ theories: [plugin], debug });
    const { terms } = session;
    return session.check([formulaFor(terms, terms.apply(new Operator('a', { range: DAY })))]);
  }

  it('is blamed on that plugin, with the values, when the model is wrong', () => {
    const plugin = weekdaysWith(() => ({ solution: () => new Map() }));
    expect(() => solve(plugin, true)).toThrow(/^theory 'weekdays': the model does not satisfy .*, where a is mon/);
  });

  it('shows where the search and evaluate disagree', () => {
    const plugin = weekdaysWith((original) => ({
      register(term) {
        if (term.sort === DAY) original.register.call(this, term);
      },
    }));
    const isEighth = (terms, day) => terms.eq(terms.apply(DAY_NUMBER, [day]), terms.value(Rational.from(8), INT));
    expect(() => solve(plugin, true, isEighth)).toThrow(
      /'weekdays'.*\(day-number a\) is \d \(but the search took it for 8\)/,
    );
  });

  it('is named when its symbols come from another copy of the package', () => {
    for (const part of [{ sorts: [{ ...DAY }] }, { operators: [{ ...WEEKEND }] }]) {
      expect(() => new Solver({ theories: [{ ...weekdays, ...part }] })).toThrow('of the copy of dpllt that runs it');
    }
  });

  it('says so when the sort is not listed', () => {
    const f = new Operator('f', { domain: [DAY], range: DAY });
    const formulaFor = (terms, day) => terms.apply(WEEKEND, [terms.apply(f, [day])]);
    expect(() => solve({ ...weekdays, sorts: [] }, true, formulaFor)).toThrow('no value, as no plugin lists Day');
  });

  it('is found by evaluation when every copy of the theory invents the same conflict', () => {
    const plugin = weekdaysWith((_, host) => ({
      assert: (literal) => (host.formulaOf(literal).operator === WEEKEND ? [literal] : undefined),
    }));
    expect(() => solve(plugin, true)).toThrow('returned the core {(weekend a)}, which is satisfiable');
  });

  it.each([true, 1, new Set([0])])('is not taken for unsat, even without debug, when assert returns %s', (result) => {
    const plugin = weekdaysWith(() => ({ assert: () => result }));
    expect(() => solve(plugin, false)).toThrow('not an array of literals');
  });

  it.each([3, 3n, 'mon', { index: 3 }])('is named when %s is given for a value', (value) => {
    const constant = new Operator('constant', { range: DAY, evaluate: () => value });
    expect(() => solve(weekdays, false, (terms) => terms.value(value, INT))).toThrow('is no value of sort Int');
    expect(() => solve(weekdays, false, (terms) => terms.apply(constant))).toThrow('is no value of sort Day');
  });

  it('is named, even without debug, when a method is missing', () => {
    const plugin = weekdaysWith(() => ({ backtrack: undefined }));
    expect(() => solve(plugin, false)).toThrow('create() returned a theory without backtrack()');
  });
});

describe('a theory that reads bounds', () => {
  const SMALL = new Operator('small', { domain: [INT], range: BOOL, evaluate: ([number]) => number.sign() < 0 });
  const atom = ({ terms, pick, constant, integer }) => {
    const x = constant('x', INT);
    return pick([terms.apply(SMALL, [x]), terms.apply(LE, [terms.value(Rational.from(integer(-1, 1)), INT), x])]);
  };

  /** Finds some conflicts early, and leaves the rest to a lemma. */
  function reading(reasonOf, told = []) {
    const create = (host) => {
      const watched = new Map();
      return {
        claim(atom, literal) {
          if (atom.operator !== SMALL) return false;
          watched.set(
            literal,
            host.watchBounds(atom.args[0], () => told.push(atom)),
          );
          const isNatural = host.terms.apply(LE, [host.terms.value(Rational.ZERO, INT), atom.args[0]]);
          host.addLemma([literal, host.literalOf(isNatural)]);
          return true;
        },
        assert(literal) {
          const lower = watched.get(literal)?.lower();
          return lower?.value.sign() >= 0 ? [literal, ...reasonOf(lower)] : undefined;
        },
        finalCheck() {
          for (const [literal] of watched) {
            const isNatural = host.terms.apply(LE, [
              host.terms.value(Rational.ZERO, INT),
              host.formulaOf(literal).args[0],
            ]);
            const natural = host.literalOf(isNatural);
            if (host.truthOf(literal) && host.truthOf(natural)) host.addLemma([negate(literal), negate(natural)]);
          }
        },
        check() {},
        checkpoint() {},
        backtrack() {},
        solution: () => new Map(),
      };
    };
    return { name: 'small', operators: [SMALL], create };
  }

  it('is told of them, and may have their reasons in a core', () => {
    const told = [];
    const report = checkConformance(
      reading(({ reason }) => reason, told),
      { atom, runs: 5 },
    );
    expect(report.unchecked).toEqual([expect.stringContaining('take on trust')]);
    expect(told.length).toBeGreaterThan(5);
  });

  it('fails on the bench if it leaves a reason out', () => {
    const { law, replay } = failureOf(
      reading(() => []),
      { atom },
    );
    expect(law).toBe('cores are unsatisfiable');
    expect(replay.at(-1)).toBe('assert (small x)');
  });
});
