import { readFileSync, readdirSync } from 'node:fs';
import { Rational, runScript } from 'dpllt';
import { expect, it } from 'vitest';
import { stateAfter } from '../src/page/search-state.js';
import { Recording } from '../src/worker/steps.js';

function record(script) {
  const recording = new Recording();
  const replies = runScript(script, {
    simplify: false,
    trace: (event) => recording.addEvent(event),
    onAnswer: (answer) => recording.addAnswer(answer),
  });
  return { replies, steps: recording.steps };
}

const picturesFor = (facts) =>
  record(
    `(declare-const x Real) (declare-const y Real) (declare-const z Real) (assert (and ${facts})) (check-sat)`,
  ).steps.flatMap(({ picture }) => picture ?? []);

it.each(readdirSync('examples').filter((file) => file.endsWith('.smt2')))('records the search of %s', (file) => {
  const script = readFileSync(`examples/${file}`, 'utf8');
  const { replies, steps } = record(script);
  const answers = runScript(script).match(/^(un)?sat$/gm) ?? [];
  expect(replies).not.toContain('error');
  expect(steps.map(({ type }) => type).filter((type) => /sat|unknown/.test(type))).toEqual(answers);
  steps.forEach(({ type, level }, i) => {
    if (type === 'backjump') expect(stateAfter(steps.slice(0, i + 1)).levels).toHaveLength(level + 1);
  });
});

it('counts the steps that a full recording leaves out, and keeps the answers', () => {
  const recording = new Recording();
  for (const [count, status] of [
    [5007, 'unsat'],
    [3, 'sat'],
  ]) {
    for (let i = 0; i < count; i++) recording.addEvent({ type: 'backjump', level: 0 });
    recording.addAnswer({ status });
  }
  expect(recording.steps.slice(5000).map(({ type, omitted }) => omitted ?? type)).toEqual([7, 'unsat', 3, 'sat']);
});

it('draws a cycle with a strict edge', () => {
  const [{ edges, total }] = picturesFor('(< x y) (<= (- y z) 2) (<= (- z x) (- 2))');
  const weights = Object.fromEntries(edges.map(({ node, weight }) => [node, weight]));
  expect({ weights, total }).toEqual({ weights: { y: '0 − ε', z: '2', x: '−2' }, total: '0 < 0' });
});

it('weights the rows of a Farkas sum so that the variables cancel', () => {
  const [{ rows }] = picturesFor('(<= (+ (* 2 x) (* 3 y)) 1) (>= x 1) (>= y 0)');
  const factorOf = (constraint) => rows.find((row) => row.constraint === constraint).factor;
  const [whole, x, y] = ['2·x + 3·y ≤ 1', '−x ≤ −1', '−y ≤ 0'].map((row) => Rational.from(factorOf(row)));
  expect([`${x.div(whole)}`, `${y.div(whole)}`]).toEqual(['2', '3']);
});
