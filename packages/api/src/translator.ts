import { type Language, type NotationContext, Operator, type Plugin, type Sort, SortError } from '@dpllt/core';
import { BoundVariable, type Term, type TermStore, Unsupported } from '@dpllt/core';
import { definitionOf } from './definition.js';
import { type Expr, walkExpr } from './expr.js';
import { Declaration, detailsOf, nameOf } from './head.js';
import { type Declarations, Names } from './names.js';

/** Where terms are made: a session, or something that only evaluates. */
export interface Target {
  readonly terms: TermStore;
  readonly language: Language;
  use(plugin: Plugin): void;
}

/** A state that a translator can return to. */
export interface Mark {
  readonly declarations: Declarations;
  readonly translatedCount: number;
}

/**
 * Turns expressions into the terms of one store, each shared node once, and takes on the plugins that they carry.
 *
 * `trail` lists the keys of `translated` from old to new. An entry mentions only names that are no newer than it is,
 * so that going back to a mark drops names and translations together.
 */
export class Translator {
  /** The plugins that expressions have brought. They stay, whatever is popped. */
  private readonly carried = new Set<Plugin>();
  private readonly opened = new WeakSet<Sort>();
  private context: NotationContext;
  private readonly translated = new Map<Expr, Term>();
  private readonly trail: Expr[] = [];

  constructor(
    private readonly target: Target,
    /** Whether an operator that the language does not list may still be known to someone. */
    private readonly takesAnyOperator = true,
    readonly names = new Names(),
  ) {
    this.context = target.language.context(target.terms);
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
    const { terms } = this.target;
    // The store may have collected a term since it was cached.
    const termOf = (expr: Expr): Term => terms.adopt(translated.get(expr)!);
    walkExpr(
      root,
      (expr) => translated.has(expr),
      (expr) => {
        translated.set(expr, this.build(expr, expr.children.map(termOf)));
        trail.push(expr);
      },
    );
    return termOf(root);
  }

  /** Translates the axioms of the symbols that were declared after the mark, and of those that the axioms bring in. */
  axiomsSince(mark: Mark): Term[] {
    const axioms: Term[] = [];
    for (let done = mark.declarations; done !== this.names.declarations;) {
      const symbols = this.names.symbolsSince(done);
      done = this.names.declarations;
      for (const { declaration } of symbols)
        axioms.push(...(declaration.axioms?.() ?? []).map((axiom) => this.translate(axiom)));
    }
    return axioms;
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
    const { name, kind, identity } = declaration;
    const domain = declaration.domain.map((sort) => this.sortOf(sort));
    const range = this.sortOf(declaration.range);
    const known = this.names.symbols.get(identity)?.operator;
    if (!known) {
      const operator = kind === 'bound' ? new BoundVariable(name, range) : new Operator(name, { domain, range });
      if (kind !== 'bound') this.names.declare({ declaration, operator });
      return operator;
    }
    const before = [...known.spec.domain!, known.spec.range!];
    const now = [...domain, range];
    if (before.length === now.length && before.every((sort, i) => sort === now[i])) return known;
    const [had, has] = [before, now].map((sorts) => sorts.join(' -> '));
    throw new SortError(`${name} has sort ${had} in this solver, and cannot also have sort ${has}`);
  }

  private build(expr: Expr, args: Term[]): Term {
    const { head, coreValue } = expr;
    const { terms } = this.target;
    if (head instanceof Declaration) return terms.apply(this.operatorOf(head), args);
    const sort = this.sortOf(expr.coreSort);
    if (coreValue !== undefined) return terms.value(coreValue, sort);
    if (head instanceof Operator) return terms.apply(this.expectKnown(head, expr), args);
    const { plugin, meaning, indices } = detailsOf(head);
    if (plugin) this.carry(plugin);
    if (meaning instanceof Operator) return terms.apply(meaning, args);
    const notation = meaning ?? this.target.language.symbols.get(nameOf(head));
    if (!notation) throw lacksPlugin(nameOf(head));
    // Only where it has parameters can the arguments leave the result's sort open.
    const isPlain = !indices && sort.parameters.length === 0;
    const term = notation(
      args,
      isPlain ? this.context : { ...this.context, indices: indices?.map(String) ?? [], sort },
    );
    if (term.sort !== sort) throw new SortError(`${nameOf(head)} gives sort ${term.sort}, not ${sort}`);
    return term;
  }

  private expectKnown(operator: Operator, expr: Expr): Operator {
    if (this.takesAnyOperator || this.target.language.symbols.has(operator.name)) return operator;
    if ([expr, ...expr.children].some(({ coreSort }) => definitionOf(coreSort).plugin)) return operator;
    throw lacksPlugin(`${operator}`);
  }

  private carry(plugin: Plugin): void {
    if (this.carried.has(plugin)) return;
    const { target } = this;
    target.use(plugin);
    this.carried.add(plugin);
    this.context = target.language.context(target.terms);
  }

  /** A theory may make terms of the parts of its sort, as of a datatype's fields. They may lead round in a circle. */
  private carryParts(root: Sort): void {
    for (const pending = [root]; pending.length > 0;) {
      const sort = pending.pop()!;
      if (this.opened.has(sort)) continue;
      this.opened.add(sort);
      const { plugin } = definitionOf(sort);
      if (plugin) this.carry(plugin);
      pending.push(...sort.parts);
    }
  }

  /** The one sort that stands for all declared sorts of a name. The plugins of the sort and its parts are taken on. */
  private sortOf(sort: Sort): Sort {
    const { plugin } = definitionOf(sort);
    if (plugin) this.carry(plugin);
    this.target.language.expectComplete(sort);
    if (sort.domain?.components) this.carryParts(sort);
    if (sort.parameters.length > 0) return withParameters(sort, (parameter) => this.sortOf(parameter));
    if (sort.domain) return sort;
    const { sorts } = this.names;
    const ofPlugin = this.target.language.sorts.get(sort.name);
    if (ofPlugin && ofPlugin !== sort) throw new SortError(`sort ${sort} is already defined by a theory`);
    if (!sorts.has(sort.name)) this.names.declare(sort);
    return sorts.get(sort.name)!;
  }
}

/** The sort of the same family whose parameters have been replaced. */
export function withParameters(sort: Sort, replace: (parameter: Sort) => Sort): Sort {
  const parameters = sort.parameters.map(replace);
  return parameters.every((parameter, i) => parameter === sort.parameters[i]) ? sort : sort.family!.of(...parameters);
}

function lacksPlugin(symbol: string): Unsupported {
  return new Unsupported(`${symbol} belongs to a plugin: add it with new Solver({ theories: [...] })`);
}
