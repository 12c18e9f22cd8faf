import { type Budget, Rational, absInt } from '@dpllt/core';
import TinyQueue from 'tinyqueue';
import { Affine, type Point, nearestInteger } from './affine.js';
import type { Reason, Refutation, Space } from './constraint.js';

/** variable = value. The value mentions only variables that are free, or defined later. */
interface Definition {
  readonly order: number;
  readonly variable: number;
  readonly value: Affine;
  /** None if it only brings in a parameter. */
  readonly source: Source | undefined;
}

/** A given equation. Rewritten by the steps, it is `divisor` times variable - value. */
interface Source {
  readonly reason: Reason;
  readonly steps: readonly Step[];
  readonly divisor: Rational;
}

/** A definition that was put into a sum, which subtracts factor · (variable - value). */
type Step = readonly [definition: Definition, factor: Rational];

/** A sum in free variables, and how it came from the original. */
export interface Rewritten {
  readonly sum: Affine;
  readonly steps: readonly Step[];
}

export interface Unsolvable extends Refutation {
  /** A combination of the equations, in free variables, that no integers bring to zero. */
  readonly witness: Affine;
}

/**
 * Solves linear equations over integers and reals, one at a time, and keeps the reasons (Griggio, "A Practical Approach
 * to Satisfiability Modulo Linear Integer Arithmetic").
 *
 * An equation is solved for a real, or for an integer with coefficient ±1. If it has neither, Euclid's algorithm runs
 * on its coefficients, and each step trades a variable for a new integer *parameter*. These steps are the unimodular
 * column operations that bring the system to Hermite form, so the free variables range over all its solutions.
 */
export class Diophantine {
  /** The size of the largest coefficient so far. Dense systems can make it grow fast. */
  height = 0;
  private readonly definitions = new Map<number, Definition>();
  /** What each new variable stands for, in older ones. */
  private readonly parameters: (readonly [number, Affine])[] = [];

  constructor(
    private readonly space: Space,
    private readonly budget: Budget,
  ) {}

  /** Adds the equation sum = 0. */
  add(equation: Affine, reason: Reason): Unsolvable | undefined {
    const rewritten = this.rewrite(equation);
    const { sum, steps } = rewritten;
    const real = this.space.realOf(sum);
    if (real !== undefined) return void this.solveFor(real, sum, { reason, steps, divisor: sum.terms.get(real)! });
    const content = sum.terms.size > 0 ? sum.content() : undefined;
    if (content ? !sum.constant.div(content).isInteger() : !sum.constant.isZero()) {
      return { conflict: [reason, this.reasonOf(rewritten, content)], witness: sum };
    }
    if (!content) return undefined;
    for (const rest = sum.times(content.inverse()); ;) {
      const variable = smallestOf(rest);
      const coefficient = rest.terms.get(variable)!;
      if (absInt(coefficient.num) === 1) {
        return void this.solveFor(variable, rest, { reason, steps, divisor: content.mul(coefficient) });
      }
      this.reduceBy(variable, rest);
    }
  }

  /** Makes a sum, which must be in free variables, a variable of its own, in the place of one of its reals. */
  name(sum: Affine, real: number): number {
    const parameter = this.space.fresh(false);
    this.trade(real, parameter, sum);
    return parameter;
  }

  rewrite(original: Affine): Rewritten {
    const sum = new Affine(original.terms, original.constant);
    const steps: Step[] = [];
    const pending = new TinyQueue<Definition>([], (a, b) => a.order - b.order);
    const enqueue = (_: Rational, variable: number): void => {
      const definition = this.definitions.get(variable);
      if (definition) pending.push(definition);
    };
    sum.terms.forEach(enqueue);
    for (let definition; (definition = pending.pop());) {
      const factor = sum.substitute(definition.variable, definition.value);
      if (!factor) continue;
      steps.push([definition, factor]);
      definition.value.terms.forEach(enqueue);
    }
    this.budget.enforce(1 + steps.length);
    return { sum, steps };
  }

  /**
   * Why a rewritten sum equals the original; or, with a modulus, why they differ by a multiple of it, which takes less.
   * The difference is a combination of the given equations, and one whose factors cancel out is no part of the reason.
   */
  reasonOf({ steps }: Rewritten, modulus?: Rational): Reason {
    return () => {
      const weights = new Map<Definition, Rational>();
      const pending = new TinyQueue<Definition>([], (a, b) => b.order - a.order);
      const weigh = (used: readonly Step[], scale: Rational): void => {
        for (const [definition, factor] of used) {
          if (!weights.has(definition)) pending.push(definition);
          weights.set(definition, factor.mul(scale).add(weights.get(definition) ?? Rational.ZERO));
        }
      };
      weigh(steps, Rational.ONE);
      const reasons: Reason[] = [];
      for (let definition; (definition = pending.pop());) {
        const { variable, source } = definition;
        const weight = weights.get(definition)!;
        if (!source || weight.isZero()) continue;
        if (modulus && this.space.isInteger(variable) && weight.div(modulus).isInteger()) continue;
        reasons.push(source.reason);
        weigh(source.steps, weight.div(source.divisor).neg());
      }
      return reasons;
    };
  }

  /** A sum with its parameters written out in the given variables. */
  expand(sum: Affine): Affine {
    const expanded = new Affine(sum.terms, sum.constant);
    for (let i = this.parameters.length - 1; i >= 0; i--) expanded.substitute(...this.parameters[i]);
    return expanded;
  }

  /** Extends values of the given variables to the parameters. */
  project(point: Point): void {
    for (const [parameter, meaning] of this.parameters) point.set(parameter, meaning.valueAt(point));
  }

  /** Sets the defined variables from the free ones. */
  lift(point: Point): void {
    for (const { variable, value } of [...this.definitions.values()].reverse()) {
      point.set(variable, value.valueAt(point));
    }
  }

  /** One step of Euclid's algorithm: leaves the other coefficients at most half that of the variable. */
  private reduceBy(variable: number, equation: Affine): void {
    const divisor = equation.terms.get(variable)!;
    const quotients = new Affine();
    equation.terms.forEach((coefficient, other) => quotients.addTerm(other, nearestInteger(coefficient.div(divisor))));
    equation.substitute(variable, this.trade(variable, this.space.fresh(true), quotients));
  }

  private trade(variable: number, parameter: number, meaning: Affine): Affine {
    this.parameters.push([parameter, meaning]);
    const identity = new Affine(meaning.terms, meaning.constant).addTerm(parameter, Rational.MINUS_ONE);
    return this.solveFor(variable, identity, undefined);
  }

  private solveFor(variable: number, equation: Affine, source: Source | undefined): Affine {
    const value = equation.times(equation.terms.get(variable)!.inverse().neg());
    value.terms.delete(variable);
    this.definitions.set(variable, { order: this.definitions.size, variable, value, source });
    this.height = Math.max(this.height, value.height());
    return value;
  }
}

/** The variable with the smallest coefficient, in a sum whose coefficients are integers. */
function smallestOf({ terms }: Affine): number {
  let best: readonly [number, Rational] | undefined;
  for (const term of terms) if (!best || absInt(term[1].num) < absInt(best[1].num)) best = term;
  return best![0];
}
