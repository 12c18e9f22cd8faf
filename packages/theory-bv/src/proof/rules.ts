import type { Signature } from '@dpllt/checker';
import { EQ, type Evidence, Term, type TermStore, finish } from '@dpllt/core';
import { Blaster } from '../circuit/blaster.js';
import { type Gates, Kind, TRUE, type Wire, gateOf, isInverted, not } from '../circuit/gates.js';
import { Builder } from '../language/builder.js';
import { bitVectorSignature } from '../language/index.js';
import { lemmasAbout } from '../language/lemmas.js';
import { compareAsPolynomials } from '../language/polynomial.js';
import { isBitVec } from '../language/sort.js';
import { EXACT, MAJORITY } from '../language/symbols.js';

export const bitVectorRules: Signature = {
  ...bitVectorSignature,
  checkLemma: checkBitVectorLemma,
  proofSymbols: [MAJORITY, EXACT],
};

/** The circuit of each query, which its steps share. */
const blasters = new WeakMap<TermStore, Blaster>();

/**
 * The checker's rule. Without evidence, the clause holds by a gate of the circuit that its formulas make. With a term, it is
 * one of the lemmas about that, or the term is an equality that multiplying out decides.
 */
export function checkBitVectorLemma(clause: readonly Term[], evidence: Evidence, terms: TermStore): boolean {
  if (evidence.length === 0) return holdsByCircuit(clause, terms);
  const [subject] = evidence;
  if (evidence.length > 1 || !(subject instanceof Term)) return false;
  const w = new Builder(terms);
  if (subject.operator === EQ && isBitVec(subject.args[0].sort)) {
    const truth = compareAsPolynomials(subject.args[0], subject.args[1], w);
    if (truth !== undefined && clause.includes(truth ? subject : terms.not(subject))) return true;
  }
  return lemmasAbout(subject, w).some((lemma) => lemma.every((part) => part === terms.false || clause.includes(part)));
}

function holdsByCircuit(clause: readonly Term[], terms: TermStore): boolean {
  if (!blasters.has(terms)) blasters.set(terms, new Blaster(terms));
  const blaster = blasters.get(terms)!;
  const denials = clause.map((formula) => not((blaster.wordOf(formula) ?? finish(blaster.blast(formula)))[0]));
  const assumed = new Set([TRUE, ...denials]);
  return denials.some((wire) => assumed.has(not(wire)) || isRefuted(wire, assumed, blaster.gates));
}

/** Whether the wire cannot be true, by its own gate and the wires that are assumed to be true. */
function isRefuted(wire: Wire, assumed: ReadonlySet<Wire>, gates: Gates): boolean {
  const gate = gateOf(wire);
  const kind = gates.kindOf(gate);
  if (kind === Kind.And) {
    const conjuncts = conjunctsOf(gate, assumed, gates);
    return isInverted(wire)
      ? conjuncts.every((each) => assumed.has(each))
      : conjuncts.some((each) => assumed.has(not(each)));
  }
  if (kind !== Kind.Xor && kind !== Kind.Ite && kind !== Kind.Majority) return false;
  const arity = gates.arityOf(gate);
  for (let row = 0; row < 1 << arity; row++) {
    const [a, b, c] = [row & 1, (row >> 1) & 1, row >> 2];
    const output = kind === Kind.Xor ? a ^ b : kind === Kind.Ite ? (a ? b : c) : (a + b + c) >> 1;
    const isPossible = [a, b, c].every((bit, i) => i >= arity || !assumed.has(gates.operand(gate, i) ^ bit));
    if (isPossible && output !== (wire & 1)) return false;
  }
  return true;
}

/** The wires whose conjunction the gate is, looking through the and-gates of which nothing is assumed. */
function conjunctsOf(root: number, assumed: ReadonlySet<Wire>, gates: Gates): Wire[] {
  const conjuncts: Wire[] = [];
  const inner = new Set([root]);
  for (const gate of inner) {
    for (const wire of [gates.operand(gate, 0), gates.operand(gate, 1)]) {
      const isOpaque = isInverted(wire) || gates.kindOf(gateOf(wire)) !== Kind.And;
      if (isOpaque || assumed.has(wire) || assumed.has(not(wire))) conjuncts.push(wire);
      else inner.add(gateOf(wire));
    }
  }
  return conjuncts;
}
