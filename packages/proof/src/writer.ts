import { BUILT_IN, nameOf, qualifiedNameOf } from '@dpllt/checker';
import {
  NOT,
  type Operator,
  type Plugin,
  Rational,
  type Term,
  TermMap,
  type TermStore,
  subterms,
  walk,
} from '@dpllt/core';
import { isNumeric } from '@dpllt/theory-arith';

/** A clause of the certificate, by its number. */
export type Step = number;

/** Part of the evidence for a clause: a term, a number, an earlier clause, or the name of a theory. */
type Item = Term | Rational | Step | string;

/** Writes the lines about one query. A term is defined just before the first line that uses it. */
export class Writer {
  readonly lines: string[] = [];
  /** Constants of the search that are written as other terms. */
  readonly aliases = new Map<Term, Term>();
  /** The empty clause has been written, and ends the query. */
  isComplete = false;

  private readonly names = new TermMap<string>();
  private termCount = 0;
  private stepCount = 0;
  /** The symbols, and the values of plugins' sorts, that the checker can know of; and how many have each name. */
  private readonly known = new Set<Operator | Term>();
  private readonly bearers = new Map<string, number>();
  /** The values that a plugin has a constant for. */
  private readonly constants = new Map<Term, Operator>();

  constructor(
    readonly terms: TermStore,
    formulas: readonly Term[],
    plugins: readonly Plugin[],
  ) {
    const learn = (symbol: Operator | Term, name: string): void => {
      this.known.add(symbol);
      this.bearers.set(name, (this.bearers.get(name) ?? 0) + 1);
    };
    for (const term of subterms(formulas)) {
      if (!this.known.has(symbolOf(term)) && !isBuiltIn(term.operator)) learn(symbolOf(term), nameOf(term));
    }
    for (const operator of plugins.flatMap(({ operators = [] }) => operators)) {
      this.known.add(operator);
      const { domain = [], range } = operator.spec;
      if (range && domain.length === 0 && !operator.isUninterpreted)
        this.constants.set(terms.apply(operator), operator);
    }
    this.lines.push(['assertions', ...formulas.map((formula) => this.referTo(formula))].join(' '));
  }

  step(rule: string, clause: readonly Term[], evidence: readonly Item[]): Step {
    if (this.isComplete) return this.stepCount;
    const words = [`c${this.stepCount + 1}`, rule];
    for (const formula of clause) if (formula !== this.terms.false) words.push(this.referTo(formula));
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

  /** Whether the terms hold a plugin's value that has no name in a certificate: the checker takes it for an unknown. */
  hidesValue(roots: readonly Term[]): boolean {
    const isHidden = (term: Term): boolean =>
      typeof term.value === 'object' && !isNumeric(term.sort) && !this.known.has(term) && !this.constants.has(term);
    return [...subterms(roots)].some(isHidden);
  }

  private referTo(foreign: Term): string {
    const term = this.terms.adopt(foreign);
    if (!this.names.has(term)) walk(term, this.isNamed, this.define, this.partsOf);
    return this.names.get(term)!;
  }

  private readonly isNamed = (term: Term): boolean => this.names.has(term);

  private readonly partsOf = (term: Term): readonly Term[] => {
    if (term === this.terms.false) return [this.terms.true];
    return this.aliases.has(term) ? [this.aliases.get(term)!] : term.args;
  };

  private readonly define = (term: Term): void => {
    const parts = this.partsOf(term).map((part) => this.names.get(part)!);
    if (term.operator === NOT || term === this.terms.false) return this.names.set(term, `-${parts[0]}`);
    if (this.aliases.has(term)) return this.names.set(term, parts[0]);
    const name = `t${++this.termCount}`;
    this.lines.push([name, ...this.spell(term, parts)].join(' '));
    this.names.set(term, name);
  };

  private spell(term: Term, args: readonly string[]): string[] {
    const { operator, sort, value } = term;
    if (value === true) return ['true'];
    if (value !== undefined && isNumeric(sort)) return [sort.name, String(value)];
    if (isBuiltIn(operator)) return [operator.name, ...args];
    if (this.constants.has(term)) return [JSON.stringify(String(this.constants.get(term)))];
    if (!this.known.has(symbolOf(term))) return ['fresh', JSON.stringify(String(sort))];
    const name = nameOf(term);
    return [JSON.stringify(this.bearers.get(name)! > 1 ? qualifiedNameOf(term) : name), ...args];
  }
}

function isBuiltIn(operator: Operator): boolean {
  return BUILT_IN.get(operator.name) === operator;
}

function symbolOf(term: Term): Operator | Term {
  return term.value === undefined ? term.operator : term;
}
