import { EXISTS, NOT, Operator, type Sort, type Term, subterms } from '@dpllt/core';
import { UniqueNames, wordsOf } from './names.js';
import { freeVariables, union, variablesOf } from './variables.js';

/** Text to write, a term to write, or something to do at that point. */
type Step = string | Term | (() => void);

const outsideBinders = (term: Term): readonly Term[] => (term.operator.spec.isBinder ? [] : term.args);

/** Prints terms of one store so that what they share is written once, and no name captures another. */
export class SharingPrinter {
  /** The subterms that deserve a name and depend on no binder around them, children first. */
  readonly closedShared: readonly Term[];
  /** Every subterm, children first. */
  readonly all: readonly Term[];

  private readonly shared = new Set<Term>();
  private readonly termNames = new Map<Term, string>();
  private readonly freeIn: (term: Term) => ReadonlySet<Term>;
  /** The variables that mean something at the place being printed. */
  private readonly inScope: Set<Term>;

  constructor(
    roots: readonly Term[],
    private readonly names: UniqueNames,
    /** Symbols to write in place of the operators' own. Bound variables are added. */
    private readonly symbols = new Map<Operator, string>(),
    private readonly printSort: (sort: Sort) => string = String,
  ) {
    this.all = [...subterms(roots)];
    const seen = new Set<Term>();
    const use = (term: Term): unknown =>
      seen.has(term) ? isWorthNaming(term) && this.shared.add(term) : seen.add(term);
    roots.forEach(use);
    for (const { args } of this.all) args.forEach(use);

    this.freeIn = freeVariables(this.all);
    this.inScope = new Set(union(roots.map(this.freeIn)));
    const isClosed = (term: Term): boolean => [...this.freeIn(term)].every((variable) => this.inScope.has(variable));
    this.closedShared = this.all.filter((term) => this.shared.has(term) && isClosed(term));
  }

  /** The symbols that occur free in the terms, in order of first use. */
  operators(): Operator[] {
    const isBound = (term: Term): boolean => this.freeIn(term).has(term) && !this.inScope.has(term);
    const used = this.all.filter((term) => term.value === undefined && !isBound(term));
    return [...new Set(used.map(({ operator }) => operator))];
  }

  /** From now on the term is written as the name that this returns. */
  name(term: Term): string {
    const name = this.names.take('?t');
    this.termNames.set(term, name);
    return name;
  }

  /** The term, inside a `let` for each of `bindings`. */
  print(root: Term, bindings: readonly Term[] = []): string {
    const pending: Step[] = [];
    this.scheduleLets(root, bindings, pending);
    return this.run(pending);
  }

  /** The term, inside a `let` for each shared subterm. */
  printRegion(root: Term): string {
    const pending: Step[] = [];
    this.scheduleRegion(root, pending);
    return this.run(pending);
  }

  private run(pending: Step[]): string {
    let text = '';
    while (pending.length > 0) {
      const step = pending.pop()!;
      if (typeof step === 'string') text += step;
      else if (typeof step === 'function') step();
      else text += this.termNames.get(step) ?? this.begin(step, pending);
    }
    return text;
  }

  /** Returns the start of the term's text, and schedules the rest. */
  private begin(term: Term, pending: Step[]): string {
    const { operator, args, sort, value } = term;
    if (value !== undefined) return sort.format(value);
    if (operator.spec.layout) return this.scheduleLayout(term, pending, (arg) => pending.push(arg));
    if (operator.spec.isBinder) return this.beginBinder(operator.name, term, args.at(-1)!, pending);
    const negated = operator === NOT && !this.termNames.has(args[0]) ? args[0] : undefined;
    if (negated?.operator === EXISTS && negated.args.at(-1)!.operator === NOT) {
      return this.beginBinder('forall', negated, negated.args.at(-1)!.args[0], pending);
    }
    if (args.length === 0) return this.symbolOf(operator);
    pending.push(')');
    for (let i = args.length - 1; i >= 0; i--) pending.push(args[i], ' ');
    return `(${this.symbolOf(operator)}`;
  }

