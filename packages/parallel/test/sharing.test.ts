import { finish } from '@dpllt/core';
import { Random } from '@dpllt/sat';
import { sessionMaker } from '@dpllt/solver/replicas';
import { ON_DEMAND } from '@dpllt/solver/theories';
import { expect, test } from 'vitest';
import { Replica } from '../src/replica.js';
import { FormulaTrader } from '../src/sharing/traders.js';
import { pose } from '../src/statement.js';

const RUNS = Number(process.env.SESSIONS ?? 3);
const SEED = Number(process.env.SEED ?? 0);
const LIMITS = { maxSteps: 20_000 };
const create = sessionMaker();

/** For each kind of problem: the sort of its unknowns, further declarations, and an atom over three unknowns and a number. */
const KINDS = {
  equality: [
    'U',
    '(declare-sort U 0) (declare-fun f (U) U)',
    (a, b, c, k) => (k % 2 ? `(= ${a} ${b})` : `(= (f ${a}) ${c})`),
  ],
  differences: ['Int', '', (a, b, c, k) => `(<= (- ${a} ${b}) (- ${k} 3))`],
  reals: ['Real', '', (a, b, c, k) => `(< (+ ${a} (* 2 ${b})) (ite (< ${c} 0) ${k} ${c}))`],
  integers: ['Int', '', (a, b, c, k) => (k % 2 ? `(= (mod ${a} 3) (- ${b} ${c}))` : `(<= (+ ${a} (* 2 ${b})) ${k})`)],
  domains: [
    'Int',
    '',
    (a, b, c, k) => (k % 2 ? `(distinct ${a} ${b} ${c})` : `(<= (+ ${a} ${b}) (+ ${c} ${k}))`),
    (x) => `(<= 0 ${x} 4)`,
  ],
  arrays: [
    'Int',
    '(declare-const m (Array Int Int))',
    (a, b, c, k) => `(= (select (store m ${a} ${k % 2}) ${b}) ${c})`,
  ],
  products: [
    'Int',
    '',
    (a, b, c, k) => (k % 3 ? `(<= (+ ${a} ${k}) ${b})` : `(< (* ${a} ${b}) ${c})`),
    (x) => `(<= (- 9) ${x} 9)`,
  ],
  datatypes: [
    'L',
    '(declare-datatype L ((nil) (cons (head Bool) (tail L))))',
    (a, b, c, k) => (k % 2 ? `(= ${a} (cons (head ${c}) ${b}))` : `(= (tail ${a}) ${b})`),
  ],
  strings: [
    'String',
    '',
    (a, b, c, k) => [`(= ${a} ${b})`, `(< (str.len ${a}) (str.len ${c}))`, `(str.prefixof "a" ${a})`][k % 3],
  ],
  'bit-vectors': ['(_ BitVec 5)', '', (a, b, c, k) => `(bvult (${k % 2 ? 'bvmul' : 'bvadd'} ${a} ${b}) ${c})`],
};

