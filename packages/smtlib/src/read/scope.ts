import { Language, type Operator, type Sort, SortError, type SortFamily, type Term } from '@dpllt/core';
import { type Name, NameTable } from './names.js';

/** A function or constant of the script's own. */
export interface Definition {
  readonly name: string;
  readonly origin: 'declared' | 'defined' | 'named';
  readonly domain: readonly Sort[];
  readonly range: Sort;
  /** Set if it is declared. */
  readonly operator: Operator | undefined;
  /** What a constant stands for, or the body of a defined function. */
  readonly term: Term | undefined;
  /** An earlier definition of the same name with other sorts. */
  readonly overloaded: Definition | undefined;
}

/** A sort, or a way to make one from `arity` others. */
export type SortDefinition = Sort | Pick<SortFamily, 'arity' | 'of'>;

/** What a name meant before a change, and the definition that the change added. */
interface Change extends Pick<Name, 'definition' | 'sort' | 'refusal'> {
  readonly name: Name;
  readonly added: Definition | undefined;
}

/** A script may reuse the names of theories, since its logic may lack them, but not these. */
const CORE = new Language([]);

/** The script's declarations. The meanings are kept in the names themselves; a trail of changes undoes them. */
export class Scope {
  readonly names: NameTable;
  private readonly trail: Change[] = [];
  /** Keeps a script with many names and many errors from taking quadratic time. */
  private searchAllowance = 1_000_000;

  constructor(readonly language: Language) {
    this.names = new NameTable(language);
  }

  /** A mark to `restore` to. */
  get mark(): number {
    return this.trail.length;
  }

  restore(mark: number): void {
    while (this.trail.length > mark) {
      const { name, definition, sort, refusal } = this.trail.pop()!;
      name.definition = definition;
      name.sort = sort;
      name.refusal = refusal;
    }
  }

  /** Those in scope that are of this origin, oldest first. */
  definitions(origin: Definition['origin']): Definition[] {
    return this.trail.flatMap(({ added }) => (added?.origin === origin ? [added] : []));
  }

  declaredOperators(): Operator[] {
    return this.definitions('declared').map(({ operator }) => operator!);
  }

  /** The names to look through for one that a mistyped word was meant to be. */
  candidates(hasMeaning: (name: Name) => unknown): string[] {
    if (this.searchAllowance < 0) return [];
    const names = this.names.all();
    this.searchAllowance -= names.length;
    return names.filter(hasMeaning).map(({ text }) => text);
  }

  declare(name: Name, operator: Operator, constant: Term | undefined): void {
    const { domain = [], range } = operator.spec;
    this.add(name, 'declared', domain, range!, operator, constant);
  }

  define(name: Name, origin: 'defined' | 'named', domain: readonly Sort[], body: Term): void {
    this.add(name, origin, domain, body.sort, undefined, body);
  }

  defineSort(name: Name, sort: SortDefinition): void {
    if (name.sort || CORE.sorts.has(name.text)) throw new SortError(`the sort ${name} is already declared`);
    this.record(name);
    name.sort = sort;
  }

  /** Whatever uses the name is refused in turn, unless it gets another meaning. */
  refuse(name: Name, reason: string): void {
    this.record(name);
    name.refusal = reason;
  }

  private add(
    name: Name,
    origin: Definition['origin'],
    domain: readonly Sort[],
    range: Sort,
    operator: Operator | undefined,
    term: Term | undefined,
  ): void {
    if (name.notation && CORE.symbols.has(name.text)) throw new SortError(`${name} is built in: choose another name`);
    const overloaded = name.definition;
    for (let other = overloaded; other; other = other.overloaded) {
      const isOverload = origin === 'declared' || domain.length > 0;
      if (!isOverload || (other.range === range && sameSorts(other.domain, domain))) {
        throw new SortError(`${name} is already ${other.origin === 'declared' ? 'declared' : 'defined'}`);
      }
    }
    const definition = { name: name.text, origin, domain, range, operator, term, overloaded };
    this.record(name, definition);
    name.definition = definition;
  }

  private record(name: Name, added?: Definition): void {
    this.trail.push({ name, definition: name.definition, sort: name.sort, refusal: name.refusal, added });
  }
}

function sameSorts(a: readonly Sort[], b: readonly Sort[]): boolean {
  return a.length === b.length && a.every((sort, i) => sort === b[i]);
}
