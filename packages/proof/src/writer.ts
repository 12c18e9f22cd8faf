import { type Signature, Vocabulary, nameOf, qualifiedNameOf } from '@dpllt/checker';
import {
  Introduced,
  NOT,
  type Operator,
  Rational,
  type Step,
  type Term,
  TermMap,
  type TermStore,
  walk,
} from '@dpllt/core';
import type { TextReader } from '@dpllt/smtlib';

/** Part of the evidence for a clause: a term, a number, an earlier clause, or the name of a theory. */
export type Item = Term | Rational | Step | string;

/** Writes the lines about one query. A term is defined just before the first line that uses it. */
export class Writer {
  readonly lines: string[] = [];
  /** The empty clause has been written, and ends the query. */
  isComplete = false;

  /** The checker's own, which tells how it will read a name. */
  private readonly vocabulary: Vocabulary;
  private readonly bound: ReadonlyMap<Operator, number>;
  /** The values that a plugin has a constant for. */
  private readonly constants = new Map<Term, Operator>();
  private readonly names = new TermMap<string>();
  /** Whether a term and all its parts have a name. */
  private readonly nameable = new TermMap<boolean>();
  private termCount = 0;
  private stepCount = 0;

  constructor(
    readonly terms: TermStore,
    formulas: readonly Term[],
    theories: readonly Signature[],
    reader: TextReader,
  ) {
    this.vocabulary = new Vocabulary(formulas, theories, reader, terms);
    this.bound = new Map(this.vocabulary.bound.map((variable, i) => [variable, i + 1]));
    for (const operator of theories.flatMap(({ operators = [] }) => operators)) {
      const { domain = [], range } = operator.spec;
      if (range && domain.length === 0 && !operator.isUninterpreted)
        this.constants.set(terms.apply(operator), operator);
    }
    this.lines.push(['assertions', ...formulas.map((formula) => this.referTo(formula))].join(' '));
  }

  step(rule: string, clause: readonly Term[], evidence: readonly Item[]): Step {
    if (this.isComplete) return this.stepCount;
    const words = [`c${this.stepCount + 1}`, rule];
    for (const formula of clause) if (formula.value !== false) words.push(this.referTo(formula));
    this.isComplete = words.length === 2;
    words.push(':');
    for (const item of evidence) {
      if (typeof item === 'number') words.push(`c${item}`);
      else if (typeof item === 'string') words.push(JSON.stringify(item));
      else words.push(item instanceof Rational ? String(item) : this.referTo(item));
    }
    this.lines.push(words.join(' '));
    return ++this.stepCount;
  }

  canName(foreign: Term): boolean {
    const { nameable } = this;
    const root = this.terms.adopt(foreign);
    const judge = (term: Term): void => {
      const isUnknown = term.args.length === 0 && term.value === undefined;
      const isNamed = isUnknown || this.isNegation(term) || this.headOf(term) !== undefined;
      nameable.set(term, isNamed && this.partsOf(term).every((part) => nameable.get(part)));
    };
    walk(root, (term) => nameable.has(term), judge, this.partsOf);
    return nameable.get(root)!;
  }

  private referTo(foreign: Term): string {
    const term = this.terms.adopt(foreign);
    if (!this.names.has(term)) walk(term, this.isNamed, this.define, this.partsOf);
    return this.names.get(term)!;
  }

  private readonly isNamed = (term: Term): boolean => this.names.has(term);

  private readonly partsOf = (term: Term): readonly Term[] => {
    if (term === this.terms.false) return [this.terms.true];
    return term.operator instanceof Introduced
      ? term.operator.subjects.map((part) => this.terms.adopt(part))
      : term.args;
  };

  private isNegation(term: Term): boolean {
    return term.operator === NOT || term === this.terms.false;
  }

  private readonly define = (term: Term): void => {
    const parts = this.partsOf(term).map((part) => this.names.get(part)!);
    if (this.isNegation(term)) return this.names.set(term, `-${parts[0]}`);
    const name = `t${++this.termCount}`;
    const head = this.headOf(term);
    this.lines.push([name, ...(head ? [head, ...parts] : ['fresh', JSON.stringify(String(term.sort))])].join(' '));
    this.names.set(term, name);
  };

  /** What comes before the parts in a term's definition; undefined if the checker would take nothing for this term. */
  private headOf(term: Term): string | undefined {
    const { vocabulary } = this;
    const { operator, sort, value } = term;
    if (value === true) return 'true';
    if (value instanceof Rational && vocabulary.number(sort.name, value) === term) return `${sort.name} ${value}`;
    if (vocabulary.isWord(operator)) return operator.name;
    if (this.bound.has(operator)) return `bound ${this.bound.get(operator)}`;
    if (operator instanceof Introduced) {
      const { symbol } = operator;
      if (vocabulary.isWord(symbol)) return symbol.name;
      return 'spec' in symbol ? this.headOf(this.terms.apply(symbol, this.partsOf(term))) : undefined;
    }
    if (operator.spec.isFresh) return undefined;
    const fits = (name: string): boolean => vocabulary.named(name, term.args) === term;
    const name = this.constants.has(term) ? String(this.constants.get(term)) : nameOf(term);
    if (fits(name)) return JSON.stringify(name);
    return fits(qualifiedNameOf(term)) ? JSON.stringify(qualifiedNameOf(term)) : undefined;
  }
}
