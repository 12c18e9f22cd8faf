import { AbstractValue, Rational, type Sort, type Term, TermMap, type Value, valueKey } from '@dpllt/core';

/**
 * Values for classes of terms of uninterpreted sorts or numbers. A class keeps its value for as long as it keeps its
 * representative, so one solution differs little from the last.
 */
export class ClassValues {
  private readonly given = new TermMap<Value | undefined>();
  /** By the key of a value: the term that is it, or the representative that was given it. */
  private readonly holders = new Map<unknown, Term>();
  private readonly nextIndex = new Map<Sort, number>();
  /** The class of a sort's first term has its default value, which is thus a member of even a finite universe. */
  private readonly firsts = new Map<Sort, Term>();

  constructor(private readonly representativeOf: (term: Term) => Term) {}

  /** For each term, before any value is asked for. */
  add(term: Term): void {
    const { sort, value } = term;
    if (!this.firsts.has(sort)) this.firsts.set(sort, term);
    if (value === undefined) return;
    const holder = this.holders.get(valueKey(value));
    if (holder) this.given.set(holder, undefined);
    this.holders.set(valueKey(value), term);
  }

  valueOf(term: Term): Value {
    const { sort } = term;
    const representative = this.representativeOf(term);
    if (representative.value !== undefined) return representative.value;
    if (representative === this.representativeOf(this.firsts.get(sort)!)) {
      const value = sort.defaultValue();
      if (!this.holders.has(valueKey(value))) return value;
    }
    return this.given.get(representative) ?? this.give(representative);
  }

  private give(representative: Term): Value {
    const { sort } = representative;
    for (let index = this.nextIndex.get(sort) ?? 1; ; index++) {
      const value = sort.domain ? Rational.of(index) : new AbstractValue(sort, index);
      if (this.holders.has(valueKey(value))) continue;
      this.nextIndex.set(sort, index + 1);
      this.holders.set(valueKey(value), representative);
      this.given.set(representative, value);
      return value;
    }
  }
}
