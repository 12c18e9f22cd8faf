import type { Signature } from '@dpllt/checker';
import { EQ, NOT, type Term, type TermStore } from '@dpllt/core';
import { datatypesSignature } from '../language/index.js';
import { fieldPairs, isDatatype, probeOf, resultOf, variantOf, variantsOf } from '../language/variant.js';

export const datatypesRules: Signature = {
  ...datatypesSignature,
  checkLemma: (clause, evidence, terms) => evidence.length === 0 && isAxiom(clause, terms),
};

/** A clause, read as an implication from the equalities that it denies. */
class Claim {
  private readonly members: ReadonlySet<Term>;
  /** The sides of each denied equality, both ways round. */
  readonly premises: (readonly Term[])[];

  constructor(
    readonly formulas: readonly Term[],
    readonly terms: TermStore,
  ) {
    this.members = new Set([terms.false, ...formulas]);
    this.premises = formulas.flatMap(({ operator, args: [atom] }) =>
      operator === NOT && atom.operator === EQ ? [atom.args, atom.args.toReversed()] : [],
    );
  }

  readonly has = (formula: Term): boolean => this.members.has(formula);

  readonly equates = ([left, right]: readonly Term[]): boolean => this.has(this.terms.eq(left, right));

  readonly assumes = ([left, right]: readonly Term[]): boolean => this.has(this.terms.not(this.terms.eq(left, right)));
}

/** Whether the clause has an instance of one of the axioms of datatypes in it. */
export function isAxiom(clause: readonly Term[], terms: TermStore): boolean {
  const claim = new Claim(clause, terms);
  return [isInjectivity, isCongruence, isProbing, isBuilding, isSplit, isAcyclicity, isCounting].some((holds) =>
    holds(claim),
  );
}

/** Equal built terms have one constructor, and equal fields. */
function isInjectivity({ premises, equates, terms }: Claim): boolean {
  return premises.some(([left, right]) => {
    const [a, b] = [variantOf(left), variantOf(right)];
    return a && b && (a !== b || fieldPairs(left, right, terms).some(equates));
  });
}

/** Built terms with equal fields are equal. Either may be a value, which has no arguments for the rule `congruence`. */
function isCongruence({ formulas, assumes, terms }: Claim): boolean {
  return formulas.some(({ operator, args: [left, right] }) => {
    const variant = operator === EQ && variantOf(left);
    return variant && variant === variantOf(right) && fieldPairs(left, right, terms).every(assumes);
  });
}

/** A selector or tester gives what it does for a built term that equals its argument. */
function isProbing({ formulas, premises, has, equates, terms }: Claim): boolean {
  const probes = formulas.flatMap((formula) => [formula, ...formula.args]).filter(probeOf);
  return probes.some((probe) => {
    const [subject] = probe.args;
    const partners = premises.filter(([side]) => side === subject).map(([, other]) => other);
    return [subject, ...partners].filter(variantOf).some((label) => {
      const result = resultOf(probeOf(probe)!, label, terms);
      if (typeof result?.value === 'boolean' && has(result.value ? probe : terms.not(probe))) return true;
      return result && equates([probe, result]);
    });
  });
}

/** A term that passes a tester is put together from its fields. */
function isBuilding({ formulas, equates, terms }: Claim): boolean {
  return formulas.some(({ operator, args: [test] }) => {
    const variant = operator === NOT && probeOf(test)?.variant;
    return variant && test.operator === variant.tester && equates([test.args[0], variant.rebuild(test.args[0], terms)]);
  });
}

/** A term has one of the forms of its sort. */
function isSplit({ formulas, has, terms }: Claim): boolean {
  return [...new Set(formulas.flatMap(({ args }) => args))].some((subject) => {
    const variants = variantsOf(subject.sort);
    return variants.length > 0 && variants.every((variant) => has(variant.test(subject, terms)));
  });
}

/** No term is reached again by steps from a term to an equal built one, and from that to a field. */
function isAcyclicity({ premises }: Claim): boolean {
  const partners = new Map<Term, Term[]>();
  for (const [term, other] of premises) partners.set(term, [...(partners.get(term) ?? []), other]);
  const fieldsOf = (term: Term): Term[] =>
    [term, ...(partners.get(term) ?? [])].filter(variantOf).flatMap(({ args }) => args);
  const holders = new Map<Term, number>([...partners.keys()].map((term) => [term, 0]));
  for (const term of holders.keys()) {
    for (const field of fieldsOf(term)) holders.set(field, (holders.get(field) ?? 0) + 1);
  }
  // Terms that nothing holds are taken away, for as long as there are any. What remains has a cycle.
  const removed = [...holders.keys()].filter((term) => holders.get(term) === 0);
  for (const term of removed) {
    for (const field of fieldsOf(term))
      if (holders.set(field, holders.get(field)! - 1).get(field) === 0) removed.push(field);
  }
  return removed.length < holders.size;
}

/** Of more terms than their sort has values, two are equal. */
function isCounting({ formulas, equates }: Claim): boolean {
  const crowd = [...new Set(formulas.flatMap(({ operator, args }) => (operator === EQ ? args : [])))];
  const isTooLarge = ({ sort }: Term): boolean =>
    sort === crowd[0].sort && isDatatype(sort) && crowd.length > (sort.domain!.size ?? Infinity);
  return (
    crowd.length > 0 &&
    crowd.every(isTooLarge) &&
    crowd.every((term, i) => crowd.slice(0, i).every((other) => equates([term, other])))
  );
}
