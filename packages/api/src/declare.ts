import { Operator, type Plugin, Sort, SortError } from '@dpllt/core';
import { sameSort } from './definition.js';
import { Bool, type Expr, type Operand, type SortOf } from './expr.js';
import { checkName, constant, coreOf, create, describe, fit, fromSort } from './expr.js';
import { Declaration, type Operation } from './head.js';

/** An expression of a declared sort. A model calls the members of `Node` 'Node#0', 'Node#1' and so on. */
export type Member<Name extends string> = Expr<`${Name}#${number}`>;

/** The expressions of each of a list of sorts. */
export type ExprsOf<Sorts extends readonly SortOf[]> = {
  -readonly [K in keyof Sorts]: Sorts[K] extends SortOf<infer E> ? E : never;
};

/** A function symbol. Calling it makes an application. */
export interface Func<Args extends readonly Expr[], E extends Expr> {
  (...args: { [K in keyof Args]: Operand<Args[K]> }): E;
  /** @internal */
  readonly head: Declaration | Operator | Operation;
}

/** The Boolean unknown of this name. Two unknowns with one name are the same, here and for every other sort. */
export function bool(name: string): Bool {
  return Bool.constant(name);
}

let freshCount = 0;

/** An unknown that differs from all others. Its name, which only serves to print it, starts with `prefix`. */
export function fresh<E extends Expr>(sort: SortOf<E>, prefix = 'fresh'): E {
  return constant(`${checkName(prefix)}!${++freshCount}`, coreOf(sort), 'fresh');
}

/** A sort with as many members as a model needs, and nothing but equality on them. */
export function declareSort<Name extends string>(name: Name): SortOf<Member<Name>> {
  return fromSort<Member<Name>>(declaredSort(new Sort(checkName(name))));
}

const declaredSorts = new Map<string, WeakRef<Sort>>();
const unusedSorts = new FinalizationRegistry<string>((name) => {
  if (!declaredSorts.get(name)?.deref()) declaredSorts.delete(name);
});

/** @internal The one sort of this name, so that a plugin's symbols on it serve every solver. The first to come is it. */
export function declaredSort(sort: Sort): Sort {
  const { name } = sort;
  const known = declaredSorts.get(name)?.deref();
  if (known) return known;
  declaredSorts.set(name, new WeakRef(sort));
  unusedSorts.register(sort, name);
  return sort;
}

/** A function about which nothing is known but what is asserted. */
export function declareFunction<const Domain extends readonly SortOf[], E extends Expr>(
  name: string,
  domain: Domain,
  range: SortOf<E>,
): Func<ExprsOf<Domain>, E> {
  return declare(name, domain, range);
}

/**
 * @internal A function with axioms, which may mention it. A solver asserts them in the scope where it first meets the
 * function. It differs from all others of its name, since those may have other axioms.
 */
export function declareWithAxioms<const Domain extends readonly SortOf[], E extends Expr>(
  name: string,
  domain: Domain,
  range: SortOf<E>,
  axioms: () => readonly Bool[],
): Func<ExprsOf<Domain>, E> {
  return declare(name, domain, range, axioms);
}

function declare<F>(name: string, domain: readonly SortOf[], range: SortOf, axioms?: () => readonly Bool[]): F {
  if (!Array.isArray(domain)) throw new TypeError(`the domain of ${name} must be a list of sorts`);
  const head = new Declaration(checkName(name), domain.map(coreOf), coreOf(range), axioms ? 'fresh' : 'named', axioms);
  return functionOf(head, () => head.domain, head.range);
}

/**
 * A plugin's operator, on arguments of these sorts; or on any number of arguments, if `domain` is one sort. A solver
 * that meets it takes `plugin` on.
 */
export function fromOperator<const Domain extends readonly SortOf[], E extends Expr>(
  operator: Operator,
  domain: Domain,
  range: SortOf<E>,
  plugin?: Plugin,
): Func<ExprsOf<Domain>, E>;
export function fromOperator<A extends Expr, E extends Expr>(
  operator: Operator,
  domain: SortOf<A>,
  range: SortOf<E>,
  plugin?: Plugin,
): Func<A[], E>;
export function fromOperator(
  operator: Operator,
  domain: SortOf | readonly SortOf[],
  range: SortOf,
  plugin?: Plugin,
): unknown {
  if (!(operator instanceof Operator)) {
    throw new TypeError(`expected an Operator from 'dpllt/plugin', not ${describe(operator)}`);
  }
  const result = coreOf(range);
  const domainFor = (count: number): Sort[] => {
    const sorts = Array.isArray(domain) ? domain.map(coreOf) : new Array<Sort>(count).fill(coreOf(domain as SortOf));
    const actual = operator.resultSort(sorts);
    if (!sameSort(actual, result)) throw new SortError(`${operator} gives sort ${actual}, not ${result}`);
    return sorts;
  };
  return functionOf(plugin ? { name: operator.name, meaning: operator, plugin } : operator, domainFor, result);
}

function functionOf<F>(head: Func<[], Expr>['head'], domainFor: (count: number) => readonly Sort[], range: Sort): F {
  const call = (...operands: unknown[]): Expr => {
    const domain = domainFor(operands.length);
    if (operands.length !== domain.length) {
      throw new SortError(`${head.name} takes (${domain.join(' ')}), but was given ${operands.length} arguments`);
    }
    const args = operands.map((operand, i) => fit(head.name, operand, domain[i]));
    return create(head, args, range);
  };
  return Object.assign(call, { head }) as F;
}
