import { type Batch, EQ, OR, type Task, type Term, fold } from '@dpllt/core';
import { Shapes } from './shapes.js';

/** Terms that the assertions confine to the same few constants: t = c1 or ... or t = cn. */
interface Range {
  readonly constants: readonly Term[];
  readonly members: Term[];
}

/** Each test of a permutation may walk the whole problem, so only the ranges with the most members are tried. */
const MAX_RANGES = 3;
const MAX_CONSTANTS = 64;
/** Clauses for later terms are long, and seldom cut anything off. */
const TERMS_PER_CONSTANT = 2;

/**
 * Finds constants that can be permuted without changing the assertions, and keeps only the models that use them in
 * order (after Déharbe, Fontaine, Merz and Woltzenlogel Paleo, "Exploiting symmetry in SMT problems").
 */
export function* breakSymmetries(batch: Batch): Task<void> {
  if (!batch.isWhole) return;
  for (const range of findRanges(batch).slice(0, MAX_RANGES)) {
    const interchangeable = findInterchangeable(range.constants, new Shapes(batch.assertions, batch.budget));
    const clauses = orderingClauses(interchangeable, range, batch);
    if (clauses.length > 0) {
      batch.commit();
      batch.assertions = batch.assertions.concat(clauses);
    }
    yield;
  }
}

function findRanges({ assertions, isFree }: Batch): Range[] {
  const ranges = new Map<string, Range>();
  for (const { operator, args } of assertions) {
    if (operator !== OR || args.length > MAX_CONSTANTS) continue;
    if (!args.every((atom) => atom.operator === EQ && !atom.args[0].sort.domain)) continue;
    const member = args[0].args.find((side) => args.every((atom) => atom.args.includes(side)));
    const constants = args.map(({ args: [left, right] }) => (left === member ? right : left));
    if (!member || !constants.every(isFree)) continue;
    const key = constants
      .sort((a, b) => a.id - b.id)
      .map(({ id }) => id)
      .join();
    if (!ranges.has(key)) ranges.set(key, { constants, members: [] });
    ranges.get(key)!.members.push(member);
  }
  return [...ranges.values()].sort((a, b) => b.members.length - a.members.length);
}

/** The largest subset of the constants whose every permutation is a symmetry. */
function findInterchangeable(constants: readonly Term[], shapes: Shapes): readonly Term[] {
  const rotates = (cycle: readonly Term[]): boolean =>
    shapes.areKeptBy(new Map(cycle.map((constant, i) => [constant, cycle[(i + 1) % cycle.length]])));
  // A swap and a rotation generate all permutations.
  if (rotates(constants) && rotates(constants.slice(0, 2))) return constants;
  let best: Term[] = [];
  for (let rest = constants; rest.length > Math.max(1, best.length) && !shapes.isExhausted;) {
    const [first] = rest;
    const group = rest.filter((constant) => constant === first || rotates([first, constant]));
    if (group.length > best.length) best = group;
    rest = rest.filter((constant) => !group.includes(constant));
  }
  return best;
}

/**
 * List some terms, and note for each the first constant that it equals. Among the permutations of a model, take the
 * one for which that list is least. If a term first equals c(j) in it, an earlier term first equals c(j-1): otherwise
 * swapping the two would give a lesser list, provided that neither occurs inside the terms so far.
 */
function orderingClauses(constants: readonly Term[], range: Range, { terms }: Batch): Term[] {
  const lastInside = new Map<Term, number>(constants.map((constant, position) => [constant, position]));
  const lastOf = (term: Term): number =>
    fold(term, (_, inner) => inner.reduce((a, b) => Math.max(a, b), -1), lastInside);
  const listed = range.members
    .filter((member) => !constants.includes(member))
    .sort((a, b) => lastOf(a) - lastOf(b) || b.parentCount - a.parentCount)
    .slice(0, TERMS_PER_CONSTANT * constants.length);
  const clauses: Term[] = [];
  /** Hence the first constant of no term so far lies beyond this one. */
  let reach = -1;
  listed.forEach((term, position) => {
    reach = Math.max(reach, lastOf(term)) + 1;
    const possible = range.constants.filter((constant) => constants.indexOf(constant) <= reach);
    if (reach < constants.length - 1) clauses.push(terms.or(possible.map((constant) => terms.eq(term, constant))));
    for (let j = lastOf(term) + 2; j < constants.length; j++) {
      const equalsEarlierConstant = constants.slice(0, j).map((constant) => terms.eq(term, constant));
      const hasPredecessor = listed.slice(0, position).map((earlier) => terms.eq(earlier, constants[j - 1]));
      clauses.push(terms.or([terms.not(terms.eq(term, constants[j])), ...equalsEarlierConstant, ...hasPredecessor]));
    }
  });
  return clauses;
}
