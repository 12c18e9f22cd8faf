import { type Subsolver, type Task, type Term, isConnective, subterms } from '@dpllt/core';
import { Implicant } from '@dpllt/theory-arith';
import type { Context } from './context.js';
import type { Cube } from './projection.js';

/**
 * A quantifier-free formula, or an equivalent with fewer literals: an irredundant disjunction of prime implicants, or
 * the negation of one for its negation. So a valid formula becomes true, and an unsatisfiable one false.
 */
export function* simplify(formula: Term, context: Context): Task<Term> {
  const { terms } = context;
  let best = context.rewrite(formula);
  let size = countLiterals(best);
  for (const isNegated of [false, true]) {
    const cubes = yield* primeCover(isNegated ? terms.not(best) : best, size, context);
    const coverSize = cubes?.flat().length ?? Infinity;
    if (!cubes || coverSize > size || (isNegated && coverSize === size)) continue;
    size = coverSize;
    best = context.rewrite(
      isNegated
        ? terms.and(cubes.map((cube) => terms.or(cube.map((literal) => terms.not(literal)))))
        : terms.or(cubes.map((cube) => terms.and(cube))),
    );
  }
  return best;
}

/** A shared subformula counts once. */
export function countLiterals(formula: Term): number {
  let count = 1;
  for (const term of subterms([formula], (inner) => (isConnective(inner) ? inner.args : []))) {
    if (isConnective(term)) count += term.args.length - 1;
  }
  return count;
}

/** The cubes found on the way may be redundant, so they may have this many times the literals that are wanted. */
const ALLOWED_EXCESS = 3;

/** Undefined once the cover seems to need more than `maxSize` literals. */
function* primeCover(formula: Term, maxSize: number, context: Context): Task<Cube[] | undefined> {
  const { terms } = context;
  const [inside, outside] = [context.createSession(), context.createSession()];
  inside.assert(formula);
  outside.assert(terms.not(formula));
  const cubes = new Map<Term, Cube>();
  for (let size = 0; size <= ALLOWED_EXCESS * maxSize;) {
    const exclusions = [...cubes.keys()];
    const answer = yield* context.check(inside, exclusions);
    if (answer.status === 'unsat') {
      const needed = yield* minimalCore(inside, exclusions, context);
      return needed.map((exclusion) => cubes.get(exclusion)!);
    }
    const implicant = new Implicant(answer.model, isConnective, terms);
    implicant.justify(formula);
    const cube = yield* minimalCore(outside, implicant.literals, context);
    cubes.set(terms.not(terms.and(cube)), cube);
    size += cube.length;
  }
  return undefined;
}

/** Of assumptions that contradict the session, a subset that does, and from which none can be left out. */
function* minimalCore(session: Subsolver, assumptions: Cube, context: Context): Task<Cube> {
  let core = assumptions;
  for (const candidate of [...assumptions].reverse()) {
    const others = core.filter((assumption) => assumption !== candidate);
    if (others.length === core.length) continue;
    const answer = yield* context.check(session, others);
    if (answer.status === 'unsat') core = answer.assumptions.map((position) => others[position]);
  }
  return core;
}
