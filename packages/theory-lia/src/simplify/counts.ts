import { EQ, NOT, OR, type Rational, type Term, type TermStore } from '@dpllt/core';
import { ADD, LE, LinearSum, MUL, chooseDifferenceLogic, numberOf } from '@dpllt/theory-arith';
import { hasFewValues, takeCensus } from '../solver/domains/census.js';
import { isIndicator } from '../solver/domains/variables.js';
import { encodeAtLeast, encodeAtMost } from './cardinality.js';

/** A network for more formulas than this is too large. */
const MAX_FORMULAS = 2000;

/**
 * Turns counts of true formulas into circuits, where they would otherwise burden the exact simplex: among other theories,
 * and in what is difference logic without them. Everywhere else they stay sums, for propagation and the relaxation.
 */
export function encodeCounts(assertions: readonly Term[], terms: TermStore): readonly Term[] {
  const mayCount = (formula: Term): boolean => literalsOf(formula).some((literal) => isCandidate(atomOf(literal)));
  if (!assertions.some(mayCount) || hasFewValues(assertions)) return assertions;
  const encode = (literal: Term): Term => {
    const atom = atomOf(literal);
    const circuit = isCandidate(atom) ? circuitFor(atom, terms) : undefined;
    return !circuit ? literal : atom === literal ? circuit : terms.not(circuit);
  };
  const encoded = assertions.map((formula) =>
    mayCount(formula) ? terms.or(literalsOf(formula).map(encode)) : formula,
  );
  return !takeCensus(assertions) || chooseDifferenceLogic(encoded) ? encoded : assertions;
}

function literalsOf(formula: Term): readonly Term[] {
  return formula.operator === OR ? formula.args : [formula];
}

function atomOf(literal: Term): Term {
  return literal.operator === NOT ? literal.args[0] : literal;
}

function isCandidate({ operator, args }: Term): boolean {
  const isChoice = (summand: Term): boolean => isIndicator(summand.operator === MUL ? summand.args[1] : summand);
  const isCount = (side: Term): boolean =>
    side.operator === ADD && side.args.length <= MAX_FORMULAS && side.args.every(isChoice);
  return (operator === LE || operator === EQ) && args.some(isCount) && args.some(numberOf);
}

/** Undefined unless all the choices weigh the same. */
function circuitFor({ operator, args }: Term, terms: TermStore): Term | undefined {
  const { coefficients, constant } = LinearSum.difference(args[0], args[1]);
  const formulas: Term[] = [];
  let room = constant.neg();
  let unit: Rational | undefined;
  for (const [leaf, coefficient] of coefficients) {
    const [then, otherwise] = leaf.args.slice(1).map((branch) => numberOf(branch)!.mul(coefficient));
    const step = then.sub(otherwise);
    if (!(unit ??= step.abs()).equals(step.abs())) return undefined;
    formulas.push(step.sign() > 0 ? leaf.args[0] : terms.not(leaf.args[0]));
    room = room.sub(step.sign() > 0 ? otherwise : then);
  }
  if (!unit || unit.isZero()) return undefined;
  const count = room.div(unit);
  const atMost = encodeAtMost(formulas, count.floor().toNumber(), terms);
  return operator === LE ? atMost : terms.and([atMost, encodeAtLeast(formulas, count.ceil().toNumber(), terms)]);
}
