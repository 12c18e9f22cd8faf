import { AND, BOOL, type Clause, DISTINCT, EQ, ITE, NOT, OR, type Rule, type Term, type TermStore } from '@dpllt/core';

/** A conjunction of n formulas has n clauses, which must not take n steps each. */
const operandSets = new WeakMap<Term, ReadonlySet<Term>>();

function operandsOf(term: Term): ReadonlySet<Term> {
  if (!operandSets.has(term)) operandSets.set(term, new Set(term.args));
  return operandSets.get(term)!;
}

/** The formulas, and what follows from them by taking conjunctions apart. */
export function factsOf(formulas: readonly Term[], terms: TermStore): Set<Term> {
  const facts = new Set(formulas);
  for (const { operator, args } of facts) {
    if (operator === AND) for (const arg of args) facts.add(arg);
    if (operator === NOT && args[0].operator === OR) for (const arg of args[0].args) facts.add(terms.not(arg));
  }
  return facts;
}

/** Whether the premise implies the clause, by the meaning of its outermost connective. */
export function implies(premise: Term, clause: Clause): boolean {
  if (clause.has(premise)) return true;
  const { terms } = clause;
  const holds = premise.operator !== NOT;
  const formula = holds ? premise : premise.args[0];
  const { operator, args } = formula;
  const signed = (operand: Term): Term => (holds ? operand : terms.not(operand));
  if (operator === (holds ? OR : AND)) return args.every((operand) => clause.has(signed(operand)));
  if (operator === (holds ? AND : OR)) {
    return [terms.false, ...clause.formulas].some((member) => operandsOf(formula).has(signed(member)));
  }
  if (operator === ITE || (operator === EQ && args[0].sort === BOOL)) {
    const [condition, then, otherwise = terms.not(then)] = args;
    return (
      (clause.hasNegationOf(condition) && clause.has(signed(then))) ||
      (clause.has(condition) && clause.has(signed(otherwise)))
    );
  }
  if (operator !== DISTINCT) return false;
  if (!holds) return args.every((right, i) => args.slice(0, i).every((left) => clause.hasEquality(left, right)));
  const operands = operandsOf(formula);
  const deniesPair = ({ operator, args: [atom] }: Term): boolean =>
    operator === NOT && atom.operator === EQ && atom.args.every((side) => operands.has(side));
  return operands.size < args.length || clause.formulas.some(deniesPair);
}

/** The clause says that a formula implies the rest of it. */
export const define: Rule = (clause, evidence) => {
  const premise = evidence.formula();
  return clause.hasNegationOf(premise) && implies(premise, clause);
};

/** An `ite` equals the branch, at any depth, to which its conditions lead. */
export const ite: Rule = (clause, evidence) => {
  const root = evidence.term();
  for (let branch = root; branch.operator === ITE;) {
    const [condition, then, otherwise] = branch.args;
    if (clause.hasNegationOf(condition)) branch = then;
    else if (clause.has(condition)) branch = otherwise;
    else return false;
    if (clause.hasEquality(root, branch)) return true;
  }
  return false;
};
