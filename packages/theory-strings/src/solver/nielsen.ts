// Refutes word equations whatever their lengths are, by Nielsen's transformation: if one side begins with x and the other
// with y, then one of them is empty or is a prefix of the other. Each step shortens a least solution, so a system is
// unsolvable if no step leads to a solved one. Where no unknown occurs more than twice, the systems never grow, and
// the search ends.
import type { Budget, Term } from '@dpllt/core';
import { isConcat } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { constantOf } from '../language/word.js';
import type { Link } from './facts.js';

/** A character, or a negative number for an unknown. */
type Letter = number;
type Side = readonly Letter[];
type Equation = readonly [Side, Side];

const MAX_LETTERS = 2000;

const isUnknown = (letter: Letter): boolean => letter < 0;

/** Whether the links of asserted literals are shown to have no solution, within about so many letters of work. */
export function isUnsolvable(links: readonly Link[], effort: number, budget: Budget): boolean {
  const pending: (readonly Equation[])[] = [links.flatMap(equationsOf)];
  const seen = new Set<string>();
  for (let work = 0; pending.length > 0;) {
    const current = simplify(pending.pop()!);
    if (!current) continue;
    const key = keyOf(current);
    if (current.length === 0 || (work += key.length) > effort) return false;
    if (seen.has(key)) continue;
    seen.add(key);
    budget.enforce(key.length);
    const [[a], [b]] = current.reduce((best, each) => (sizeOf(each) < sizeOf(best) ? each : best));
    const heads = [
      [a, b],
      [b, a],
    ].filter(([x]) => isUnknown(x));
    for (const [x, other] of heads) pending.unshift(substitute(current, x, [other, x]));
    for (const [x] of heads) pending.push(substitute(current, x, []));
  }
  return true;
}

/** The equation that a link amounts to, with new unknowns for the text around its inner string; none if that is too long. */
function equationsOf({ inner, outer, premise: { operator, id } }: Link): Equation[] {
  const [part, text] = [inner, outer].map(lettersOf);
  const before = operator === STR.contains || operator === STR.isSuffix ? [~(3 * id + 1)] : [];
  const after = operator === STR.contains || operator === STR.isPrefix ? [~(3 * id + 2)] : [];
  return part && text ? [[[...before, ...part, ...after], text]] : [];
}

function lettersOf(root: Term): Side | undefined {
  const letters: Letter[] = [];
  for (let [pending, steps] = [[root], 0]; pending.length > 0; steps++) {
    const term = pending.pop()!;
    if (steps + letters.length + (constantOf(term) ?? term.args).length > MAX_LETTERS) return undefined;
    if (isConcat(term)) pending.push(...term.args.toReversed());
    else letters.push(...(constantOf(term) ?? [~(3 * term.id)]));
  }
  return letters;
}

const sizeOf = ([left, right]: Equation): number => left.length + right.length;

function substitute(system: readonly Equation[], unknown: Letter, value: Side): Equation[] {
  const replace = (side: Side): Side =>
    side.includes(unknown) ? side.flatMap((each) => (each === unknown ? value : each)) : side;
  return system.map(([left, right]) => [replace(left), replace(right)]);
}

/** The same for systems that differ only in the names of their unknowns. */
function keyOf(system: readonly Equation[]): string {
  const names = new Map<Letter, number>();
  const rename = (letter: Letter): number => {
    if (isUnknown(letter) && !names.has(letter)) names.set(letter, ~names.size);
    return names.get(letter) ?? letter;
  };
  return system.map((sides) => sides.map((side) => side.map(rename)).join('=')).join(';');
}

/** A system that is solvable if this one is, with no empty side and nothing to cancel; undefined if there is none. */
function simplify(system: readonly Equation[]): Equation[] | undefined {
  let [pending, done] = [[...system], [] as Equation[]];
  while (pending.length > 0) {
    const equation = cancel(pending.pop()!);
    if (!equation || !isBalanced(equation)) return undefined;
    if (sizeOf(equation) === 0) continue;
    const solved = solve(equation);
    const halves = solved ? undefined : halve(equation);
    if (solved && [...pending, ...done].every((other) => sizeOf(other) < MAX_LETTERS)) {
      [pending, done] = [substitute([...pending, ...done.reverse(), equation], ...solved), []];
    } else if (halves) pending.push(...halves);
    else if (!solved) done.push(equation);
  }
  return done.reverse();
}

function cancel([left, right]: Equation): Equation | undefined {
  const most = Math.min(left.length, right.length);
  let [start, end] = [0, 0];
  while (start < most && left[start] === right[start]) start++;
  while (start + end < most && left.at(-1 - end) === right.at(-1 - end)) end++;
  const [a, b] = [left, right].map((side) => side.slice(start, side.length - end));
  const clashesAt = (i: number): boolean =>
    a.length > 0 && b.length > 0 && !isUnknown(a.at(i)!) && !isUnknown(b.at(i)!);
  return clashesAt(0) || clashesAt(-1) ? undefined : [a, b];
}

/** If one side has every unknown at least as often as the other, it cannot have more of any character. */
function isBalanced([left, right]: Equation): boolean {
  const surplus = new Map<Letter, number>();
  for (const letter of left) surplus.set(letter, (surplus.get(letter) ?? 0) + 1);
  for (const letter of right) surplus.set(letter, (surplus.get(letter) ?? 0) - 1);
  const has = (ofUnknowns: boolean, sign: number): boolean =>
    [...surplus].some(([letter, count]) => isUnknown(letter) === ofUnknowns && Math.sign(count) === sign);
  return [1, -1].every((sign) => !has(false, sign) || has(true, -sign));
}

/** An unknown whose value the equation gives. */
function solve([left, right]: Equation): [Letter, Side] | undefined {
  for (const [side, other] of [
    [left, right],
    [right, left],
  ]) {
    if (other.length === 0) return [side[0], []];
    if (side.length === 1 && isUnknown(side[0]) && !other.includes(side[0])) return [side[0], other];
  }
  return undefined;
}

/** Cuts an equation in two where the prefixes, or else the suffixes, must be equally long. */
function halve([left, right]: Equation): Equation[] | undefined {
  for (const direction of [1, -1]) {
    const surplus = new Map<Letter, number>();
    const count = (letter: Letter, change: number): void => {
      const key = Math.min(letter, 0);
      if (surplus.set(key, (surplus.get(key) ?? 0) + change).get(key) === 0) surplus.delete(key);
    };
    for (let size = 1; size <= Math.min(left.length, right.length) && 2 * size < left.length + right.length; size++) {
      count(left.at(direction > 0 ? size - 1 : -size)!, 1);
      count(right.at(direction > 0 ? size - 1 : -size)!, -1);
      const cut = direction * size;
      if (surplus.size === 0)
        return [
          [left.slice(0, cut), right.slice(0, cut)],
          [left.slice(cut), right.slice(cut)],
        ];
    }
  }
  return undefined;
}
