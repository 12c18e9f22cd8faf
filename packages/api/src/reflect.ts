import { BOOL, EXISTS, type Language, NOT, type Operator, type Term, fold, isUnknown } from '@dpllt/core';
import { LE } from '@dpllt/theory-arith';
import { Declaration, type Expr, type Head, apply, literal } from './expr.js';

/** The translator's inverse: a function from terms to expressions, which keeps what the terms share. */
export function reflector(declared: ReadonlySet<Operator>, { plugins, symbols }: Language): (term: Term) => Expr {
  const listed = new Set(plugins.flatMap(({ operators = [] }) => operators));
  const headOf = (term: Term): Head => {
    const { operator, sort } = term;
    const { name, spec } = operator;
    if (declared.has(operator)) return new Declaration(name, spec.domain ?? [], sort);
    if (listed.has(operator)) return operator;
    if (isUnknown(term)) return new Declaration(name, [], sort, true);
    return operator === EXISTS || (symbols.has(name) && (name === 'const' || spec.text === undefined))
      ? name
      : operator;
  };
  const toExpr = (term: Term, args: Expr[]): Expr => {
    if (term.value !== undefined) return literal(term.value, term.sort);
    const isStrict = term.operator === NOT && term.args[0].operator === LE;
    return isStrict ? apply('>', args[0].args, BOOL) : apply(headOf(term), args, term.sort);
  };
  const memo = new Map<Term, Expr>();
  return (term) => fold(term, toExpr, memo);
}
