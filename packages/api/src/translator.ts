import {
  type Language,
  type Notation,
  type NotationContext,
  Operator,
  type Rational,
  type Sort,
  SortError,
  type Term,
  type TermStore,
  Unsupported,
  walk,
} from '@dpllt/core';
import { encodeAtLeast, encodeAtMost } from '@dpllt/theory-lia/simplify/cardinality';
import { Declaration, type Expr } from './expr.js';
import { type Declarations, Names } from './names.js';

/** A state that a translator can return to. */
export interface Mark {
  readonly declarations: Declarations;
  readonly translatedCount: number;
}

function counting(encode: (formulas: readonly Term[], count: number, terms: TermStore) => Term): Notation {
  return (args, { terms }) => encode(args.slice(0, -1), (args.at(-1)!.value as Rational).toNumber(), terms);
}

/** The heads that SMT-LIB has no plain symbol for. */
const OWN_NOTATION: ReadonlyMap<string, Notation> = new Map<string, Notation>([
  ['forall', (args, { terms }) => terms.forall(args.slice(0, -1), args.at(-1)!)],
  ['exists', (args, { terms }) => terms.exists(args.slice(0, -1), args.at(-1)!)],
  ['atMost', counting(encodeAtMost)],
  ['atLeast', counting(encodeAtLeast)],
  [
    'exactly',
    counting((formulas, count, terms) =>
      terms.and([encodeAtMost(formulas, count, terms), encodeAtLeast(formulas, count, terms)]),
    ),
  ],
]);

/**
 * Turns expressions into the terms of one store, each shared node once.
 *
 * `trail` lists the keys of `translated` from old to new. An entry mentions only names that are no newer than it is,
 * so that going back to a mark drops names and translations together.
 */
export class Translator {
  private readonly context: NotationContext;
  private readonly translated = new Map<Expr, Term>();
  private readonly trail: Expr[] = [];

  constructor(
    readonly language: Language,
    terms: TermStore,
    /** Whether an operator that the language does not list may still be known to someone. */
    private readonly takesAnyOperator = true,
    readonly names = new Names(),
  ) {
    this.context = language.context(terms);
  }

  mark(): Mark {
    return { declarations: this.names.declarations, translatedCount: this.trail.length };
  }

  backtrack({ declarations, translatedCount }: Mark): void {
    this.names.backtrack(declarations);
    while (this.trail.length > translatedCount) this.translated.delete(this.trail.pop()!);
  }

  translate(root: Expr): Term {
    const { translated, trail } = this;
    const termOf = (expr: Expr): Term => translated.get(expr)!;
    walk(
      root,
      (expr) => translated.has(expr),
      (expr) => {
        translated.set(expr, this.build(expr, expr.args.map(termOf)));
        trail.push(expr);
      },
    );
    return termOf(root);
  }

  /** Translates an expression that is used once, such as an assumption: only the names in it are remembered. */
  translateInPassing(root: Expr): Term {
    const translatedCount = this.trail.length;
    try {
      return this.translate(root);
    } finally {
      this.backtrack({ ...this.mark(), translatedCount });
    }
  }

  /** Throws a `SortError` if the name is taken by a symbol of other sorts. */
  operatorOf(declaration: Declaration): Operator {
    const { name, isBound } = declaration;
    const domain = declaration.domain.map((sort) => this.sortOf(sort));
    const range = this.sortOf(declaration.range);
    const known = isBound ? undefined : this.names.symbols.get(name);
    if (!known) {
      const operator = new Operator(name, { domain, range });
      if (!isBound) this.names.declare(operator);
      return operator;
    }
    const { domain: knownDomain = [], range: knownRange } = known.spec;
    if (
      knownRange === range &&
      knownDomain.length === domain.length &&
      domain.every((sort, i) => sort === knownDomain[i])
    ) {
      return known;
    }
    const [before, now] = [
      [...knownDomain, knownRange],
      [...domain, range],
    ].map((sorts) => sorts.join(' -> '));
    throw new SortError(`${name} has sort ${before} in this solver, and cannot also have sort ${now}`);
  }

  private build({ head, sort, value }: Expr, args: Term[]): Term {
    const { context } = this;
    if (value !== undefined) return context.terms.value(value, sort);
    if (head instanceof Declaration) return context.terms.apply(this.operatorOf(head), args);
    if (head instanceof Operator) {
      if (this.takesAnyOperator || this.language.symbols.has(head.name)) return context.terms.apply(head, args);
      throw new Unsupported(`${head} belongs to a plugin: add it with new Solver({ theories: [...] })`);
    }
    const notation = OWN_NOTATION.get(head) ?? this.language.symbols.get(head)!;
    return notation(args, head === 'const' ? { ...context, sort: this.sortOf(sort) } : context);
  }

  /** The one sort that stands for all declared sorts of a name. */
  private sortOf(sort: Sort): Sort {
    if (sort.family) return sort.family.of(...sort.parameters.map((parameter) => this.sortOf(parameter)));
    if (sort.domain) return sort;
    const { sorts } = this.names;
    const ofPlugin = this.language.sorts.get(sort.name);
    if (ofPlugin && ofPlugin !== sort) throw new SortError(`sort ${sort} is already defined by a theory`);
    if (!sorts.has(sort.name)) this.names.declare(sort);
    return sorts.get(sort.name)!;
  }
}
