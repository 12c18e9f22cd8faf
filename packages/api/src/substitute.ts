import { type Numeric, SortError } from '@dpllt/core';
import { fresh } from './declare.js';
import { Expr, constant, create, describe, fit, walkExpr } from './expr.js';
import { Declaration, type Operation, detailsOf } from './head.js';
import { binder } from './show.js';

type Replacements = Map<Declaration['identity'], Expr>;

/** The expression with constants replaced, all at once. A replacement may be a plain value of the constant's sort. */
export function substitute<E extends Expr>(
  expr: E,
  replacements: Iterable<readonly [Expr, Expr | Numeric | boolean | object]>,
): E {
  const byIdentity: Replacements = new Map();
  for (const [old, replacement] of replacements) {
    byIdentity.set(declarationOf('substitute', old).identity, fit('substitute', replacement, old.coreSort));
  }
  if (!(expr instanceof Expr)) throw new SortError(`substitute expects an expression, not ${describe(expr)}`);
  return replace(expr, byIdentity) as E;
}

/** @internal A symbol whose arguments are variables and then a body. */
export function binding(name: string, meaning: Operation['meaning']): Operation {
  return { name, meaning, display: binder, open };
}

/**
 * @internal The arguments of a binder of these constants. It gets variables of its own, so nothing that is put into
 * the body later can be captured.
 */
export function bind(user: string, constants: readonly Expr[], body: Expr): Expr[] {
  const variables: Replacements = new Map();
  for (const each of constants) {
    const { name, identity } = declarationOf(user, each);
    variables.set(identity, constant(name, each.coreSort, 'bound'));
  }
  return [...variables.values(), replace(body, variables)];
}

const opened = new WeakMap<Expr, readonly Expr[]>();

/** Bound variables never leave their binder: outside it, a solver would take them for its own. */
function open(expr: Expr): readonly Expr[] {
  if (!opened.has(expr)) {
    const constants: Replacements = new Map();
    for (const { head, sort, operator } of expr.children.slice(0, -1)) {
      constants.set(head as Declaration, fresh(sort, operator));
    }
    opened.set(expr, [...constants.values(), replace(expr.children.at(-1)!, constants)]);
  }
  return opened.get(expr)!;
}

function replace(root: Expr, replacements: Replacements): Expr {
  const replacementOf = ({ head, children }: Expr): Expr | undefined =>
    head instanceof Declaration && children.length === 0 ? replacements.get(head.identity) : undefined;
  const results = new Map<Expr, Expr>();
  const rebuild = (node: Expr): Expr => {
    const { head, children, coreSort } = node;
    const replacement = replacementOf(node);
    if (replacement) return fit(node.operator!, replacement, coreSort);
    // Substitution can nest a binder in itself, and then the inner one shadows all the variables of the outer.
    if (detailsOf(head).open && replacementOf(children[0])) return node;
    const args = children.map((child) => results.get(child)!);
    return args.every((arg, i) => arg === children[i]) ? node : create(head, args, coreSort);
  };
  walkExpr(
    root,
    (node) => results.has(node),
    (node) => results.set(node, rebuild(node)),
  );
  return results.get(root)!;
}

function declarationOf(user: string, operand: Expr): Declaration {
  if (operand instanceof Expr && operand.kind === 'constant') return operand.head as Declaration;
  throw new SortError(`${user} expects a constant, such as bool('p'), not ${describe(operand)}`);
}
