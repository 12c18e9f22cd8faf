import { NOT, type Operator } from '../terms/operator.js';
import { BOOL, type Sort, SortError, type SortFamily } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';
import type { Plugin } from './plugin.js';
import type { Notation, NotationContext } from './syntax.js';

/** Throws unless `name` has from `least` to `most` arguments. */
export function expectArity(name: string, args: readonly Term[], least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  const count = most === least ? `${least}` : `at least ${least}`;
  throw new SortError(`${name} takes ${count} argument${least === 1 ? '' : 's'}, not ${args.length}`);
}

/** The arguments, converted to one sort if they can be. */
export function unify(args: readonly Term[], { coerce }: NotationContext): readonly Term[] {
  const first = args[0];
  const other = args.find((arg) => arg.sort !== first.sort);
  if (!other) return args;
  const sort = coerce(first, other.sort).sort;
  return args.map((arg) => coerce(arg, sort));
}

/** The notation for a relation that holds between each argument and the next. */
export function chainable(name: string, relate: (left: Term, right: Term, terms: TermStore) => Term): Notation {
  return (args, context) => {
    expectArity(name, args, 2, Infinity);
    const { terms } = context;
    const links = unify(args, context);
    if (links.length === 2) return relate(links[0], links[1], terms);
    return terms.and(links.slice(1).map((right, i) => relate(links[i], right, terms)));
  };
}

/** Applies an operator, converting the arguments to the sorts that it takes. */
export function applyCoercing(operator: Operator, args: readonly Term[], context: NotationContext): Term {
  const { domain } = operator.spec;
  const fitted = domain?.length === args.length ? args.map((arg, i) => context.coerce(arg, domain[i])) : args;
  return context.terms.apply(operator, fitted);
}

/** The symbols of SMT-LIB's Core theory. */
const CORE_NOTATION: Record<string, Notation> = {
  true: (args, { terms }) => (expectArity('true', args, 0), terms.true),
  false: (args, { terms }) => (expectArity('false', args, 0), terms.false),
  not: (args, { terms }) => (args.length === 1 ? terms.not(args[0]) : terms.apply(NOT, args)),
  and: (args, { terms }) => (expectArity('and', args, 1, Infinity), terms.and(args)),
  or: (args, { terms }) => (expectArity('or', args, 1, Infinity), terms.or(args)),
  '=>': (args, { terms }) => {
    expectFormulas('=>', args);
    return terms.or(args.map((arg, i) => (i < args.length - 1 ? terms.not(arg) : arg)));
  },
  xor: (args, { terms }) => {
    expectFormulas('xor', args);
    return args.reduce((left, right) => terms.not(terms.eq(left, right)));
  },
  '=': chainable('=', (left, right, terms) => terms.eq(left, right)),
  distinct: (args, context) => (
    expectArity('distinct', args, 2, Infinity),
    context.terms.distinct(unify(args, context))
  ),
  ite: (args, context) => {
    expectArity('ite', args, 3);
    const [then, otherwise] = unify(args.slice(1), context);
    return context.terms.ite(args[0], then, otherwise);
  },
};

function expectFormulas(name: string, args: readonly Term[]): void {
  expectArity(name, args, 2, Infinity);
  const odd = args.find((arg) => arg.sort !== BOOL);
  if (odd) throw new SortError(`${name} takes Bool arguments, not ${odd.sort}`);
}

/** Everything that a set of plugins lets a problem say: the sorts and symbols by name, and what converts to what. */
export class Language {
  readonly sorts = new Map<string, Sort | SortFamily>([['Bool', BOOL]]);
  readonly symbols = new Map<string, Notation>(Object.entries(CORE_NOTATION));

  constructor(readonly plugins: readonly Plugin[]) {
    for (const { sorts = [], operators = [], notation = {} } of plugins) {
      for (const sort of sorts) this.sorts.set(sort.name, sort);
      for (const operator of operators) {
        this.symbols.set(operator.name, (args, context) => applyCoercing(operator, args, context));
      }
      for (const [name, build] of Object.entries(notation)) this.symbols.set(name, build);
    }
  }

  /** The context for a symbol without indices or `as`. */
  context(terms: TermStore): NotationContext {
    const coerce = (term: Term, sort: Sort): Term => {
      if (term.sort === sort) return term;
      for (const plugin of this.plugins) {
        const converted = plugin.coerce?.(term, sort, terms);
        if (converted) return converted;
      }
      return term;
    };
    return { terms, indices: [], sort: undefined, coerce };
  }
}
