import { Rational } from '@dpllt/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dbm, Octagon } from '../src/domains/index.js';
import { type LinearConstraint, type Relation, solveLinear } from '../src/index.js';

const constraint = (terms: Record<string, number>, relation: Relation, bound: number): LinearConstraint => ({
  terms,
  relation,
  bound,
});
const difference = (x: string, y: string, bound: number) => constraint({ [x]: 1, [y]: -1 }, '<=', bound);

function holds({ terms, relation, bound }: LinearConstraint, point: ReadonlyMap<string, Rational>) {
  const summands = Object.entries(terms).map(([name, c]) => Rational.from(c).mul(point.get(name) ?? Rational.ZERO));
  const order = summands.reduce((a, b) => a.add(b), Rational.ZERO).compare(Rational.from(bound));
  return relation.includes('<=>'[order + 1]);
}

describe("the lecture's examples", () => {
  const example = [
    difference('x2', 'x1', 4),
    difference('x1', 'x2', -1),
    difference('x3', 'x1', 3),
    difference('x1', 'x3', -1),
    difference('x2', 'x3', 1),
  ];

  it('2.11: a negative cycle', () => {
    const cycle = (last: number) =>
      new Dbm('Real', [difference('x', 'y', 1), difference('y', 'z', 3), difference('z', 'x', last)]);
    expect([cycle(-7).isSatisfiable(), cycle(-4).isSatisfiable()]).toEqual([false, true]);
  });

  it('2.12 and 2.13, exercise 2.3: the closure', () => {
    const dbm = new Dbm('Real', example);
    const names = ['x1', 'x2', 'x3'];
    const matrix = names.map((x) =>
      names.map((y) => dbm.upperBound(x === y ? {} : { [x]: 1, [y]: -1 })!.value).join(' '),
    );
    expect(matrix).toEqual(['0 -1 -1', '4 0 1', '3 2 0']);
  });

  it('exercise 2.5: implication and equivalence', () => {
    const dbm = new Dbm('Real', example);
    expect(dbm.implies([difference('x3', 'x2', 2)])).toBe(true);
    expect(dbm.implies([difference('x3', 'x2', 1)])).toBe(false);
    expect(dbm.equals(new Dbm('Real', example.slice(1)))).toBe(true);
    expect(dbm.equals(new Dbm('Real', example.slice(0, -1)))).toBe(false);
  });

  it('exercise 2.6: strict bounds, over the reals and the integers', () => {
    const between = [constraint({ x: 1, y: -1 }, '>', 0), constraint({ x: 1, y: -1 }, '<', 1)];
    expect(`${new Dbm('Real', between)}`).toBe('x - y < 1, y - x < 0');
    expect(new Dbm('Int', between).isSatisfiable()).toBe(false);
  });

  it('exercise 2.7: an octagon', () => {
    const octagon = new Octagon('Real', [
      constraint({ x1: 1, x2: 1 }, '<=', 4),
      difference('x2', 'x1', 5),
      difference('x1', 'x2', 3),
      constraint({ x1: -1, x2: -1 }, '<=', 1),
      constraint({ x2: 1 }, '<=', 2),
      constraint({ x2: -1 }, '<=', 7),
    ]);
    expect(`${octagon.project(['x1'])}`).toBe('x1 <= 7/2, -x1 <= 3');
    expect(`${octagon.forget(['x1'])}`).toBe('x2 <= 2, -x2 <= 2');
  });

  it('needs the tight closure for x + y = 1 and x - y = 0', () => {
    const halves = [constraint({ x: 1, y: 1 }, '=', 1), constraint({ x: 1, y: -1 }, '=', 0)];
    expect(`${new Octagon('Real', halves).solution()!.get('x')}`).toBe('1/2');
    expect(new Octagon('Int', halves).isSatisfiable()).toBe(false);
  });
});

const NAMES = ['x', 'y', 'z'];

function constraints(allowsSums: boolean) {
  const relation = fc.constantFrom<Relation>('<', '<=', '<=', '=', '>=', '>=', '>');
  const one = fc
    .tuple(fc.nat(2), fc.nat(2), fc.constantFrom(1, -1, 2), fc.boolean(), relation, fc.integer({ min: -3, max: 3 }))
    .map(([i, j, factor, isSum, relation, bound]) =>
      constraint({ [NAMES[j]]: allowsSums && isSum ? factor : -factor, [NAMES[i]]: factor }, relation, bound),
    );
  return fc.array(one, { maxLength: 5 });
}

