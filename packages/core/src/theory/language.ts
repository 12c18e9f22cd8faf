import { Interrupt } from '../budget.js';
import { Rational } from '../numbers/rational.js';
import { NOT, type Operator } from '../terms/operator.js';
import { BOOL, type Sort, SortError, type SortFamily } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import { Term } from '../terms/term.js';
import type { Value } from '../terms/value.js';
import { type Plugin, PluginError, Unsupported, ownsSort } from './plugin.js';
import type { Grammar, Notation, NotationContext, Overload } from './syntax.js';

/** Throws unless `name` has from `least` to `most` arguments. */
export function expectArity(name: string, args: readonly Term[], least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  const count = most === least ? `${least}` : `at least ${least}`;
  throw new SortError(`${name} takes ${count} argument${least === 1 ? '' : 's'}, not ${args.length}`);
}

/** The arguments, converted to one sort if they can be. */
export function unify(args: readonly Term[], { coerce }: NotationContext): readonly Term[] {
  const first = args[0];
  let other = 1;
  while (other < args.length && args[other].sort === first.sort) other++;
  if (other >= args.length) return args;
  const sort = coerce(first, args[other].sort).sort;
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

/** The indices of a symbol or sort as numbers; NaN for one that is no numeral. */
export function numericIndices(indices: readonly string[]): number[] {
  return indices.map((index) => (/^\d+$/.test(index) ? Number(index) : NaN));
}

/** What to throw for an error from a plugin's syntax: a verdict on the input stands, and the rest is the plugin's fault. */
export function blamed(error: unknown, plugin: string, part: string): Error {
  if ([SortError, Unsupported, Interrupt, PluginError].some((kind) => error instanceof kind)) return error as Error;
  const message = error instanceof Error ? error.message : String(error);
  return new PluginError(plugin, `${part} failed: ${message}`, { cause: error });
}

/** Plain JavaScript can return anything. */
export function expectTerm(result: unknown): Term {
  if (result instanceof Term) return result;
  throw new TypeError(`it returned ${result === undefined ? 'nothing' : `the ${typeof result} ${result}`}, not a term`);
}

/** A plugin's meaning for a name. Where it declines the arguments, the name means what it did `before`. */
function overloading(plugin: Plugin, name: string, meaning: Overload, before?: Notation): Notation {
  return (args, context) => {
    let complaint: SortError | undefined;
    try {
      const term = meaning(args, context);
      if (term !== undefined || !before) return expectTerm(term);
    } catch (error) {
      if (!before || !(error instanceof SortError)) throw blamed(error, plugin.name, `the notation ${name}`);
      complaint = error;
    }
    try {
      return before(args, context);
    } catch (error) {
      const wasMeant = error instanceof SortError && args.some(({ sort }) => ownsSort(plugin, sort));
      throw (wasMeant && complaint) || error;
    }
  };
}

/** Otherwise a `+` on a sort that integers convert to would take the sums of integers too. */
function convertsAll({ spec: { domain } }: Operator, args: readonly Term[]): boolean {
  return domain !== undefined && args.length > 0 && args.every(({ sort }, i) => sort !== domain[i]);
}

/** A finite sort of up to this many values must list them. */
const MAX_SIZE_WITH_MEMBERS = 65_536;

type Table = 'binders' | 'attributes' | 'commands' | 'options';

/** Everything that a set of plugins lets a problem say: the sorts and symbols by name, and what converts to what. */
export class Language {
  readonly sorts = new Map<string, Sort | SortFamily>([['Bool', BOOL]]);
  readonly symbols = new Map<string, Notation>(Object.entries(CORE_NOTATION));
  /** The plugin that reads numbers. */
  readonly numerals: Plugin | undefined;

  constructor(readonly plugins: readonly Plugin[]) {
    this.numerals = plugins.find((plugin) => plugin.numeral);
    for (const plugin of plugins) {
      for (const sort of plugin.sorts ?? []) this.sorts.set(sort.name, sort);
      this.addSymbols(plugin);
    }
  }

  /** Throws unless a plugin's sort has what other theories will ask of it. They could not tell whose fault it is. */
  expectComplete(sort: Sort): void {
    const { domain } = sort;
    if (!domain || 'members' in domain || !('size' in domain)) return;
    // A sort that a command is still declaring is not listed, and cannot tell its size yet.
    const owner = this.plugins.find(({ sorts }) => sorts?.includes(sort.family ?? sort));
    if (!owner || (domain.size ?? Infinity) > MAX_SIZE_WITH_MEMBERS) return;
    const rule = `a sort of at most ${MAX_SIZE_WITH_MEMBERS} values must list them`;
    throw new PluginError(owner.name, `the domain of ${sort} has a size but no members: ${rule}`);
  }

  /** The notation for a name, be it listed in `symbols` or not. */
  symbol(name: string): Notation | undefined {
    return (
      this.symbols.get(name) ??
      this.ask(`the symbol ${name}`, (plugin) => {
        const notation = plugin.grammar?.symbol?.(name);
        return notation && overloading(plugin, name, notation);
      })
    );
  }

  literal(spelling: string, terms: TermStore): Term | undefined {
    return this.ask('reading a literal', ({ grammar }) => {
      const term = grammar?.literal?.(spelling, terms);
      return term === undefined ? term : expectTerm(term);
    });
  }

  /** An entry in a table of the grammars, and whose it is. */
  entry<T extends Table>(
    table: T,
    name: string,
  ): { plugin: string; value: NonNullable<Grammar[T]>[string] } | undefined {
    const owner = this.plugins.findLast(({ grammar }) => grammar?.[table] && Object.hasOwn(grammar[table], name));
    return owner && { plugin: owner.name, value: owner.grammar![table]![name] as NonNullable<Grammar[T]>[string] };
  }

  /** The first answer that a plugin gives. `part` says what for, should one throw. */
  ask<T>(part: string, question: (plugin: Plugin) => T | undefined): T | undefined {
    for (const plugin of this.plugins) {
      try {
        const answer = question(plugin);
        if (answer !== undefined) return answer;
      } catch (error) {
        throw blamed(error, plugin.name, part);
      }
    }
    return undefined;
  }

  /** The context for a symbol without indices or `as`. */
  context(terms: TermStore): NotationContext {
    const coerce = (term: Term, sort: Sort): Term =>
      term.sort === sort ? term : (this.ask('coerce', (plugin) => plugin.coerce?.(term, sort, terms)) ?? term);
    return { terms, indices: [], sort: undefined, coerce };
  }

  private addSymbols(plugin: Plugin): void {
    const { symbols } = this;
    const { operators = [], families = [], notation = {} } = plugin;
    const add = (name: string, meaning: Overload): unknown =>
      symbols.set(name, overloading(plugin, name, meaning, symbols.get(name)));
    const addOperator = (name: string, operatorIn: (context: NotationContext) => Operator): void => {
      if (Object.hasOwn(notation, name)) return;
      const isOverloaded = symbols.has(name);
      add(name, (args, context) => {
        const operator = operatorIn(context);
        return isOverloaded && convertsAll(operator, args) ? undefined : applyCoercing(operator, args, context);
      });
    };
    for (const operator of operators) addOperator(operator.name, () => operator);
    for (const { name, at } of families) addOperator(name, ({ indices }) => at(...numericIndices(indices)));
    for (const name in notation) add(name, notation[name]);
  }
}

/** The most digits that a script may write in a number, or have computed from constants. */
export const MAX_DIGITS = 100_000;

let largestNumber: bigint | undefined;

/** Throws for a number that is past the limit, before repeated squaring makes it take hours. */
export function expectFewDigits(value: Value | undefined): void {
  if (!(value instanceof Rational) || (typeof value.num === 'number' && typeof value.den === 'number')) return;
  largestNumber ??= 1n << BigInt(Math.ceil(MAX_DIGITS * Math.log2(10)));
  if (value.abs().num > largestNumber || value.den > largestNumber) {
    throw new Unsupported(`this number is past the limit of ${MAX_DIGITS} digits`);
  }
}
