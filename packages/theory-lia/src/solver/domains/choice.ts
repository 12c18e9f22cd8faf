import { EQ, ITE, type Literal, Rational, type Term, type TermStore, negate } from '@dpllt/core';
import { INT, LE, LinearSum, isAtMostZero, numberOf } from '@dpllt/theory-arith';
import type { Network } from './network.js';
import type { Cause, Premises, Propagator } from './trail.js';
import type { Variables } from './variables.js';
import type { View } from './view.js';

/** While its literal holds, the result equals the value. */
export class Case implements Cause {
  constructor(
    private readonly network: Network,
    private readonly result: View,
    readonly literal: Literal,
    readonly value: View,
  ) {}

  /** Returns false on a conflict. */
  propagate(): boolean {
    const { network, result, value, literal } = this;
    if (network.trail.isTrue(literal)) {
      return (
        result.raise(value.least, this) &&
        result.mirror.raise(value.mirror.least, this) &&
        value.raise(result.least, this) &&
        value.mirror.raise(result.mirror.least, this)
      );
    }
    if (value.least > result.most) return network.imply(negate(literal), this, 0, result.most + 1);
    if (value.most < result.least) return network.imply(negate(literal), this, 1, 1 - result.least);
    return true;
  }

  explain(premises: Premises, entry: number, least: number): void {
    const { result, value } = this;
    const { subjects, details, bounds } = this.network.trail;
    if (subjects[entry] < 0) {
      const [high, low] = details[entry] === 0 ? [value, result] : [value.mirror, result.mirror];
      high.cite(premises, bounds[entry]);
      low.mirror.cite(premises, 1 - bounds[entry]);
      return;
    }
    const [raised, other] = subjects[entry] >> 1 === result.side >> 1 ? [result, value] : [value, result];
    premises.literal(this.literal);
    if (raised.side === subjects[entry]) other.cite(premises, raised.needFor(least));
    else other.mirror.cite(premises, raised.mirror.needFor(least));
  }
}

/** An `ite`, or a chain of them: one of the cases holds, so the result lies within the hull of those that still can. */
export class Choice implements Propagator, Cause {
  isQueued = false;
  readonly isCostly = false;

  constructor(
    private readonly network: Network,
    readonly result: View,
    readonly cases: readonly Case[],
  ) {
    for (const { side } of [result, ...cases.map(({ value }) => value)]) {
      for (const way of [side, side ^ 1]) network.watch(way, this);
    }
    for (const { literal } of cases) for (const way of [literal, negate(literal)]) network.watchLiteral(way, this);
    network.introduce(this);
  }

  /** Undefined for reals that fall between the steps; the engine's own clauses suffice for those. */
  static of(term: Term, network: Network, variables: Variables): Choice | undefined {
    const step = variables.scaledOf(term).factor;
    const result = variables.viewOf(term, step)!;
    const cases: Case[] = [];
    for (const [condition, branch] of casesOf(term, network.host.terms)) {
      const value = variables.viewOf(branch, step);
      if (!value) return undefined;
      cases.push(new Case(network, result, variables.conditionOf(condition), value));
    }
    return new Choice(network, result, cases);
  }

  propagate(): boolean {
    const { trail } = this.network;
    let [least, most] = [Infinity, -Infinity];
    trail.work += 4 * this.cases.length;
    for (const one of this.cases) {
      if (trail.isTrue(negate(one.literal))) continue;
      if (!one.propagate()) return false;
      if (trail.isTrue(negate(one.literal))) continue;
      least = Math.min(least, one.value.least);
      most = Math.max(most, one.value.most);
    }
    // With no case left, it is the clauses that find the conflict.
    return least === Infinity || (this.result.raise(least, this) && this.result.mirror.raise(-most, this));
  }

  explain(premises: Premises, entry: number, least: number): void {
    const isMirrored = this.network.trail.subjects[entry] !== this.result.side;
    for (const { literal, value } of this.cases) {
      const view = isMirrored ? value.mirror : value;
      if (view.leastAt(entry) >= least) view.cite(premises, least);
      else premises.literal(negate(literal));
    }
  }
}

/** Whether an `ite` is a chain that ends in numbers only: a table. */
export function isTable(term: Term): boolean {
  let rest = term;
  while (rest.operator === ITE && numberOf(rest.args[1])) rest = rest.args[2];
  return numberOf(rest) !== undefined;
}

/** The branches of a chain of `ite`s, each with the formula under which it is taken. */
function casesOf(root: Term, terms: TermStore): [condition: Term, branch: Term][] {
  const cases: [Term, Term][] = [];
  const both = (first: Term, second: Term): Term => (first === terms.true ? second : terms.and([first, second]));
  /** The tests that have failed: `path`, and since then some that compare one subject with these values. */
  let path = terms.true;
  let run: { subject: Term | undefined; values: Set<Term | undefined>; failed: Term[] } | undefined;
  let rest = root;
  for (; rest === root || (rest.operator === ITE && rest.parentCount === 1); rest = rest.args[2]) {
    const [test, then] = rest.args;
    const value = test.operator === EQ ? test.args.find(numberOf) : undefined;
    const subject = value && test.args.find((arg) => arg !== value);
    if (!run || !subject || subject !== run.subject || run.values.has(value)) {
      if (run) path = both(path, terms.and(run.failed));
      run = { subject, values: new Set(), failed: [] };
    }
    run.values.add(value);
    run.failed.push(terms.not(test));
    cases.push([both(path, test), then]);
  }
  cases.push([both(path, terms.and(run!.failed)), rest]);
  return cases;
}

/**
 * If an `ite` takes the greater of its branches, as `abs` does, the facts that it is at least each of them and their mean;
 * likewise for the lesser. They hold whatever its condition, so propagation and the relaxation can use them at once.
 */
export function extremumFacts(term: Term, terms: TermStore): Term[] {
  const [test, then, otherwise] = term.args;
  if (test.operator !== LE) return [];
  const tested = LinearSum.difference(test.args[0], test.args[1]);
  const gap = LinearSum.difference(then, otherwise);
  const [leaf, coefficient] = tested.coefficients.entries().next().value ?? [];
  const ratio = leaf && gap.coefficients.get(leaf)?.div(coefficient!);
  if (!ratio) return [];
  // The gap is ratio · (tested + shift), where tested is at most 0 if the test holds, and else at least `next`.
  const { coefficients, constant: shift } = gap.times(ratio.inverse()).addSum(tested, Rational.MINUS_ONE);
  const next = test.args[0].sort === INT ? Rational.ONE : Rational.ZERO;
  if (coefficients.size > 0 || shift.sign() > 0 || next.add(shift).sign() < 0) return [];
  const excesses = [then, otherwise].map((branch) => LinearSum.difference(term, branch).times(ratio));
  const total = excesses[0].times(Rational.ONE).addSum(excesses[1], Rational.ONE);
  return [...excesses, ...(total.coefficients.size === 1 ? [total] : [])].map((sum) => isAtMostZero(sum, terms));
}
