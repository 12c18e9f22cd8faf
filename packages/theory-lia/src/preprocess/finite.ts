import { BOOL, type Batch, Budget, DISTINCT, ITE, EQ, Interrupt, type Task, type Term, finish, isConnective, isUnknown, resuming, subterms } from '@dpllt/core';
import { ADD, DeltaRational, INT, LE, MUL } from '@dpllt/theory-arith';
import { Relaxation } from '../conjunction/relaxation.js';
import { Affine } from '../linear/affine.js';
import { type Constraint, Space, restate } from '../linear/constraint.js';
import { constraintIn, domainsOf, isFinite } from './domains.js';
import { BooleanEncoding, MAX_LADDER, TooLarge } from './encoding.js';

/** Binary digits hide the arithmetic from the search, so only this share of the unknowns may need them. */
const MAX_WIDE_SHARE = 0.125;
/** The relaxation is tried if it has no more assertions than this, and for no more pivots. */
const MAX_PROBED_ASSERTIONS = 5000;
const MAX_PROBING_PIVOTS = 300;

/**
 * Hands a problem whose integers all have small domains, such as a pseudo-Boolean one, to the SAT solver: clause learning
 * on the inner nodes of its constraints does far better than the simplex. Counting arguments, as for the pigeonhole
 * principle, are the exception, so a problem that the rationals already refute stays as it is. Returns whether it did.
 */
export function* encodeFiniteProblem(batch: Batch): Task<boolean> {
  const { terms, budget, assertions } = batch;
  if (!batch.isWhole) return false;
  const domains = domainsOf(assertions);
  if (domains.size === 0) return false;
  const all = [...subterms(assertions)];
  const unknowns = all.filter((term) => isUnknown(term) && term.sort === INT);
  if (!unknowns.every((unknown) => isFinite(domains.get(unknown))) || !all.every(isEncodable)) return false;
  const wide = [...domains.values()].filter(({ least, most, listed }) => !listed && most - least >= MAX_LADDER);
  if (wide.length > MAX_WIDE_SHARE * unknowns.length || isRefutedByRelaxation(assertions)) return false;

  const encoding = new BooleanEncoding(terms);
  const values = unknowns.map((unknown) => encoding.declare(unknown, domains.get(unknown)!));
  const results = new Map<Term, Term>();
  const resultOf = (term: Term): Term => results.get(term)!;
  try {
    yield* resuming(budget, () => {
      while (results.size < all.length) {
        results.set(all[results.size], encoding.visit(all[results.size], resultOf));
        budget.poll(4);
      }
    });
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
  unknowns.forEach((unknown, i) => batch.define(unknown, values[i]));
  batch.assertions = assertions.map(resultOf).concat(encoding.axioms);
  return true;
}

function isEncodable(term: Term): boolean {
  const { operator, args, sort } = term;
  if (sort !== BOOL && sort !== INT) return false;
  if (args.length === 0) return isUnknown(term) || term.value !== undefined;
  return isConnective(term) || [ADD, MUL, ITE, LE, EQ, DISTINCT].includes(operator);
}

function isRefutedByRelaxation(assertions: readonly Term[]): boolean {
  if (assertions.length > MAX_PROBED_ASSERTIONS) return false;
  const space = new Space(() => true);
  const constraints = assertions.flatMap((assertion): Constraint[] => {
    const { sum, isEquality } = constraintIn(assertion) ?? {};
    if (!sum?.coefficients.size) return [];
    const upper = { value: new DeltaRational(sum.constant.neg()), reason: [] };
    const row = new Affine([...sum.coefficients].map(([leaf, coefficient]) => [leaf.id, coefficient]));
    return [restate({ sum: row, lower: isEquality ? upper : undefined, upper }, row, [], space)];
  });
  try {
    return finish(new Relaxation(constraints, new Budget({ maxSteps: MAX_PROBING_PIVOTS })).solve()) !== undefined;
  } catch (error) {
    if (error instanceof Interrupt) return false;
    throw error;
  }
}
