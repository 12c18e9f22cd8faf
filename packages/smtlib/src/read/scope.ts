import {
  BOOL,
  Language,
  type Operator,
  type OptionValue,
  type Overload,
  type Sort,
  SortError,
  type Term,
} from '@dpllt/core';
import { type Name, NameTable } from './names.js';

/** A function or constant of the script's own. */
export interface Definition {
  readonly name: string;
  readonly origin: 'declared' | 'defined' | 'named' | 'theory';
  readonly domain: readonly Sort[];
  readonly range: Sort;
  /** Set if it is declared. */
  readonly operator: Operator | undefined;
  /** What a constant stands for, or the body of a defined function. */
  readonly term: Term | undefined;
  /** Set if a plugin's command gave it a meaning of no fixed sorts. Then `domain` and `range` say nothing. */
  readonly overload: Overload | undefined;
  /** An earlier definition of the same name with other sorts. */
  readonly overloaded: Definition | undefined;
}

/** A sort, or a way to make one from `arity` others. */
export type SortDefinition = Sort | { readonly arity: number; of(...parameters: Sort[]): Sort };

/** What a name meant before a change, and the definition that the change added. */
interface Change extends Pick<Name, 'definition' | 'sort' | 'refusal'> {
  readonly name: Name;
  readonly added: Definition | undefined;
}

/** What a script can use that the language may lack. A binder counts as a symbol; an option has no colon. */
export type WordKind = 'sort' | 'symbol' | 'literal' | 'attribute' | 'command' | 'option';

/** Where a scope's language comes from. */
export interface LanguageSource {
  language(): Language;
  option(name: string): OptionValue | undefined;
  /** Hears of a word that the language lacks. It may add to the language, or tell why the word is refused. */
  onUnknown(kind: WordKind, word: string): string | void;
}

const TERM_KEYWORDS = new Set(['let', 'forall', 'exists', '!', '_', 'as']);

/** Z3's other names for symbols of Core. */
const ALIASES = new Map(Object.entries({ implies: '=>', iff: '=', if: 'ite' }));

/** A script may reuse the names of theories, since its logic may lack them, but not these. */
const CORE = new Language([]);

/** The script's declarations. The meanings are kept in the names themselves; a trail of changes undoes them. */
export class Scope {
  readonly names = new NameTable((name) => this.introduce(name));
  language!: Language;
  private termKeywords = TERM_KEYWORDS;
  private readonly trail: Change[] = [];
  /** The oldest refused declaration in scope: why, and where on the trail. */
  private firstRefused: { readonly reason: string; readonly mark: number } | undefined = undefined;
  /** Keeps a script with many names and many errors from taking quadratic time. */
  private searchAllowance = 1_000_000;

  constructor(readonly source: LanguageSource) {
    this.refresh();
  }

  /** Catches up with the source's language. */
  refresh(): void {
    const language = this.source.language();
    if (language === this.language) return;
    this.language = language;
    const binders = language.plugins.flatMap(({ grammar }) => Object.keys(grammar?.binders ?? {}));
    this.termKeywords = new Set([...TERM_KEYWORDS, ...binders]);
    for (const name of this.names.all()) this.introduce(name);
  }

  /** Asks the source for a word that the language lacks. Returns the reason to refuse it, if the source has one. */
  request(kind: WordKind, word: string): string | undefined {
    const reason = this.source.onUnknown(kind, word);
    this.refresh();
    return reason ?? undefined;
  }

  /** What `find` finds in the language, if need be after a request for the word. */
  lookUp<T>(kind: WordKind, word: string, find: (language: Language) => T | undefined): T | undefined {
    return find(this.language) ?? (this.request(kind, word), find(this.language));
  }

  /** A mark to `restore` to. */
  get mark(): number {
    return this.trail.length;
  }

  /** Why a declaration that would be in scope was refused, if one was. */
  get refusal(): string | undefined {
    return this.firstRefused?.reason;
  }

  restore(mark: number): void {
    if (this.firstRefused && this.firstRefused.mark >= mark) this.firstRefused = undefined;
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

  declare(
    name: Name,
    operator: Operator,
    constant: Term | undefined,
    origin: 'declared' | 'theory' = 'declared',
  ): void {
    const { domain = [], range } = operator.spec;
    this.add(name, origin, domain, range!, operator, constant);
  }

  overload(name: Name, overload: Overload): void {
    this.add(name, 'theory', [], BOOL, undefined, undefined, overload);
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
    this.firstRefused ??= { reason, mark: this.mark };
    this.record(name);
    name.refusal = reason;
  }

  private introduce(name: Name): void {
    const { symbols } = this.language;
    name.notation = symbols.get(name.text) ?? symbols.get(ALIASES.get(name.text)!);
    name.isTermKeyword = this.termKeywords.has(name.text);
  }

  private add(
    name: Name,
    origin: Definition['origin'],
    domain: readonly Sort[],
    range: Sort,
    operator: Operator | undefined,
    term: Term | undefined,
    overload?: Overload,
  ): void {
    if (name.notation && CORE.symbols.has(name.text)) throw new SortError(`${name} is built in: choose another name`);
    const overloaded = name.definition;
    for (let other = overloaded; other && !overload; other = other.overloaded) {
      if (other.overload) continue;
      const isOverload = operator !== undefined || domain.length > 0;
      if (!isOverload || (other.range === range && sameSorts(other.domain, domain))) {
        throw new SortError(`${name} is already ${other.operator ? 'declared' : 'defined'}`);
      }
    }
    const definition = { name: name.text, origin, domain, range, operator, term, overload, overloaded };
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
