import { EQ, ITE, type Operator, Rational, type Term, type TermStore, subterms } from '@dpllt/core';
import { INT, LE, LinearSum, absolute, atMost, isNumeric, mentioning, sum } from '@dpllt/theory-arith';
import { binding } from '../language/binders.js';
import { conditionsIn } from '../language/recursion.js';
import type { Definition } from '../rules/definitions.js';

/** How a measure of the callee compares with one of the caller. */
type Change = number;
const UNRELATED: Change = 0;
const NO_LARGER: Change = 1;
const SMALLER: Change = 2;

/** A chain of calls, with a row for each measure of the caller and a column for each of the callee. */
interface Chain {
  readonly caller: Operator;
  readonly callee: Operator;
  readonly changes: readonly (readonly Change[])[];
}

const MAX_MEASURES = 12;
const MAX_CHAINS = 2000;

/**
 * Whether the functions' calls of each other always come to an end: then their equations have a solution, which
 * evaluation computes. Each endless chain of calls must make some measure smaller for ever (Lee, Jones and Ben-Amram,
 * "The size-change principle"). A measure is a parameter's structure, or a number that a condition compares.
 */
export function terminates(
  group: readonly Definition[],
  isImpossible: (formula: Term) => boolean,
  terms: TermStore,
): boolean {
  const members = new Map(group.map((definition) => [definition.operator, definition]));
  const hasCall = mentioning(({ operator }) => members.has(operator));
  const measures = new Map(group.map((definition) => [definition.operator, measuresOf(definition, hasCall, terms)]));
  const calls: Chain[] = [];
  for (const { operator: caller, body } of group) {
    for (const [{ operator: callee, args }, condition] of conditionsIn(body, hasCall, terms)) {
      if (callee.spec.isBinder) return false;
      if (!members.has(callee)) continue;
      const implies = (formula: Term): boolean => isImpossible(terms.and([condition, terms.not(formula)]));
      const after = measures.get(callee)!.map(binding(members.get(callee)!.parameters, args, terms));
      const changes = measures
        .get(caller)!
        .map((before) => after.map((next) => changeOf(before, next, implies, terms)));
      calls.push({ caller, callee, changes });
    }
  }
  const keyOf = ({ caller, callee, changes }: Chain): string => `${caller.hash} ${callee.hash} ${changes.join(';')}`;
  const chains = new Map(calls.map((call) => [keyOf(call), call]));
  for (const chain of chains.values()) {
    const repeats = chain.caller === chain.callee && keyOf(compose(chain, chain)) === keyOf(chain);
    if ((repeats && !chain.changes.some((row, i) => row[i] === SMALLER)) || chains.size > MAX_CHAINS) return false;
    for (const call of calls) {
      const longer = call.caller === chain.callee ? compose(chain, call) : undefined;
      if (longer && !chains.has(keyOf(longer))) chains.set(keyOf(longer), longer);
    }
  }
  return true;
}

function compose(first: Chain, second: Chain): Chain {
  const through = (a: Change, b: Change): Change => (a === UNRELATED || b === UNRELATED ? UNRELATED : Math.max(a, b));
  const changes = first.changes.map((row) =>
    (second.changes.at(0) ?? []).map((_, j) =>
      Math.max(...row.map((change, k) => through(change, second.changes[k][j]))),
    ),
  );
  return { caller: first.caller, callee: second.callee, changes };
}

/** There is at least one, so that a chain's matrix keeps its shape. */
function measuresOf({ parameters, body }: Definition, hasCall: (term: Term) => boolean, terms: TermStore): Term[] {
  const measures = new Set(parameters.filter(({ sort }) => sort.domain?.components));
  const tests = [...subterms([body])].flatMap((term) => (term.operator === ITE && hasCall(term) ? [term.args[0]] : []));
  for (const atom of subterms(tests, ({ operator, args }) => (operator.spec.isBinder ? [] : args))) {
    const { operator, args } = atom;
    if ((operator !== LE && operator !== EQ) || !isNumeric(args[0].sort) || hasCall(atom)) continue;
    for (const [left, right] of [args, args.toReversed()])
      measures.add(LinearSum.difference(left, right).toTerm(left.sort, terms));
  }
  for (const parameter of parameters) if (parameter.sort === INT) measures.add(absolute(parameter, terms));
  return measures.size > 0 ? [...measures].slice(0, MAX_MEASURES) : [terms.true];
}

function changeOf(before: Term, after: Term, implies: (formula: Term) => boolean, terms: TermStore): Change {
  if (before === after) return NO_LARGER;
  if (!isNumeric(before.sort)) {
    const descents: Term[] = [];
    for (let part = after; part !== before; part = part.args[0]) {
      const descent = part.operator.spec.descends?.(part.args[0], terms);
      if (!descent) return UNRELATED;
      descents.push(descent);
    }
    return implies(terms.and(descents)) ? SMALLER : UNRELATED;
  }
  if (before.sort !== after.sort || !implies(atMost(after, before, terms))) return UNRELATED;
  const minusOne = terms.value(Rational.MINUS_ONE, before.sort);
  const falls = terms.and([atMost(minusOne, before, terms), atMost(after, sum([before, minusOne], terms), terms)]);
  return implies(falls) ? SMALLER : NO_LARGER;
}
