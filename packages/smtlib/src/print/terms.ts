import { EXISTS, NOT, type Operator, type Sort, type Term, subterms } from '@dpllt/core';
import { UniqueNames } from './names.js';

/** Text to write, a term to write, or something to do at that point. */
type Step = string | Term | (() => void);

const outsideBinders = (term: Term): readonly Term[] => (term.operator === EXISTS ? [] : term.args);

/** Prints terms of one store so that what they share is written once, and no name captures another. */
export class SharingPrinter {
  /** The subterms that deserve a name and have no free bound variable, children first. */
  readonly closedShared: readonly Term[];
  /** Every subterm, children first. */
  readonly all: readonly Term[];

  private readonly shared = new Set<Term>();
  private readonly termNames = new Map<Term, string>();
  private readonly variables = new Set<Operator>();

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

    // A binder comes after all that is inside it. So a term is closed if its variables' binders come no later than it.
    const lastBinder = new Map<Term, number>();
    this.all.forEach(({ operator, args }, position) => {
      if (operator !== EXISTS) return;
      for (const variable of args.slice(0, -1)) {
        lastBinder.set(variable, position);
        this.variables.add(variable.operator);
      }
    });
    this.closedShared = this.all.filter((term, position) => {
      const last = term.args.reduce((most, arg) => Math.max(most, lastBinder.get(arg)!), lastBinder.get(term) ?? -1);
      lastBinder.set(term, last);
      return last <= position && this.shared.has(term);
    });
  }

  /** The symbols in the terms other than bound variables, in order of first use. */
  operators(): Operator[] {
    const used = this.all.filter(({ value, operator }) => value === undefined && !this.variables.has(operator));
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
    let text = '';
    const pending: Step[] = [];
    this.scheduleLets(root, bindings, pending);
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
    if (operator === EXISTS) return this.beginBinder('exists', args, args.at(-1)!, pending);
    const negated = operator === NOT && !this.termNames.has(args[0]) ? args[0] : undefined;
    if (negated?.operator === EXISTS && negated.args.at(-1)!.operator === NOT) {
      return this.beginBinder('forall', negated.args, negated.args.at(-1)!.args[0], pending);
    }
    const symbol = this.symbols.get(operator) ?? String(operator);
    if (args.length === 0) return symbol;
    pending.push(')');
    for (let i = args.length - 1; i >= 0; i--) pending.push(args[i], ' ');
    return `(${symbol}`;
  }

  private beginBinder(keyword: string, args: readonly Term[], body: Term, pending: Step[]): string {
    const variables = args.slice(0, -1).map(({ operator, sort }) => {
      if (!this.symbols.has(operator)) this.symbols.set(operator, this.names.take(operator.name));
      return `(${this.symbols.get(operator)} ${this.printSort(sort)})`;
    });
    const region = subterms([body], (term) => (this.termNames.has(term) ? [] : outsideBinders(term)));
    const bindings = [...region].filter((term) => term !== body && this.shared.has(term) && !this.termNames.has(term));
    pending.push(')');
    this.scheduleLets(body, bindings, pending);
    return `(${keyword} (${variables.join(' ')}) `;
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
  const names = new UniqueNames();
  const printer = new SharingPrinter([term], names);
  for (const { name } of printer.operators()) names.take(name);
  return printer.print(term, printer.closedShared);
}
