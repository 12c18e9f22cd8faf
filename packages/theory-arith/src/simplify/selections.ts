import { AND, EQ, NOT, OR, Rational, type Term, type TermStore, isUnknown } from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';

/** A table has two to the power of its propositions as rows, so no real one has more than this many. */
const MAX_PROPOSITIONS = 16;

/** A clause that says: if the propositions have these truth values, the unknown has this value. */
interface Row {
  readonly clause: Term;
  readonly unknown: Term;
  readonly value: Rational;
  readonly premises: ReadonlyMap<Term, boolean>;
}

/**
 * Finds clauses that list an unknown's value for every assignment of a few propositions. Where that value is a
 * weighted sum of the propositions, the sum replaces the clauses: the simplex can relax it, and them it cannot.
 * This is how 0/1 programs look when they are written without integers. Returns `assertions` itself if there are none.
 */
export function sumUpSelections(assertions: readonly Term[], terms: TermStore): readonly Term[] {
  const tables = new Map<Term, Row[]>();
  for (const assertion of assertions) {
    const row = rowOf(assertion);
    if (row && tables.has(row.unknown)) tables.get(row.unknown)!.push(row);
    else if (row) tables.set(row.unknown, [row]);
  }
  const replaced = new Set<Term>();
  const definitions: Term[] = [];
  for (const [unknown, rows] of tables) {
    const sum = sumFor(rows, terms);
    if (!sum) continue;
    definitions.push(terms.eq(unknown, sum.toTerm(unknown.sort, terms)));
    for (const { clause } of rows) replaced.add(clause);
  }
  return replaced.size === 0 ? assertions : assertions.filter((clause) => !replaced.has(clause)).concat(definitions);
}

function rowOf(clause: Term): Row | undefined {
  if (clause.operator !== OR || clause.args.length > MAX_PROPOSITIONS + 1) return undefined;
  const equality = clause.args.find(({ operator, args }) => operator === EQ && args.some(numberOf));
  const unknown = equality?.args.find(isUnknown);
  if (!equality || !unknown) return undefined;
  const premises = new Map<Term, boolean>();
  const pending = clause.args.filter((arg) => arg !== equality).map((arg): [Term, boolean] => [arg, false]);
  for (let steps = 0; pending.length > 0; steps++) {
    const [formula, truth] = pending.pop()!;
    if (steps > 4 * MAX_PROPOSITIONS) return undefined;
    if (formula.operator === NOT) pending.push([formula.args[0], !truth]);
    else if (formula.operator === (truth ? AND : OR)) for (const arg of formula.args) pending.push([arg, truth]);
    else if (isUnknown(formula) && premises.get(formula) !== !truth) premises.set(formula, truth);
    else return undefined;
  }
  return { clause, unknown, value: numberOf(equality.args.find(numberOf)!)!, premises };
}

/** The sum that gives each row its value, if there is one and the rows cover every assignment. */
function sumFor(rows: readonly Row[], terms: TermStore): LinearSum | undefined {
  const propositions = [...rows[0].premises.keys()];
  if (propositions.length > MAX_PROPOSITIONS) return undefined;
  /** By assignment, as a bit set. */
  const values = new Map<number, Rational>();
  for (const { premises, value } of rows) {
    if (premises.size !== propositions.length || !propositions.every((known) => premises.has(known))) return undefined;
    const assignment = propositions.reduce((bits, known, i) => bits | (Number(premises.get(known)) << i), 0);
    if (values.get(assignment)?.equals(value) === false) return undefined;
    values.set(assignment, value);
  }
  if (values.size !== 1 << propositions.length) return undefined;
  const weightOf = (bit: number): Rational => values.get(bit)!.sub(values.get(0)!);
  for (const [assignment, value] of values) {
    const lowest = assignment & -assignment;
    if (
      !values
        .get(assignment ^ lowest)!
        .add(weightOf(lowest))
        .equals(value)
    )
      return undefined;
  }
  const sum = new LinearSum(values.get(0));
  const [one, zero] = [Rational.ONE, Rational.ZERO].map((number) => terms.value(number, rows[0].unknown.sort));
  propositions.forEach((proposition, i) => sum.addLeaf(terms.ite(proposition, one, zero), weightOf(1 << i)));
  return sum;
}
