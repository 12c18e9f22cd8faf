import { AND, BOOL, type Batch, EQ, ITE, NOT, OR, type Term } from '@dpllt/core';

type Pair = readonly [Term, Term];

/** How many layers of connectives are looked through. */
const MAX_DEPTH = 4;
/** A formula's further equalities are ignored, so that sharing cannot multiply them. */
const MAX_PAIRS = 1000;

/**
 * Adds the equalities that hold in every case of a disjunction, such as a = c from (a = b and b = c) or (a = d and
 * d = c). A search over the problem's own atoms would try every combination of cases instead.
 */
export function addImpliedEqualities(batch: Batch): void {
  const { terms } = batch;
  const known = [new Map<Term, Pair[]>(), new Map<Term, Pair[]>()];

  /** Equalities that hold whenever the formula has this truth value. */
  function implied(formula: Term, truth: boolean, depth: number): Pair[] {
    const { operator, args } = formula;
    if (operator === NOT) return implied(args[0], !truth, depth);
    if (operator === EQ) return truth && args[0].sort !== BOOL ? [[args[0], args[1]]] : [];
    if (depth === 0 || (operator !== AND && operator !== OR && operator !== ITE)) return [];
    let pairs = known[Number(truth)].get(formula);
    if (pairs) return pairs;
    if (operator === (truth ? AND : OR)) {
      pairs = args.flatMap((operand) => implied(operand, truth, depth - 1)).slice(0, MAX_PAIRS);
    } else {
      const cases = operator === ITE ? args.slice(1) : args;
      pairs = implied(cases[0], truth, depth - 1);
      for (let i = 1; i < cases.length && pairs.length > 0; i++) {
        pairs = commonTo(pairs, implied(cases[i], truth, depth - 1));
      }
    }
    known[Number(truth)].set(formula, pairs);
    return pairs;
  }

  const found: Term[] = [];
  for (const assertion of batch.assertions) {
    if (assertion.operator === EQ) continue;
    for (const [left, right] of implied(assertion, true, MAX_DEPTH)) found.push(terms.eq(left, right));
    batch.budget.enforce(1);
  }
  if (found.length > 0) batch.assertions = batch.assertions.concat(found);
}

/** Equalities that generate what both lists imply. */
function commonTo(first: readonly Pair[], second: readonly Pair[]): Pair[] {
  if (second.length === 0) return [];
  const [rootsInFirst, rootsInSecond] = [rootsOf(first), rootsOf(second)];
  const leaders = new Map<string, Term>();
  const common: Pair[] = [];
  for (const [term, root] of rootsInFirst) {
    if (!rootsInSecond.has(term)) continue;
    const key = `${root.id} ${rootsInSecond.get(term)!.id}`;
    if (leaders.has(key)) common.push([leaders.get(key)!, term]);
    else leaders.set(key, term);
  }
  return common;
}

/** Maps each term to one that stands for its class. */
function rootsOf(pairs: readonly Pair[]): Map<Term, Term> {
  const parents = new Map<Term, Term>();
  const find = (start: Term): Term => {
    let root = start;
    while ((parents.get(root) ?? root) !== root) root = parents.get(root)!;
    parents.set(start, root);
    return root;
  };
  for (const [left, right] of pairs) parents.set(find(right), find(left));
  for (const term of parents.keys()) find(term);
  return parents;
}
