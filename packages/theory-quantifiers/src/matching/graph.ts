import { type Operator, type Sort, Term, TermMap, type Value } from '@dpllt/core';
import { isAbsolute } from '../language/sorts.js';
import { isMatchable } from '../rules/shapes.js';
import { type Classes, append, isApplication } from './classes.js';
import { Signatures } from './signatures.js';
import { type Key, PartialValuation } from './valuation.js';

const NO_TERMS: readonly Term[] = [];

/** The applications of one symbol, no two congruent, oldest generation first. */
interface Applications {
  readonly all: Term[];
  /** By position, with the result at 0 and then the arguments: those that have each key there. */
  readonly indices: (Map<Key, Term[]> | undefined)[];
}

/**
 * The relevant terms, indexed for matching. Two terms have the same key if they are in one class, or if `valueOf`
 * gives them the same value. It evaluates what it has terms for, and knows nothing of the rest.
 */
export class Graph extends PartialValuation {
  private readonly signatures = new Signatures((argument) => this.keyOf(argument));
  private readonly bySymbol = new Map<Operator, Term[]>();
  private readonly applications = new Map<Operator, Applications>();
  private bySort: Map<Sort, Term[]> | undefined = undefined;

  constructor(
    readonly classes: Classes,
    readonly generationOf: (term: Term) => number,
    valueOf: (term: Term) => Value | undefined,
  ) {
    super(new TermMap());
    const classKeys = new TermMap<Key>();
    for (const term of classes.members) {
      const root = classes.rootOf(term);
      if (!classKeys.has(root)) {
        const value = root.value ?? valueOf(term);
        classKeys.set(root, value === undefined ? this.newKey() : this.keyOfValue(value, term.sort));
      }
      this.keys.set(term, classKeys.get(root)!);
    }
    for (const term of classes.members) {
      if (!isApplication(term)) continue;
      this.signatures.add(term);
      // A multiple of an unknown has the symbol of a product, but is not what a trigger means by one.
      if (isMatchable(term)) append(this.bySymbol, term.operator, term);
    }
  }

  has(operator: Operator): boolean {
    return this.bySymbol.has(operator) || operator.spec.takeApart !== undefined;
  }

  applicationsOf(operator: Operator): readonly Term[] {
    return this.applicationsFor(operator).all;
  }

  /** Those with the key at an argument's position, or as their result if that is -1. */
  applicationsWith(operator: Operator, position: number, key: Key): readonly Term[] {
    const { all, indices } = this.applicationsFor(operator);
    let index = indices[position + 1];
    if (!index) {
      index = indices[position + 1] = new Map();
      for (const term of all) {
        const part = position < 0 ? term : term.args.at(position);
        if (part) append(index, this.keyOf(part), term);
      }
    }
    return index.get(key) ?? (position < 0 ? this.spellings(operator, this.valueAt(key)) : NO_TERMS);
  }

  /** The terms of a sort, oldest generation first. */
  termsOf(sort: Sort): readonly Term[] {
    if (!this.bySort) {
      this.bySort = new Map();
      for (const term of this.oldestFirst(this.classes.members)) append(this.bySort, term.sort, term);
    }
    return this.bySort.get(sort) ?? NO_TERMS;
  }

  oldestFirst(terms: readonly Term[]): Term[] {
    return terms.toSorted((a, b) => this.generationOf(a) - this.generationOf(b));
  }

  protected override lookUp(term: Term, args: readonly Key[]): Key {
    const twin = this.signatures.find(term.operator, args);
    return twin ? this.keyOf(twin) : this.compute(term, args);
  }

  /** The store folds a constructor on values into a value. For matching it is an application, with that value's id. */
  private spellings(operator: Operator, value: Value | undefined): readonly Term[] {
    const { takeApart, domain, range } = operator.spec;
    const fields = value !== undefined && takeApart && isAbsolute(range!) && takeApart(value);
    if (!fields) return NO_TERMS;
    const { terms } = this.classes;
    const folded = terms.value(value, range!);
    this.keyOf(folded);
    return [
      new Term(
        folded.id,
        operator,
        fields.map((field, i) => terms.value(field, domain![i])),
        range!,
        undefined,
      ),
    ];
  }

  private applicationsFor(operator: Operator): Applications {
    let found = this.applications.get(operator);
    if (!found) {
      const seen = new Signatures((argument) => this.classes.rootOf(argument).id);
      const all = this.oldestFirst(this.bySymbol.get(operator) ?? NO_TERMS).filter((term) => seen.add(term) === term);
      const values = operator.spec.takeApart
        ? this.termsOf(operator.spec.range!).flatMap(({ value }) => this.spellings(operator, value))
        : [];
      this.applications.set(operator, (found = { all: values.concat(all), indices: [] }));
    }
    return found;
  }
}
