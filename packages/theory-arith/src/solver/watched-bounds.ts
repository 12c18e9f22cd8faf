import { type Bound, type Bounds, type Literal, type Rational, type Term } from '@dpllt/core';
import { LinearSum } from '../language/linear.js';
import { sideOf } from './simplex/bounds.js';
import type { Simplex } from './simplex/simplex.js';
import type { Variables } from './variables.js';

/** constant + Σ factor · variable. */
interface Form {
  readonly constant: Rational;
  readonly parts: readonly (readonly [variable: number, factor: Rational])[];
}

/** The simplex's bounds, as other theories see them. A sum has its own, and those that its leaves add up to. */
export class WatchedBounds {
  private readonly listeners = new Map<number, (() => void)[]>();
  /** The bounds below this height have been reported. */
  private head = 0;

  constructor(
    private readonly simplex: Simplex,
    private readonly variables: Variables,
  ) {}

  watch(term: Term, onChange: () => void): Bounds {
    const { variables, listeners } = this;
    const sum = LinearSum.of(term);
    const parts = sum.monomials().map(([leaf, factor]) => [variables.variableOf(leaf), factor] as const);
    const forms: Form[] = [{ constant: sum.constant, parts }];
    if (parts.length > 1) {
      const { variable, factor } = variables.scaledOf(sum);
      forms.push({ constant: sum.constant, parts: [[variable, factor.inverse()]] });
    }
    for (const [variable] of forms.flatMap((form) => form.parts)) {
      if (!listeners.has(variable)) listeners.set(variable, []);
      listeners.get(variable)!.push(onChange);
    }
    return { lower: () => this.tightest(forms, false), upper: () => this.tightest(forms, true) };
  }

  report(): void {
    const { bounds } = this.simplex;
    if (this.listeners.size === 0) return;
    while (this.head < bounds.height) {
      for (const listener of this.listeners.get(bounds.sideOfEntry(this.head++) >> 1) ?? []) listener();
    }
  }

  backtrack(): void {
    this.head = Math.min(this.head, this.simplex.bounds.height);
  }

  private tightest(forms: readonly Form[], isUpper: boolean): Bound | undefined {
    const [first, second] = forms.flatMap((form) => this.boundOf(form, isUpper) ?? []);
    if (!second) return first;
    const order = second.value.compare(first.value);
    return (order === 0 ? second.isStrict || !first.isStrict : order < 0 === isUpper) ? second : first;
  }

  private boundOf({ constant, parts }: Form, isUpper: boolean): Bound | undefined {
    const { bounds } = this.simplex;
    const reason: Literal[] = [];
    let value = constant;
    let isStrict = false;
    for (const [variable, factor] of parts) {
      const side = sideOf(variable, isUpper === factor.sign() > 0);
      const bound = bounds.at(side);
      if (!bound) return undefined;
      value = value.add(bound.real.mul(factor));
      isStrict ||= !bound.delta.isZero();
      reason.push(bounds.reasonAt(side));
    }
    return { value, isStrict, reason };
  }
}
