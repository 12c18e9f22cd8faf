import { DISTINCT, EQ, ITE, Rational, type Term, isConnective, subterms } from '@dpllt/core';
import { INT, LE, LinearSum, isLeaf, isNumeric, isolate } from '@dpllt/theory-arith';
import { SELECT } from '@dpllt/theory-arrays';
import { Annotation } from '../language/annotations.js';
import { boundIn } from '../language/binders.js';

/** A set of a rule's variables: bit i stands for the i-th. */
export type Variables = bigint;

/** Whether a term can be matched against the applications of its symbol. Arithmetic has no fixed form to match. */
export function isMatchable(term: Term): boolean {
  const { operator, args, sort } = term;
  if (args.length === 0 || operator.spec.isBinder || operator instanceof Annotation || isConnective(term)) return false;
  if (operator === EQ || operator === DISTINCT || operator === ITE || operator === LE) return false;
  return !isNumeric(sort) || isLeaf(term);
}

/** Whether nothing but the problem says what the term is: it is no constructor, say, and no operation on words. */
export function isLookup({ operator, args }: Term): boolean {
  return operator === SELECT || (operator.isUninterpreted && args.length > 0);
}

/** A sum whose one variable can be solved for: `solve` gives the variable from the sum. */
export interface Offset {
  readonly variable: Term;
  solve(total: Term): LinearSum;
}

/** How the terms of a rule depend on its variables. */
export class Shapes {
  /** Children first. */
  readonly all: readonly Term[];
  readonly everyVariable: Variables;
  private readonly mentioned = new Map<Term, Variables>();
  private readonly reached = new Map<Term, Variables>();
  /** The terms with a variable of an inner binder, which have no meaning outside it. */
  private readonly inner = new Set<Term>();

  constructor(variables: readonly Term[], roots: readonly Term[]) {
    const { mentioned, reached, inner } = this;
    this.all = [...subterms(roots)];
    this.everyVariable = (1n << BigInt(variables.length)) - 1n;
    variables.forEach((variable, i) => {
      mentioned.set(variable, 1n << BigInt(i));
      reached.set(variable, 1n << BigInt(i));
    });
    const bound = boundIn(this.all);
    for (const term of this.all) {
      if (mentioned.has(term)) continue;
      if (bound.has(term) || term.args.some((arg) => inner.has(arg))) inner.add(term);
      mentioned.set(term, this.union(term.args, mentioned));
      reached.set(term, isMatchable(term) ? this.union(term.args, reached) : 0n);
    }
  }

  variablesIn(term: Term): Variables {
    return this.mentioned.get(term)!;
  }

  isGround(term: Term): boolean {
    return this.mentioned.get(term) === 0n && !this.inner.has(term);
  }

  /** Whether it has variables, and can be matched against ground terms. */
  isCandidate(term: Term): boolean {
    return isMatchable(term) && this.variablesIn(term) !== 0n && !this.inner.has(term);
  }

  /** The variables that matching the term binds, with or without solving offsets. */
  boundBy(term: Term, solves: boolean): Variables {
    let bound = this.reached.get(term)!;
    if (!solves || bound === this.variablesIn(term)) return bound;
    for (const part of subterms([term], (above) => (isMatchable(above) ? above.args : []))) {
      if (this.offsetOf(part)) bound |= this.variablesIn(part);
    }
    return bound;
  }

  hasTriggers(): boolean {
    const lookups = this.all.filter((term) => this.isCandidate(term) && isLookup(term));
    return this.union(lookups, this.reached) === this.everyVariable;
  }

  offsetOf(term: Term): Offset | undefined {
    if (!isNumeric(term.sort) || isLeaf(term) || this.variablesIn(term) === 0n || this.inner.has(term))
      return undefined;
    const sum = LinearSum.of(term);
    const [variable, ...others] = [...sum.coefficients.keys()].filter((leaf) => this.variablesIn(leaf) !== 0n);
    if (variable?.args.length !== 0 || others.length > 0 || variable.sort !== term.sort) return undefined;
    const rest = isolate(variable, sum);
    const factor = sum.coefficients.get(variable)!.inverse();
    if (!rest || (variable.sort === INT && !factor.isInteger())) return undefined;
    return { variable, solve: (total) => new LinearSum().addSum(rest, Rational.ONE).addTerm(total, factor) };
  }

  private union(terms: readonly Term[], sets: ReadonlyMap<Term, Variables>): Variables {
    let all = 0n;
    for (const term of terms) all |= sets.get(term)!;
    return all;
  }
}