  private symbolOf(operator: Operator): string {
    return this.symbols.get(operator) ?? String(operator);
  }

  private scheduleLayout({ operator, args }: Term, pending: Step[], schedule: (arg: Term) => unknown): string {
    for (const piece of operator.spec.layout!(args.length).toReversed()) {
      if (typeof piece === 'number') schedule(args[piece]);
      else if (typeof piece === 'string') pending.push(piece);
      else pending.push(piece instanceof Operator ? this.symbolOf(piece) : this.printSort(piece));
    }
    return '';
  }

  private beginBinder(keyword: string, binder: Term, body: Term, pending: Step[]): string {
    const variables = variablesOf(binder);
    const declarations = variables.map((variable) => {
      const { operator, sort } = variable;
      if (!this.symbols.has(operator) && !this.inScope.has(variable))
        this.symbols.set(operator, this.names.take(operator.name));
      return `(${this.symbolOf(operator)} ${this.printSort(sort)})`;
    });
    pending.push(')', this.enterScope(variables));
    // Other solvers want an annotation right under its binder, so then the lets go inside.
    if (body.operator.spec.layout) this.scheduleLayout(body, pending, (arg) => this.scheduleRegion(arg, pending));
    else this.scheduleRegion(body, pending);
    return `(${keyword} (${declarations.join(' ')}) `;
  }

  /** Where a variable is bound again, the names of terms in its outer meaning are of no use. Returns what undoes this. */
  private enterScope(variables: readonly Term[]): () => void {
    const { inScope, termNames } = this;
    const shadowed = variables.filter((variable) => inScope.has(variable));
    const added = variables.filter((variable) => !inScope.has(variable));
    const isStale = (term: Term): boolean => shadowed.some((variable) => this.freeIn(term).has(variable));
    const hidden = shadowed.length === 0 ? [] : [...termNames].filter(([term]) => isStale(term));
    for (const [term] of hidden) termNames.delete(term);
    for (const variable of added) inScope.add(variable);
    return () => {
      for (const variable of added) inScope.delete(variable);
      for (const [term, name] of hidden) termNames.set(term, name);
    };
  }

  /** Schedules a term inside a `let` for each shared subterm that has no name yet and is under no further binder. */
  private scheduleRegion(body: Term, pending: Step[]): void {
    const region = subterms([body], (term) => (this.termNames.has(term) ? [] : outsideBinders(term)));
    const bindings = [...region].filter((term) => term !== body && this.shared.has(term) && !this.termNames.has(term));
    this.scheduleLets(body, bindings, pending);
  }

  private scheduleLets(body: Term, bindings: readonly Term[], pending: Step[]): void {
    pending.push(() => bindings.forEach((term) => this.termNames.delete(term)), ')'.repeat(bindings.length), body);
    const names = bindings.map(() => this.names.take('?t'));
    for (let i = bindings.length - 1; i >= 0; i--) {
      pending.push(() => this.termNames.set(bindings[i], names[i]), ')) ', bindings[i], `(let ((${names[i]} `);
    }
  }
}

/** A short application to leaves, such as (* 2 x), reads better in place. */
function isWorthNaming({ args }: Term): boolean {
  return args.length > 2 || args.some((arg) => arg.args.length > 0);
}

/** A term in SMT-LIB, with `let` for what it uses more than once. */
export function printShared(term: Term): string {
  return printRenaming(term, new Map());
}

/** `printShared`, with other symbols, which need no bars, for some of the operators. */
export function printRenaming(term: Term, symbols: Map<Operator, string>): string {
  const names = new UniqueNames(symbols.values());
  const printer = new SharingPrinter([term], names, symbols);
  for (const { name } of printer.operators()) names.reserve(name);
  for (const { sort, value } of printer.all) {
    if (value !== undefined) for (const word of wordsOf(sort.format(value))) names.reserve(word);
  }
  return printer.print(term, printer.closedShared);
}
