// Finds assertions that give an unknown a value for every assignment of a few propositions. Where that value is a weighted
// sum of the propositions, the sum takes their place: a relaxation can bound it, and them it cannot. This is how 0/1
// programs look when they are written with implications.
import { AND, EQ, ITE, NOT, OR, Rational, type Term, type TermStore, isUnknown } from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';

/** A table has two to the power of its propositions as rows, so no real one has more than this many. */
const MAX_PROPOSITIONS = 16;

/** If the propositions have these truth values, the unknown has this value. */
interface Row {
  readonly unknown: Term;
  readonly value: Rational;
  /** In the order of their ids. */
  readonly propositions: readonly Term[];
  /** A bit for each. */
  readonly assignment: number;
}

/** The rows about one unknown and one list of propositions, by assignment. */
type Table = Map<number, Row>;

/** Each unknown that a table defines, with its sum. */
export function selectionsIn(assertions: readonly Term[], terms: TermStore): Map<Term, Term> {
  return new Map(survey(assertions, terms).sums.map(([table, sum]) => [table.get(0)!.unknown, sum]));
}

/** Returns `assertions` itself if there is no table. */
export function sumUpSelections(assertions: readonly Term[], terms: TermStore): readonly Term[] {
  const { sums, sources } = survey(assertions, terms);
  if (sums.length === 0) return assertions;
  const tables = new Map(sums.map(([table]) => [keyOf(table.get(0)!), table]));
  const isImplied = (row: Row): boolean =>
    tables.get(keyOf(row))?.get(row.assignment)!.value.equals(row.value) === true;
  return assertions
    .map((assertion) => (sources.has(assertion) ? withoutRows(assertion, isImplied, terms) : assertion))
    .concat(sums.map(([table, sum]) => terms.eq(table.get(0)!.unknown, sum)));
}

function survey(assertions: readonly Term[], terms: TermStore): { sums: [Table, Term][]; sources: Set<Term> } {
  const tables = new Map<string, Table>();
  const sources = new Set<Term>();
  for (const assertion of assertions) {
    const note = (row: Row): boolean => {
      const key = keyOf(row);
      tables.set(key, (tables.get(key) ?? new Map()).set(row.assignment, row));
      sources.add(assertion);
      return false;
    };
    withoutRows(assertion, note, terms);
  }
  const sums = [...tables.values()].flatMap((table): [Table, Term][] => {
    const sum = sumFor(table, terms);
    return sum ? [[table, sum]] : [];
  });
  return { sums, sources };
}

function keyOf({ unknown, propositions }: Row): string {
  return `${unknown.id} ${propositions.map(({ id }) => id)}`;
}

/** Offers each row in an assertion, and makes those true that are taken. */
function withoutRows(assertion: Term, takes: (row: Row) => boolean, terms: TermStore): Term {
  const strip = (branch: Term, premises: () => readonly Term[]): Term => {
    const conjuncts = conjunctsIn(branch);
    if (!conjuncts.some(isSetting)) return branch;
    const condition = conditionOf(premises());
    const kept = conjuncts.filter((each) => !(condition && isSetting(each) && takes(rowOf(each, condition))));
    return kept.length < conjuncts.length ? terms.and(kept) : branch;
  };
  const { operator, args } = assertion;
  if (operator !== ITE && (operator !== OR || args.length > MAX_PROPOSITIONS + 1)) return assertion;
  // A conjunct of one alternative that the other denies chooses between them, as the condition of an `ite` does.
  const isTest = (conjunct: Term): boolean => conjunctsIn(args[1]).some((other) => areOpposite(conjunct, other));
  const isChoice = operator === OR && args.length === 2 && args.every((arg) => arg.operator === AND);
  const test = operator === ITE ? args[0] : isChoice && args[0].args.slice(0, MAX_PROPOSITIONS).find(isTest);
  if (test) {
    const branches = args.slice(-2);
    const [then, otherwise] = branches.map((branch, i) => strip(branch, () => [i === 0 ? test : terms.not(test)]));
    return then === branches[0] && otherwise === branches[1] ? assertion : terms.ite(test, then, otherwise);
  }
  const disjuncts = [...args];
  for (const i of args.keys())
    disjuncts[i] = strip(args[i], () => disjuncts.filter((_, j) => j !== i).map((other) => terms.not(other)));
  return disjuncts.every((disjunct, i) => disjunct === args[i]) ? assertion : terms.or(disjuncts);
}

function conjunctsIn(formula: Term): readonly Term[] {
  return formula.operator === AND ? formula.args : [formula];
}

function areOpposite(a: Term, b: Term): boolean {
  return (a.operator === NOT && a.args[0] === b) || (b.operator === NOT && b.args[0] === a);
}

/** Whether a formula gives an unknown a value. */
function isSetting({ operator, args }: Term): boolean {
  return operator === EQ && args.some(numberOf) && args.some(isUnknown);
}

type Condition = Pick<Row, 'propositions' | 'assignment'>;

function rowOf({ args }: Term, condition: Condition): Row {
  return { unknown: args.find(isUnknown)!, value: numberOf(args.find(numberOf)!)!, ...condition };
}

/** The conjunction of the premises, if it has few propositions and can hold. */
function conditionOf(premises: readonly Term[]): Condition | undefined {
  const truths = new Map<Term, boolean>();
  const pending = premises.map((premise): [Term, boolean] => [premise, true]);
  for (let steps = 0; pending.length > 0; steps++) {
    const [formula, truth] = pending.pop()!;
    if (steps > 4 * MAX_PROPOSITIONS || truths.get(formula) === !truth) return undefined;
    if (formula.operator === NOT) pending.push([formula.args[0], !truth]);
    else if (formula.operator === (truth ? AND : OR)) for (const arg of formula.args) pending.push([arg, truth]);
    else if (formula.value !== truth) truths.set(formula, truth);
  }
  if (truths.size > MAX_PROPOSITIONS) return undefined;
  const propositions = [...truths.keys()].sort((a, b) => a.id - b.id);
  return { propositions, assignment: propositions.reduce((bits, each, i) => bits | (+truths.get(each)! << i), 0) };
}

/** The sum that gives each row its value, if there is one and the rows cover every assignment. */
function sumFor(table: Table, terms: TermStore): Term | undefined {
  const base = table.get(0);
  if (!base || table.size !== 1 << base.propositions.length) return undefined;
  const { unknown, propositions } = base;
  const weightOf = (bit: number): Rational => table.get(bit)!.value.sub(base.value);
  for (const [assignment, { value }] of table) {
    const lowest = assignment & -assignment;
    const rest = table.get(assignment ^ lowest)!;
    if (!rest.value.add(weightOf(lowest)).equals(value)) return undefined;
  }
  const sum = new LinearSum(base.value);
  const [one, zero] = [Rational.ONE, Rational.ZERO].map((number) => terms.value(number, unknown.sort));
  propositions.forEach((proposition, i) => sum.addLeaf(terms.ite(proposition, one, zero), weightOf(1 << i)));
  return sum.toTerm(unknown.sort, terms);
}
