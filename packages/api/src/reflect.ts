import { BOOL, type Language, NOT, type Operator, type Session, type Sort, type Term } from '@dpllt/core';
import { type OperatorFamily, type Plugin, Rewriter, SortError, fold, isUnknown } from '@dpllt/core';
import { declaredSort } from './declare.js';
import { definitionOf } from './definition.js';
import { Expr, create, describe, literal } from './expr.js';
import { Declaration, type Head } from './head.js';
import { binding } from './substitute.js';
import { Translator, withParameters } from './translator.js';

/**
 * The translator's inverse: a function from terms to expressions, which keeps what the terms share. The `named`
 * operators become the user's symbols of their names, and those in `origins` what they were made from.
 */
export function reflector(
  language: Language,
  named: ReadonlySet<Operator>,
  origins: ReadonlyMap<Operator, Declaration> = new Map(),
): (term: Term) => Expr {
  const owners = ownersIn(language);
  const sortOf = (sort: Sort): Sort => {
    if (sort.parameters.length > 0) return withParameters(sort, sortOf);
    return sort.domain || language.sorts.get(sort.name) === sort ? sort : declaredSort(sort);
  };
  const headOf = (term: Term, sort: Sort): Head => {
    const { operator } = term;
    const { name, spec } = operator;
    if (origins.has(operator)) return origins.get(operator)!;
    if (named.has(operator)) return new Declaration(name, spec.domain?.map(sortOf) ?? [], sort);
    if (spec.isBinder) return binding(name, operator);
    const indices = operator.indices.length > 0 ? operator.indices : undefined;
    const lister = owners.get(operator.family ?? operator);
    if (lister) return { name, indices, meaning: operator, plugin: lister };
    if (isUnknown(term)) return new Declaration(name, [], sort, 'bound');
    // Its notation makes the operator anew, for sorts that may have been replaced.
    const isSaidByName = language.symbols.has(name) && (spec.text === undefined || spec.text.startsWith('(as '));
    return { name, indices, meaning: isSaidByName ? undefined : operator, plugin: owners.get(name) };
  };
  const toExpr = (term: Term, args: Expr[]): Expr => {
    const sort = sortOf(term.sort);
    if (term.value !== undefined) return literal(term.value, sort);
    const negation = term.operator === NOT && negationOf(args[0]);
    return negation ? create(negation, args[0].children, BOOL) : create(headOf(term, sort), args, sort);
  };
  const memo = new Map<Term, Expr>();
  return (term) => fold(term, toExpr, memo);
}

/** The plugin of each operator, family of operators and notation, so that the expressions can carry it. */
function ownersIn({ plugins }: Language): Map<Operator | OperatorFamily | string, Plugin> {
  const owners = new Map<Operator | OperatorFamily | string, Plugin>();
  for (const plugin of plugins) {
    const { operators = [], families = [], notation = {} } = plugin;
    for (const symbol of [...operators, ...families, ...Object.keys(notation)]) owners.set(symbol, plugin);
  }
  return owners;
}

function negationOf({ kind, operator, children }: Expr): string | undefined {
  const negations = kind === 'operation' && children.length === 2 && definitionOf(children[0].coreSort).negations;
  return negations && Object.hasOwn(negations, operator!) ? negations[operator!] : undefined;
}

/** The expression for what `change` makes of this one's term, in a session that has taken its plugins on. */
export function transform(expr: Expr, session: Session, change: (term: Term) => Term): Expr {
  const translator = new Translator(session);
  const result = change(translator.translate(expr));
  return reflectorFor(translator, session.language)(result);
}

/** A reflector for terms in the symbols that a translator has met. */
export function reflectorFor({ names }: Translator, language: Language): (term: Term) => Expr {
  const origins = new Map(Array.from(names.symbols.values(), ({ operator, declaration }) => [operator, declaration]));
  return reflector(language, new Set(), origins);
}

/** An expression after the rewriting of a session's plugins. */
export function simplifyIn<E extends Expr>(session: Session, expr: E): E {
  if (!(expr instanceof Expr)) throw new SortError(`simplify expects an expression, not ${describe(expr)}`);
  return transform(expr, session, (term) => new Rewriter(session.terms, session.language.plugins).rewrite(term)) as E;
}
