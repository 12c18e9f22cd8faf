import { AND, EQ, NOT, OR, type Term, TermMap, walk } from '@dpllt/core';
import { isLeaf } from '../language/linear.js';
import { LE, REAL, isNumeric } from '../language/operators.js';
import { isNonlinear } from '../language/products.js';

/** Stands for an owner where a term has several, or is used in a way that elimination cannot see through. */
const SHARED = -1;
/** The owner of a term that occurs only in asserted constraints. */
const NOBODY = -2;

/** An assertion with more local unknowns than this is the problem itself, not a part of it. */
const MAX_LOCALS = 200;

const NO_LOCALS: readonly Term[] = [];

/** Whether a formula is an inequality, the negation of one, or an equation. */
export function isConstraint(formula: Term): boolean {
  return formula.operator === NOT ? formula.args[0].operator === LE : isComparison(formula);
}

function isComparison({ operator, args }: Term): boolean {
  return operator === LE || (operator === EQ && isNumeric(args[0].sort));
}

/** Whether a term is a conjunction, disjunction, negation, comparison or sum. */
function isTransparent(term: Term): boolean {
  const { operator, sort } = term;
  return isNumeric(sort)
    ? !isLeaf(term)
    : operator === AND || operator === OR || operator === NOT || isComparison(term);
}

/**
 * Finds the *local* unknowns: reals that occur in asserted constraints, in at most one other assertion, their *owner*,
 * and nowhere under anything but transparent terms.
 */
export class Occurrences {
  /** How many real unknowns there are, and how many of them are local to an owner. */
  unknownCount = 0;
  ownedCount = 0;
  private readonly owners = new TermMap<number>();
  private readonly locals = new TermMap<readonly Term[]>();

  constructor(assertions: readonly Term[], isFree: (term: Term) => boolean) {
    const { owners } = this;
    const all: Term[] = [];
    const visit = (term: Term): void => {
      owners.set(term, NOBODY);
      all.push(term);
    };
    for (const assertion of assertions) walk(assertion, (term) => owners.has(term), visit);
    assertions.forEach((assertion, i) => isConstraint(assertion) || this.claim(assertion, i));
    for (const term of all.toReversed()) {
      const owner = isTransparent(term) ? owners.get(term)! : SHARED;
      if (owner !== NOBODY) for (const arg of term.args) this.claim(arg, owner);
    }

    // Their values are computed with fractions, and a non-linear problem may have others.
    const unknowns = all.some(isNonlinear) ? [] : all.filter((term) => term.sort === REAL && isFree(term));
    const counts = new Map<number, number>();
    for (const unknown of unknowns) counts.set(owners.get(unknown)!, (counts.get(owners.get(unknown)!) ?? 0) + 1);
    for (const unknown of unknowns) {
      const owner = owners.get(unknown)!;
      if (owner === SHARED || (owner !== NOBODY && counts.get(owner)! > MAX_LOCALS)) continue;
      this.locals.set(unknown, [unknown]);
      if (owner !== NOBODY) this.ownedCount++;
    }
    this.unknownCount = unknowns.length;
  }

  /** The local unknowns in a term of the assertions, or in one made of those. */
  localsOf(root: Term): readonly Term[] {
    const { locals, owners } = this;
    const partsOf = (term: Term): readonly Term[] => (owners.get(term) === SHARED ? NO_LOCALS : term.args);
    const visit = (term: Term): void => {
      const lists = partsOf(term)
        .map((arg) => locals.get(arg)!)
        .filter((list) => list.length > 0);
      locals.set(term, lists.length > 1 ? [...new Set(lists.flat())] : (lists[0] ?? NO_LOCALS));
    };
    if (!locals.has(root)) walk(root, (term) => locals.has(term), visit, partsOf);
    return locals.get(root)!;
  }

  private claim(term: Term, owner: number): void {
    const earlier = this.owners.get(term);
    this.owners.set(term, earlier === NOBODY || earlier === owner ? owner : SHARED);
  }
}
