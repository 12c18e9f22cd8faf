import { runScript } from 'dpllt';
import { split } from 'dpllt/cluster';
import { afterEach, expect, test, vi } from 'vitest';
import { CubeTree } from '../src/cubes/tree.js';
import { Foreman } from '../src/foreman.js';
import { crowded, randomClauses, scriptOf } from './scripts.js';

afterEach(() => vi.restoreAllMocks());

test('a cube falls with its last part, and not before', () => {
  const tree = new CubeTree();
  expect(tree.grow()).toEqual([]);
  tree.propose(tree.root, ['p']);
  const [yes, no] = tree.grow();
  tree.propose(no, ['q', 'r']);
  const [last, ...others] = tree.grow();
  expect(last.cube).toEqual([
    ['p', false],
    ['q', true],
    ['r', true],
  ]);
  for (const node of [yes, ...others]) expect(tree.refute(node)).toEqual([node]);
  expect([tree.root.isRefuted, tree.refutedShare, tree.refute(yes)]).toEqual([false, 7 / 8, []]);
  expect(tree.refute(last)).toEqual([tree.root, no, last]);
});

test('a race that stalls goes on as cubes, and the cube of a failed worker is never taken as refuted', () => {
  const sent = [];
  const crew = { size: 2, send: (number, { node }) => sent.push([number, node]), broadcast() {} };
  const foreman = new Foreman({}, { offer() {} }, (verdict) => verdict.status);
  const refute = (node, from) => foreman.receive({ kind: 'verdict', node, verdict: { status: 'unsat' } }, from, crew);
  foreman.receive({ kind: 'atoms', node: 0, atoms: ['p', 'q'] }, 1, crew);
  foreman.attend(crew);
  expect(sent).toEqual([]);
  vi.spyOn(performance, 'now').mockReturnValue(Infinity);
  foreman.attend(crew);
  foreman.receive({ kind: 'failure', reason: 'out of memory' }, 2, crew);
  for (const node of [1, 3, 4]) {
    expect(refute(node, 1)).toBeUndefined();
    foreman.attend(crew);
  }
  expect(sent).toEqual([
    [1, 1],
    [2, 2],
    [1, 3],
    [1, 4],
    [1, 0],
  ]);
  expect(refute(0, 1)).toBe('unsat');
});

const answersOf = (parts) => parts.map((part) => runScript(part).trim());

test('a problem is satisfiable exactly if one of its parts is', () => {
  const seen = new Set();
  for (let seed = 0; seed < 24; seed++) {
    const script = `${scriptOf(randomClauses(30, seed))}(check-sat)`;
    const answers = answersOf(split(script, 1 + (seed % 7)));
    expect(answers).toHaveLength(1 + (seed % 7));
    expect(answers.includes('sat') ? 'sat\n' : `${[...new Set(answers)]}\n`).toBe(runScript(script));
    seen.add(runScript(script));
  }
  expect(seen.size).toBe(2);
});

test('a problem that takes a search is split where that is busy', () => {
  const parts = split(`${crowded(8, 7)}(check-sat)`, 3);
  expect(new Set(parts).size).toBe(3);
  expect(answersOf(parts)).toEqual(['unsat', 'unsat', 'unsat']);
});

test('the only model is in just one part, with scopes, assumptions and a theory that is taken up', () => {
  const script = `(set-info :status sat) (declare-const |a b| (_ BitVec 8)) (declare-const p Bool)
    (push) (assert false) (pop) (assert (or (not p) (= (bvmul |a b| #x03) #x01))) (check-sat-assuming (p)) (get-model)`;
  const parts = split(script, 9);
  const replies = parts
    .map((part) => runScript(`${part}(get-value (|a b|))`))
    .filter((reply) => reply.startsWith('sat'));
  expect(replies).toEqual(['sat\n((|a b| #xab))\n']);
  expect(parts.join('')).not.toContain(':status');
});

test.each([
  ['(check-sat)\n(check-sat)', 'line 2 column 1: a script with a second check'],
  ['(declare-const x Int) (minimize x) (check-sat)', 'objectives cannot be split'],
  ['(assert y) (check-sat)', 'line 1 column 9: unknown'],
])('%j is not split', (script, message) => {
  expect(() => split(script, 2)).toThrow(message);
});
