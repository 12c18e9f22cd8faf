import { EQ, ITE, type Term, type TermStore, subterms } from '@dpllt/core';
import { isQuadratic } from '../circuit/blaster.js';
import { inverse, powerOfTwo, trailingZeros } from '../language/bits.js';
import { Builder } from '../language/builder.js';
import { definitionOf } from '../language/definitions.js';
import { nameOf } from '../language/operators.js';
import { constantOf, isBitVec, widthOf } from '../language/sort.js';

/** A variable can lie on exponentially many paths, so the walk ends after this many steps. */
const MAX_STEPS = 200;

/** A term, and what it should equal. */
type Wish = readonly [term: Term, target: Term];

/**
 * Terms for a variable that put an atom at the edge of its truth, after Niemetz, Preiner, Reynolds, Barrett and Tinelli,
 * 2018. The target is passed down to the variable, through the inverse of each operation. Where that has none the result
 * is just a guess, which spares us the conditions for invertibility. Bits that do not matter stay the variable's own.
 */
export function invert(atom: Term, variable: Term, terms: TermStore): Term[] {
  const w = new Builder(terms);
  const dependent = new Set([variable]);
  const seen = new Set<Term>();
  const depends = (root: Term): boolean => {
    for (const term of subterms([root], (part) => (seen.has(part) ? [] : part.args))) {
      seen.add(term);
      if (term.args.some((arg) => dependent.has(arg))) dependent.add(term);
    }
    return dependent.has(root);
  };
  const solutions = new Set<Term>();
  const pending = edgesOf(atom, w).reverse();
  for (let step = 0; step < MAX_STEPS && pending.length > 0; step++) {
    const [term, target] = pending.pop()!;
    // Dividing by a guess at the variable would cost the search more than the instance tells it.
    const isCircular = isQuadratic(term) && (depends(target) || term.args.every(depends));
    if (term === variable) solutions.add(target);
    else if (depends(term) && !isCircular) pending.push(...wishesBelow(term, target, w).reverse());
  }
  return [...solutions];
}

/** For each side: the other one, its neighbour across the edge, and the values that are furthest from it. */
function edgesOf(atom: Term, w: Builder): Wish[] {
  const isEquality = atom.operator === EQ && isBitVec(atom.args[0].sort);
  if (!isEquality && nameOf(atom) !== 'bvult' && nameOf(atom) !== 'bvslt') return [];
  return atom.args.flatMap((side, position) => {
    const other = atom.args[1 - position];
    const least = nameOf(atom) === 'bvslt' ? powerOfTwo(widthOf(side) - 1) : 0n;
    const targets = isEquality
      ? [other, w.not(other), w.add(other, 1n)]
      : [w.like(side, least), w.like(side, least - 1n), other, w.add(other, position === 0 ? -1n : 1n)];
    return targets.map((target): Wish => [side, target]);
  });
}

/** For each argument: what it must be for the term to equal the target, if the others stay as they are. */
function wishesBelow(term: Term, target: Term, w: Builder): Wish[] {
  const definition = definitionOf(term, w);
  if (definition) return [[definition, target]];
  if (term.operator === ITE) return term.args.slice(1).map((branch) => [branch, target]);
  return term.args.flatMap((arg, position) => inversesOf(term, position, target, w).map((each): Wish => [arg, each]));
}

function inversesOf(term: Term, position: number, target: Term, w: Builder): Term[] {
  const [arg, other, isFirst] = [term.args[position], term.args[1 - position], position === 0];
  switch (nameOf(term)) {
    case 'bvnot':
      return [w.not(target)];
    case 'bvneg':
      return [w.neg(target)];
    case 'bvxor':
      return [w.binary('bvxor', target, other)];
    case 'bvadd':
      return [w.sub(target, other)];
    case 'bvand':
      return [blend(other, target, arg, w)];
    case 'bvor':
      return [blend(other, arg, target, w)];
    case 'bvmul':
      return [quotient(target, other, w)];
    case 'bvudiv':
      return [isFirst ? w.mul(target, other) : w.binary('bvudiv', other, target)];
    case 'bvurem':
      return isFirst ? [target] : [w.sub(other, target), w.like(arg, 0n)];
    case 'bvshl':
      return isFirst ? [w.binary('bvlshr', target, other)] : [];
    case 'bvlshr':
    case 'bvashr':
      return isFirst ? [w.binary('bvshl', target, other), target] : [];
    case 'concat':
      return [isFirst ? w.slice(target, widthOf(other)) : w.slice(target, 0, widthOf(arg))];
    case 'sign_extend':
      return [w.slice(target, 0, widthOf(arg))];
    case 'extract': {
      const [high, low] = term.operator.indices;
      const above = high + 1 < widthOf(arg) ? [w.slice(arg, high + 1)] : [];
      return [w.join([...above, target, ...(low > 0 ? [w.slice(arg, 0, low)] : [])])];
    }
  }
  return [];
}

/** The bits of `set` where the mask has a one, and of `clear` elsewhere. */
function blend(mask: Term, set: Term, clear: Term, w: Builder): Term {
  return w.binary('bvor', w.binary('bvand', mask, set), w.binary('bvand', w.not(mask), clear));
}

/** A constant factor is an odd number, which has an inverse, shifted left. Any other is right only without overflow. */
function quotient(product: Term, factor: Term, w: Builder): Term {
  const constant = constantOf(factor);
  if (!constant) return w.binary('bvudiv', product, factor);
  const zeros = BigInt(trailingZeros(constant));
  return w.mul(w.binary('bvlshr', product, zeros), inverse(constant >> zeros, widthOf(factor)));
}
