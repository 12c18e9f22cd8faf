import {
  DISTINCT,
  EQ,
  ITE,
  NOT,
  type Operator,
  type Proof,
  type Prover,
  type Term,
  type TermStore,
  isConnective,
  subterms,
} from '@dpllt/core';

/** Justifies what follows from equality alone, in one step. */
export function eufProver(proof: Proof): Prover {
  return function* (clause) {
    yield;
    const chain = congruenceChain(clause, proof.terms);
    return chain && clause.concat(chain).every(proof.canName) ? proof.step('congruence', clause, chain) : undefined;
  };
}

/**
 * The congruences and evaluations, as pairs of terms, that lead from the negated clause to a contradiction; undefined if
 * there is none. A lemma is small, so its closure is found in plain rounds over its terms.
 */
function congruenceChain(clause: readonly Term[], terms: TermStore): Term[] | undefined {
  const facts = clause.map((formula) => terms.not(formula));
  const parents = new Map<Term, Term>();
  let hasClash = false;
  const rootOf = (term: Term): Term => {
    let root = term;
    for (let parent; (parent = parents.get(root)); root = parent) parents.set(root, parents.get(parent) ?? parent);
    return root;
  };
  const merge = (left: Term, right: Term): void => {
    const [a, b] = [rootOf(left), rootOf(right)];
    if (a === b) return;
    if (a.value === undefined) parents.set(a, b);
    else if (b.value === undefined) parents.set(b, a);
    else hasClash = true;
  };
  const apart: (readonly Term[])[] = [];
  const roots: Term[] = [];
  for (const fact of facts) {
    const atom = fact.operator === NOT ? fact.args[0] : fact;
    merge(fact, terms.true);
    merge(terms.not(fact), terms.false);
    if (fact.operator === EQ) merge(fact.args[0], fact.args[1]);
    else if (fact.operator === DISTINCT || atom.operator === EQ) apart.push(atom.args);
    if (atom.operator === EQ || atom.operator === DISTINCT) for (const side of atom.args) roots.push(side);
    else roots.push(atom);
  }
  const isRefuted = (): boolean => hasClash || apart.some((sides) => new Set(sides.map(rootOf)).size < sides.length);
  if (isRefuted()) return [];

  const applications = [...subterms(roots, argumentsOf)].filter((term) => argumentsOf(term).length > 0);
  const chain: Term[] = [];
  const link = (left: Term, right: Term): void => {
    if (rootOf(left) === rootOf(right)) return;
    chain.push(left, right);
    merge(left, right);
  };
  for (let length = -1; length < chain.length;) {
    length = chain.length;
    const bySignature = new Map<Operator, Map<string, Term>>();
    for (const term of applications) {
      const args = term.args.map(rootOf);
      if (term.operator === EQ) args.sort((a, b) => a.id - b.id);
      const isSettled = args.every(({ value }) => value !== undefined) || (term.operator === EQ && args[0] === args[1]);
      const result = isSettled ? terms.rebuild(term, args) : term;
      if (result.value !== undefined) link(term, result);
      if (!bySignature.has(term.operator)) bySignature.set(term.operator, new Map());
      const [twins, signature] = [bySignature.get(term.operator)!, args.map(({ id }) => id).join()];
      if (twins.has(signature)) link(term, twins.get(signature)!);
      else twins.set(signature, term);
    }
    if (isRefuted()) return chain;
  }
  return undefined;
}

/** The theories see into no `ite`, connective or binder. */
function argumentsOf(term: Term): readonly Term[] {
  return term.operator === ITE || isConnective(term) || term.operator.spec.isBinder ? [] : term.args;
}