/** For each of `ON_DEMAND`: what shows that a problem needs it. */
const MARKS = [/BitVec/, /datatype/, /String/, /\(\* x/];

function randomProblem([sort, preamble, atomOf, range], random) {
  const names = Array.from({ length: 7 }, (_, i) => `x${i}`);
  const pick = (list) => list[random.below(list.length)];
  const atoms = Array.from({ length: 40 }, () => atomOf(pick(names), pick(names), pick(names), random.below(6)));
  const literal = () => (random.below(2) ? pick(atoms) : `(not ${pick(atoms)})`);
  const clauses = Array.from({ length: 85 }, () => `(or ${literal()} ${literal()} ${literal()})`);
  const declarations = names.map((name) => `(declare-const ${name} ${sort})`);
  const assertions = [...(range ? names.map(range) : []), ...clauses].map((formula) => `(assert ${formula})`);
  const script = [preamble, ...declarations, ...assertions].join('\n');
  return { script, theories: ON_DEMAND.filter((_, i) => MARKS[i].test(script)).map(({ name }) => name) };
}

const replicaOf = (problem, seed) => Replica.of(problem, create(problem.theories, { seed })).assertAll();

const statusOf = ({ session }, onSearch) => finish(session.checking([], { ...LIMITS, onSearch }, 'step')).status;

/** A search that has been set up, and has taken a packet. `adopted` has the clauses that it took, as formulas. */
function receiving(replica, trader, packet) {
  const adopted = [];
  const onSearch = (search) => {
    const adopt = search.sat.adopt.bind(search.sat);
    search.sat.adopt = (literals, glue) => (adopted.push(literals.map(search.formulaOf)), adopt(literals, glue));
    trader.follow(search);
    if (packet) trader.accept(packet, 1);
  };
  return { adopted, status: statusOf(replica, onSearch) };
}

test.each(Object.keys(KINDS))('clauses about %s cross between solvers, and follow from the problem', (kind) => {
  let crossed = 0;
  for (let run = 0; run < RUNS; run++) {
    const original = replicaOf(randomProblem(KINDS[kind], new Random(1000 * SEED + run + 1)), 0);
    const { statement, problem } = pose(original.session, []);
    const sender = new FormulaTrader(statement.wording.symbols, 'caller', 2);
    const status = statusOf(original, (search) => sender.follow(search));
    const replica = replicaOf(problem, 1);
    const { adopted, status: other } = receiving(
      replica,
      new FormulaTrader(replica.wording.symbols, 'worker', 2),
      sender.offer(),
    );
    expect([status, other].toSorted()).not.toEqual(['sat', 'unsat']);
    crossed += adopted.length;
    const judge = replica.session.spawn();
    for (const formula of replica.formulas) judge.assert(formula);
    for (const clause of adopted.slice(-5)) {
      expect(
        judge.check(
          clause.map((formula) => judge.terms.not(formula)),
          LIMITS,
        ).status,
      ).not.toBe('sat');
    }
  }
  expect(crossed).toBeGreaterThan(0);
});

/** A search of p, q and r that never runs, and notes the clauses that it is given. */
function stage(role) {
  const script = '(declare-const p Bool) (declare-const q Bool) (assert p) (assert q)';
  const replica = replicaOf({ script, theories: [] }, 0);
  const formulas = [...replica.formulas, replica.session.terms.fresh('guard', replica.formulas[0].sort)];
  const trader = new FormulaTrader(replica.wording.symbols, role, 2);
  const start = (facts = {}) => {
    const sat = { variableCount: 3, adopted: [], adopt: (literals) => sat.adopted.push([...literals]) };
    trader.follow({
      sat,
      premises: [],
      wantsCore: false,
      isCommitted: false,
      formulaOf: (l) => formulas[l >> 1],
      ...facts,
    });
    const learn = (...items) => sat.onLearn?.({ items, size: items.length }, 1);
    return { adopted: sat.adopted, learn };
  };
  return { trader, start };
}

test("a scope's guard stays on the caller's side, and a clause with any other made-up symbol stays at home", () => {
  const [caller, worker] = [stage('caller'), stage('worker')];
  const [ours, theirs] = [caller.start({ premises: [4] }), worker.start({ premises: [4] })];
  ours.learn(0, 5);
  worker.trader.accept(caller.trader.offer(), 0);
  theirs.learn(1, 3);
  theirs.learn(2, 5);
  caller.trader.accept(worker.trader.offer(), 1);
  expect([theirs.adopted, ours.adopted]).toEqual([[[0]], [[1, 3, 5]]]);
});

test.each([
  ['wants a core', [{ wantsCore: true }]],
  ['comes after a committed one', [{ isCommitted: true }, {}]],
])("a caller's search that %s takes no clause", (_, searches) => {
  const [caller, worker] = [stage('caller'), stage('worker')];
  const ours = searches.map(caller.start).at(-1);
  worker.start().learn(0);
  caller.trader.accept(worker.trader.offer(), 1);
  expect(ours.adopted).toEqual([]);
});

test('a model of the simplified problem comes back as one of the original, with its datatypes and partial symbols', () => {
  const script = `(declare-datatype L ((nil) (cons (head Int) (tail L)))) (declare-const l L) (declare-const n Int)
    (declare-const m Int) (assert (= n (+ m 1))) (assert (< 4 n 6)) (assert (distinct l nil (tail l)))
    (assert (< (div n 0) (head nil) (head l)))`;
  const { session } = replicaOf({ script, theories: ['datatypes'] }, 0);
  let posed;
  session.check([], { onSearch: (search) => (posed ??= pose(session, [], { search })) });
  expect(posed.problem.script).not.toMatch(/declare-fun n [^]*declare-fun m |declare-fun m [^]*declare-fun n /);
  const replica = replicaOf(posed.problem, 1);
  const model = posed.statement.verified(replica.verdictOf(replica.session.check()).model, false);
  expect(session.assertions.map((formula) => model.evaluate(formula))).toEqual([true, true, true, true]);
});
