import { type Integer, addInt, floorDiv, modInt, mulInt } from '@dpllt/core';
import type { Row } from '@dpllt/theory-arith';
import { type Distance, type Inequality, complement, rowOf, spanOf } from './distances.js';
import { type Point, TOLERANCE } from './point.js';

/** A limit that is nearly a multiple of the divisor gives a cut that is weak, or steep. */
const LEAST_FRACTION = 0.02;
const MAX_DIVISORS = 6;
const MAX_COMPLEMENTS = 10;
const LEAST_EFFICACY = 1e-4;
/** The units in which a cut's coefficients may be given, coarsest first. */
const RESOLUTIONS = [60, 2 ** 10, 2 ** 14, 2 ** 18];

/**
 * The mixed-integer rounding of Σ a t ≤ b, over distances t, by a divisor d. With r = b mod d it is
 *
 *     Σ (⌊a/d⌋ + max(0, a mod d − r) / (d − r)) t  +  Σ min(0, a) / (d − r) t  ≤  ⌊b/d⌋,
 *
 * where the first sum has the whole distances and the second the others. The coefficients are then rounded down to small
 * fractions, which keeps the cut valid because no distance is negative. Undefined if the point satisfies it.
 */
export function roundBy({ terms, limit }: Inequality, divisor: number, point: Point): Row | undefined {
  const rest = modInt(limit, divisor) as number;
  const room = divisor - rest;
  const quotient = floorDiv(limit, divisor);
  const violation = violationOf(terms, limit, divisor);
  if (violation <= TOLERANCE) return undefined;
  for (const resolution of RESOLUTIONS) {
    const unit = Math.min(room, resolution);
    let activity = 0;
    const coefficients = terms.map(({ coefficient, range, value }): Integer => {
      const whole = range.isInteger ? floorDiv(coefficient, divisor) : 0;
      const part = range.isInteger
        ? Math.max(0, Number(modInt(coefficient, divisor)) - rest)
        : Math.min(0, coefficient);
      const rounded = addInt(mulInt(whole, unit), floorDiv(mulInt(part, unit), room));
      activity += Number(rounded) * value;
      return rounded;
    });
    const isFaithful =
      activity / unit - Number(quotient) > 0.95 * violation &&
      lengthOf(terms, (_, k) => Number(coefficients[k]) / unit - roundedOf(terms[k], divisor, rest / divisor)) <
        0.05 * lengthOf(terms, (term) => roundedOf(term, divisor, rest / divisor));
    if (isFaithful) return rowOf(terms, coefficients, mulInt(quotient, unit), point);
  }
  return undefined;
}

/**
 * Looks for the divisor, and the limits to measure from, that give the deepest cut (Marchand and Wolsey). It may change
 * the inequality into an equivalent one.
 */
export function roundBest(inequality: Inequality, point: Point): Row | undefined {
  const { terms } = inequality;
  const inner = [...terms.keys()].filter((k) => terms[k].range.isInteger && terms[k].value > TOLERANCE);
  inner.sort((j, k) => terms[k].value / spanOf(terms[k]) - terms[j].value / spanOf(terms[j]));
  let best = LEAST_EFFICACY;
  let divisor = 0;
  const improves = (candidate: number): boolean => {
    const efficacy = efficacyOf(inequality, candidate);
    if (efficacy <= best) return false;
    best = efficacy;
    divisor = candidate;
    return true;
  };
  const sizes = [...new Set(inner.map((k) => Math.abs(terms[k].coefficient)))];
  sizes.slice(0, MAX_DIVISORS).forEach(improves);
  if (divisor === 0) return undefined;
  [2, 4, 8].map((parts) => Math.round(divisor / parts)).forEach(improves);
  for (const position of inner.slice(0, MAX_COMPLEMENTS)) {
    if (complement(inequality, position) && !improves(divisor)) complement(inequality, position);
  }
  return roundBy(inequality, divisor, point);
}

/** About how far the rounding's hyperplane lies from the point. */
function efficacyOf({ terms, limit }: Inequality, divisor: number): number {
  const violation = violationOf(terms, limit, divisor);
  if (violation <= TOLERANCE) return 0;
  const fraction = fractionOf(limit / divisor);
  return violation / lengthOf(terms, (term) => roundedOf(term, divisor, fraction));
}

function violationOf(terms: readonly Distance[], limit: number, divisor: number): number {
  const fraction = fractionOf(limit / divisor);
  if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION / 10)) return 0;
  let activity = 0;
  for (const term of terms) if (term.value > 0) activity += roundedOf(term, divisor, fraction) * term.value;
  return activity - Math.floor(limit / divisor);
}

/** A term's coefficient in the cut, approximately. */
function roundedOf({ coefficient, range }: Distance, divisor: number, fraction: number): number {
  const ratio = coefficient / divisor;
  if (!range.isInteger) return Math.min(0, ratio) / (1 - fraction);
  return Math.floor(ratio) + Math.max(0, fractionOf(ratio) - fraction) / (1 - fraction);
}

function lengthOf(terms: readonly Distance[], coefficientOf: (term: Distance, position: number) => number): number {
  let squares = 0;
  for (let k = 0; k < terms.length; k++) squares += coefficientOf(terms[k], k) ** 2 * terms[k].range.weight;
  return Math.sqrt(squares);
}

function fractionOf(value: number): number {
  return value - Math.floor(value);
}
