import { Rational, SortError, type Term } from '@dpllt/core';
import { type Bool, type Expr, Model, type Problem, describe } from '@dpllt/api';

/** A hint as formulas. */
export function hintsOf(hint: Model | readonly Bool[] | undefined, problem: Problem): Term[] {
  if (hint instanceof Model) return problem.assumed(equationsOf(hint, problem));
  if (hint === undefined || Array.isArray(hint)) return problem.assumed(hint);
  throw new TypeError(`hint must be a model or a list of formulas, not ${describe(hint)}`);
}

/** That each constant in the assertions has the plain value that a model gives to its name. */
function equationsOf(model: Model, problem: Problem): Bool[] {
  const values = new Map(model.entries().filter(([, value]) => typeof value !== 'object' || value instanceof Rational));
  const equations: Bool[] = [];
  const exprs = new Set<Expr>(problem.assertions.flatMap(({ expr }) => expr ?? []));
  for (const expr of exprs) {
    for (const arg of expr.args) exprs.add(arg);
    const name = expr.operator!;
    if (expr.kind !== 'constant' || !values.has(name)) continue;
    try {
      equations.push(expr.eq(values.get(name) as never));
    } catch (error) {
      // The name had another sort in the model's problem.
      if (!(error instanceof SortError || error instanceof RangeError)) throw error;
    }
    values.delete(name);
  }
  return equations;
}
