import { type Operator, Rational, type Sort, Term, type TermStore, walk } from '@dpllt/core';
import { INT, LinearSum, isAtMostZero, isZero } from '@dpllt/theory-arith';
import { STR } from './operators.js';
import { RE } from './patterns.js';
import { join } from './semantics.js';
import { type Chars, STRING, Word, constantOf } from './word.js';

/** An integer. No function here changes a sum that it is given. */
export type Amount = LinearSum | Term | number | bigint;

export function sumOf(amount: Amount): LinearSum {
  if (amount instanceof LinearSum) return amount;
  return amount instanceof Term ? LinearSum.of(amount) : new LinearSum(Rational.from(amount));
}

export function plus(...amounts: Amount[]): LinearSum {
  return total(amounts);
}

export function total(amounts: readonly Amount[]): LinearSum {
  return amounts.reduce<LinearSum>((sum, amount) => sum.addSum(sumOf(amount), Rational.ONE), new LinearSum());
}

export function minus(left: Amount, right: Amount): LinearSum {
  return plus(left).addSum(sumOf(right), Rational.MINUS_ONE);
}

export function times(factor: number | bigint, amount: Amount): LinearSum {
  return sumOf(amount).times(Rational.from(factor));
}

/** The number that an amount is, if it is one. */
export function numberIn(amount: Amount): number | undefined {
  const { coefficients, constant } = sumOf(amount);
  return coefficients.size === 0 ? Number(constant.num) : undefined;
}

export function isConcat(term: Term): boolean {
  return term.operator === STR.concat;
}

/** The arguments of a concatenation, and nothing for another term. */
export function partsOf(term: Term): readonly Term[] {
  return isConcat(term) ? term.args : [];
}

/** Makes the terms of rules and lemmas, with arithmetic in its normal form. */
export class Builder {
  private readonly lengths = new Map<Term, LinearSum>();

  constructor(readonly terms: TermStore) {}

  apply(operator: Operator, ...args: Term[]): Term {
    return this.terms.apply(operator, args);
  }

  not(formula: Term): Term {
    return this.terms.not(formula);
  }

  integer(amount: Amount): Term {
    return sumOf(amount).toTerm(INT, this.terms);
  }

  atMost(left: Amount, right: Amount): Term {
    return isAtMostZero(minus(left, right), this.terms);
  }

  below(left: Amount, right: Amount): Term {
    return this.not(this.atMost(right, left));
  }

  equal(left: Amount, right: Amount): Term {
    return isZero(minus(left, right), this.terms);
  }

  choose(condition: Term, then: Amount, otherwise: Amount): Term {
    if (condition.value !== undefined) return this.integer(condition.value ? then : otherwise);
    return this.terms.ite(condition, this.integer(then), this.integer(otherwise));
  }

  /** A sum of the lengths of terms that are neither constants nor concatenations. */
  length(text: Term): LinearSum {
    const { lengths } = this;
    const measure = (term: Term): LinearSum =>
      isConcat(term) ? total(term.args.map((part) => lengths.get(part)!)) : sumOf(this.apply(STR.length, term));
    walk(
      text,
      (term) => lengths.has(term),
      (term) => lengths.set(term, measure(term)),
      partsOf,
    );
    return lengths.get(text)!;
  }

  isEmpty(text: Term): Term {
    return this.atMost(this.length(text), 0);
  }

  word(chars: Chars, sort: Sort = STRING): Term {
    return this.terms.value(new Word(chars), sort);
  }

  same(left: Term, right: Term): Term {
    return this.terms.eq(left, right);
  }

  /** With neighbouring constants joined, and without empty ones. */
  concat(parts: readonly Term[], sort: Sort = parts[0].sort): Term {
    const merged: Term[] = [];
    for (let i = 0; i < parts.length;) {
      const run: Chars[] = [];
      while (i < parts.length && constantOf(parts[i])) run.push(constantOf(parts[i++])!);
      if (run.some((chars) => chars.length > 0))
        merged.push(run.length === 1 ? parts[i - 1] : this.word(join(run), sort));
      if (i < parts.length) merged.push(parts[i++]);
    }
    return merged.length > 1 ? this.terms.apply(STR.concat, merged) : (merged[0] ?? this.word([], sort));
  }

  substring(text: Term, start: Amount, length: Amount): Term {
    if ((numberIn(start) ?? 0) < 0 || (numberIn(length) ?? 1) <= 0) return this.word([], text.sort);
    if (numberIn(start) === 0 && (numberIn(minus(length, this.length(text))) ?? -1) >= 0) return text;
    return this.apply(STR.substring, text, this.integer(start), this.integer(length));
  }

  /** All from a position on. */
  rest(text: Term, start: Amount): Term {
    return this.substring(text, start, minus(this.length(text), start));
  }

  codeAt(text: Term, position: Amount): Term {
    return this.apply(STR.toCode, this.substring(text, position, 1));
  }

  indexOf(text: Term, part: Term, from: Amount = 0): Term {
    return this.apply(STR.indexOf, text, part, this.integer(from));
  }

  contains(text: Term, part: Term): Term {
    return this.apply(STR.contains, text, part);
  }

  matches(text: Term, ...sequence: Term[]): Term {
    return this.apply(STR.matches, text, sequence.length === 1 ? sequence[0] : this.terms.apply(RE.concat, sequence));
  }

  /** A new unknown, for a position that a lemma says there is. */
  position(): Term {
    return this.terms.fresh('position', INT);
  }
}
