import { Rational } from 'dpllt';
import { solveLinear } from 'dpllt/arith';
import type { Picture } from '../messages.js';
import { type Constraint, showConstraint, showNumber } from './linear.js';

/** The node for the constant 0, which turns a bound on one variable into a difference. */
const ZERO = '0';

/** A longer cycle reads better as a sum. */
const MAX_EDGES = 10;

/** Shows why the constraints contradict each other; undefined unless they are all linear, and do so over the reals. */
export function pictureOf(constraints: readonly (Constraint | undefined)[]): Picture | undefined {
  if (constraints.length === 0 || !constraints.every((each) => each !== undefined)) return undefined;
  const result = solveLinear(constraints.entries());
  if (result.status === 'sat') return undefined;
  // An equality may be used backwards; turned round, every row has a positive factor.
  const rows = result.farkas.map(({ index, coefficient }) => ({
    constraint: times(constraints[index], Rational.from(coefficient.sign())),
    factor: coefficient.abs(),
  }));
  return (
    cycleOf(rows.map(({ constraint }) => constraint)) ?? {
      type: 'farkas',
      rows: rows.map(({ constraint, factor }) => ({
        factor: `${factor}`,
        constraint: showConstraint(constraint, { mayFlip: false }),
      })),
      total: showSum(rows.map(({ constraint, factor }) => times(constraint, factor))),
    }
  );
}

function times({ terms, relation, bound }: Constraint, factor: Rational): Constraint {
  const scaled = Object.entries(terms).map(([name, coefficient]) => [name, coefficient.mul(factor)] as const);
  return { terms: Object.fromEntries(scaled), relation, bound: bound.mul(factor) };
}

/** The sum of constraints whose variables cancel. */
function showSum(constraints: readonly Constraint[]): string {
  const bound = constraints.reduce((total, each) => total.add(each.bound), Rational.ZERO);
  return showConstraint({
    terms: {},
    relation: constraints.some(({ relation }) => relation === '<') ? '<' : '<=',
    bound,
  });
}

/** The constraints as one cycle of edges `to - from <= weight`, if that is what they are. */
function cycleOf(constraints: readonly Constraint[]): Picture | undefined {
  const leaving = new Map<string, { to: string; weight: string }>();
  for (const { terms, relation, bound } of constraints) {
    const nodeWith = (unit: Rational): string => Object.keys(terms).find((name) => terms[name].equals(unit)) ?? ZERO;
    const [from, to] = [nodeWith(Rational.MINUS_ONE), nodeWith(Rational.ONE)];
    if (Object.keys(terms).some((name) => name !== from && name !== to) || from === to) return undefined;
    leaving.set(from, { to, weight: `${showNumber(bound)}${relation === '<' ? ' − ε' : ''}` });
  }
  const edges = new Map<string, string>();
  for (let [node] = leaving.keys(); leaving.has(node) && !edges.has(node); node = leaving.get(node)!.to) {
    edges.set(node, leaving.get(node)!.weight);
  }
  if (edges.size !== constraints.length || edges.size > MAX_EDGES) return undefined;
  return { type: 'cycle', edges: [...edges].map(([node, weight]) => ({ node, weight })), total: showSum(constraints) };
}
