import { describe, expect, test } from 'vitest';
import { Bool, Expr, Int, Model, Real, Solver, SortError, and, array, arraySort, bool, declareFunction } from 'dpllt';
import { declareSort, eliminateQuantifiers, exists, forall, fresh, int, or, simplify, substitute } from 'dpllt';
import { having } from './support.js';

const [x, y, p] = [int('x'), int('y'), bool('p')];

function check(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver.check();
}

describe('an expression', () => {
  test.each([
    [x, 'constant', 'x', [], Int, undefined],
    [Int.value(3), 'value', undefined, [], Int, 3n],
    [Bool.value(false), 'value', undefined, [], Bool, false],
    [x.add(y), 'operation', '+', [x, y], Int, undefined],
    [p.implies(p), 'operation', '=>', [p, p], Bool, undefined],
    [declareFunction('and', [Int], Real)(x), 'function', 'and', [x], Real, undefined],
    [array('a', Int, Bool), 'constant', 'a', [], arraySort(Int, Bool), undefined],
  ])('%s tells its parts', (expr, ...parts) => {
    expect([expr.kind, expr.operator, expr.args, expr.sort, expr.value]).toEqual(parts);
    expect(expr.sort).toBe(parts[3]);
  });

  test('cannot be changed through its arguments', () => {
    const total = x.add(y);
    total.args.pop();
    expect(`${total}`).toBe('x + y');
  });

  test('keeps its bound variables to itself', () => {
    const formula = exists(x, x.gt(y));
    const [variable, body] = formula.args;
    expect(formula.args[0]).toBe(variable);
    having('sat', check(formula, body.not(), variable.neq(x)));
    having('unsat', check(forall(variable, body)));
  });

  test('is opened at the outer binder only, if that is nested in itself', () => {
    const inner = exists(x, and(p, x.gt(y)));
    const [, body] = substitute(inner, [[p, inner]]).args;
    expect(body.args[0]).toBe(inner);
  });

  test('and a model are instances of their classes, which make none', () => {
    expect(x).toBeInstanceOf(Expr);
    expect(check().model).toBeInstanceOf(Model);
    for (const Class of [Expr, Int, Model]) expect(() => new Class('x')).toThrow('not from new');
  });
});

describe('a fresh constant', () => {
  test('differs from a constant of the same name, in scripts too', () => {
    const made = fresh(Int, 't');
    const solver = new Solver();
    solver.assert([made.eq(1), int(made.operator).eq(2), fresh(Int, 't').eq(3)]);
    expect(having('sat', solver.check()).model.get(made)).toBe(1n);
    const reader = new Solver();
    reader.addSmtLib(solver.toSmtLib());
    having('sat', reader.check());
  });

  test('is still itself after simplification and elimination', () => {
    const made = fresh(Int);
    const below = eliminateQuantifiers(exists(x, and(made.lt(x), x.lt(5))));
    having('unsat', check(below, simplify(made.add(1).gt(4))));
    expect(`${substitute(made.add(x), [[made, 1]])}`).toBe('1 + x');
  });
});

test('simplify rewrites, and keeps the sort', () => {
  expect(simplify(or(p, p.not())).value).toBe(true);
  expect(simplify(x.add(1).sub(x).le(0)).value).toBe(false);
  expect(simplify(x.add(y, 2).sub(x, y)).value).toBe(2n);
  expect(`${simplify(array('a', Int, Int).store(x, y).select(x))}`).toBe('y');
  expect(() => simplify(3)).toThrow(SortError);
});

test('a declared sort is the same whether a script or a program names it', () => {
  const solver = new Solver();
  solver.addSmtLib('(declare-sort U 0) (declare-const u U) (declare-const v U) (assert (= u v))');
  expect(solver.assertions[0].args[0].sort).toBe(declareSort('U'));
});
