import type { Host, Term } from '@dpllt/core';
import { Builder } from '../language/builder.js';
import { type Lemma, conversionFacts, sameOrder, structureOf, sumOfBits } from '../language/lemmas.js';
import { nameOf } from '../language/operators.js';
import { numberIn, widthOf } from '../language/sort.js';

/** After so many wrong values, a word's integer is spelt out as the sum of its bits. */
const MAX_COMPARISONS = 12;

interface Conversion {
  readonly term: Term;
  readonly word: Term;
  rounds: number;
  /** Its lemmas leave it one value, once the conversions in them are right. */
  isDefined: boolean;
}

/**
 * Ties words to integers. To arithmetic `(ubv_to_int x)` is an unknown within its range. When its value is not that of the
 * bits, it is defined by the integers of the word's arguments if that is linear. If not, the two theories are made to agree
 * on how it compares with its present value and with other words. The sum of the bits comes last, as it is hard on both.
 */
export class Conversions {
  private readonly conversions: Conversion[] = [];
  private readonly w: Builder;

  constructor(
    private readonly host: Host,
    private readonly addLemma: (lemma: Lemma) => void,
  ) {
    this.w = new Builder(host.terms);
  }

  register(term: Term): void {
    const name = nameOf(term);
    if (name !== 'ubv_to_int' && name !== 'sbv_to_int' && name !== 'int_to_bv') return;
    conversionFacts(term, this.w).forEach(this.addLemma);
    if (name === 'ubv_to_int') this.conversions.push({ term, word: term.args[0], rounds: 0, isDefined: false });
  }

  refine(): void {
    const { w } = this;
    const lemmas: Lemma[] = [];
    const open = this.conversions.filter(({ isDefined }) => !isDefined);
    for (const conversion of open) {
      const { term, word } = conversion;
      const integer = this.valueOf(term);
      if (integer === this.valueOf(word)) continue;
      const definition = structureOf(word, w) ?? (conversion.rounds++ >= MAX_COMPARISONS && sumOfBits(word, w));
      if (definition) {
        conversion.isDefined = true;
        lemmas.push(definition);
        continue;
      }
      const rival = this.conversions.find((other) => this.disagreeOnOrder(conversion, other));
      for (const other of rival ? [rival.word, w.like(word, integer)] : [w.like(word, integer)]) {
        lemmas.push(...sameOrder(word, other, w), ...sameOrder(other, word, w));
      }
      this.host.budget.enforce(open.length);
    }
    lemmas.forEach(this.addLemma);
  }

  private disagreeOnOrder(a: Conversion, b: Conversion): boolean {
    const order = (x: Term, y: Term): number => Math.sign(Number(this.valueOf(x) - this.valueOf(y)));
    return widthOf(a.word) === widthOf(b.word) && order(a.term, b.term) !== order(a.word, b.word);
  }

  private valueOf(term: Term): bigint {
    return numberIn(this.host.valueOf(term));
  }
}