const isFeasible = (list: LinearConstraint[]) => solveLinear(list.entries()).status === 'sat';

describe.each([
  ['Dbm', Dbm, false],
  ['Octagon', Octagon, true],
])('%s', (_, Shape, allowsSums) => {
  const create = (kind: 'Int' | 'Real', list: LinearConstraint[]) => new Shape(kind, list) as Dbm;

  it('agrees with the simplex and the octagon over the reals, on answers and on every bound', () => {
    const property = fc.property(constraints(allowsSums), (list) => {
      const region = create('Real', list);
      expect(region.isSatisfiable()).toBe(isFeasible(list));
      expect(new Octagon('Real', region.constraints()).equals(new Octagon('Real', list))).toBe(true);
      if (!region.isSatisfiable()) return;
      expect(list.every((member) => holds(member, region.solution()!))).toBe(true);
      for (const { terms, relation, bound } of region.constraints()) {
        const canExceed = (relation: Relation, bound: Rational) => isFeasible([...list, { terms, relation, bound }]);
        const limit = Rational.from(bound);
        const answers = [canExceed('>', limit), canExceed('>=', limit), canExceed('>', limit.sub(Rational.of(1, 64)))];
        expect(answers).toEqual([false, relation === '<=', true]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('agrees with enumeration over the integers, on meet, join, projection and implication', () => {
    const range = [-2, -1, 0, 1, 2].map(Rational.from);
    const box = NAMES.flatMap((name) => [constraint({ [name]: 1 }, '<=', 2), constraint({ [name]: 1 }, '>=', -2)]);
    const grid = range.flatMap((x) => range.flatMap((y) => range.map((z) => new Map(Object.entries({ x, y, z })))));
    type Points = typeof grid;
    const pointsOf = (list: LinearConstraint[]) => grid.filter((point) => list.every((member) => holds(member, point)));
    const expectHull = (region: Dbm, points: Points) => {
      expect(region.isSatisfiable()).toBe(points.length > 0);
      if (points.length === 0) return;
      const bounds = region.constraints();
      expect(bounds.filter((bound) => !points.every((point) => holds(bound, point)))).toEqual([]);
      expect(bounds.filter((bound) => !points.some((point) => holds({ ...bound, relation: '=' }, point)))).toEqual([]);
      expect(bounds.every((bound) => holds(bound, region.solution()!))).toBe(true);
    };
    const property = fc.property(constraints(allowsSums), constraints(allowsSums), (first, second) => {
      const [a, b] = [first, second].map((list) => create('Int', [...box, ...list]));
      const before = `${a}`;
      expectHull(a, pointsOf(first));
      expectHull(a.meet(b), pointsOf([...first, ...second]));
      expectHull(a.join(b), [...pointsOf(first), ...pointsOf(second)]);
      expectHull(a.forget(['y']), pointsOf(first));
      expect(a.forget(['y']).constraints()).toEqual(a.constraints().filter(({ terms }) => !('y' in terms)));
      expect(a.implies(second)).toBe(pointsOf([...first, ...second]).length === pointsOf(first).length);
      expect(`${second.reduce((region, next) => region.meet([next]), a)}`).toBe(`${b.meet(a)}`);
      expect(a.join(b).implies(a.widen(b))).toBe(true);
      expect(`${a}`).toBe(before);
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
  });

  it('stops widening where closing each result would not', () => {
    const near = (gap: number, x: number, y: number) =>
      create('Int', [
        difference('x', 'y', gap),
        difference('y', 'x', gap),
        constraint({ x: 1 }, '<=', x),
        constraint({ y: 1 }, '<=', y),
      ]);
    let region = near(1, 0, 0);
    for (let i = 1; i <= 4; i++) region = region.widen(near(1, i + (i % 2) - 1, i - (i % 2)));
    expect(region.upperBound({ x: 1 })).toBeUndefined();
    expect(region.implies([difference('x', 'y', 1)])).toBe(true);
  });

  it('names what it cannot take', () => {
    expect(() => create('Int', [constraint({ x: 1, y: -2 }, '<', 0)])).toThrow(/x - 2 y does not fit/);
    expect(() => create('Int', []).meet(create('Real', []))).toThrow(/over Int/);
    expect(() => create('Int', []).forget('xy')).toThrow(/list of variables/);
    expect(() => create('int' as 'Int', [])).toThrow(/'Int' or 'Real'/);
  });
});
