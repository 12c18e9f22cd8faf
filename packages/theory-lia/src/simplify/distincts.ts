import { DISTINCT, EQ, ITE, NOT, Rational, type Term, type TermStore } from '@dpllt/core';
import { INT, LE, LinearSum, isZero } from '@dpllt/theory-arith';
import { hasFewValues } from '../solver/domains/census.js';

/** Fewer terms than this are kept apart just as well in pairs. */
const MIN_MEMBERS = 5;
/** The pairs that may be looked at, for each disequality. */
const WORK_PER_PAIR = 50;

/** leaf + offset. */
interface Member {
  readonly leaf: Term;
  readonly offset: number;
}

/** A disequality as one of its leaves sees it: it differs from leaf + offset. */
interface Rival extends Member {
  readonly assertion: Term;
}

/**
 * Gathers disequalities between small integers into `distinct`s, which can count: n + 1 pigeons do not fit into n holes,
 * and each hole of a permutation has a pigeon. Cliques are grown greedily. Returns `assertions` itself if there are none.
 */
export function gatherDistincts(assertions: readonly Term[], terms: TermStore): readonly Term[] {
  const count = assertions.filter(isDisequality).length;
  if (2 * count < MIN_MEMBERS * (MIN_MEMBERS - 1) || !hasFewValues(assertions)) return assertions;
  const split = assertions.flatMap((formula) => (isDisequality(formula) && splitAtKink(formula, terms)) || formula);
  const graph = new RivalGraph(split.filter(isDisequality));
  const distincts = graph.cliques(WORK_PER_PAIR * count).map((clique) => {
    const termOf = ({ leaf, offset }: Member): Term =>
      new LinearSum(Rational.from(offset)).addLeaf(leaf, Rational.ONE).toTerm(INT, terms);
    return terms.apply(DISTINCT, clique.map(termOf));
  });
  const result = split.filter((formula) => !graph.covered.has(formula)).concat(distincts);
  return result.every((formula, i) => formula === assertions[i]) ? assertions : result;
}

function isDisequality({ operator, args }: Term): boolean {
  return operator === NOT && args[0].operator === EQ && args[0].args[0].sort === INT;
}

function sumOf({ args }: Term): LinearSum {
  return LinearSum.difference(args[0], args[1]);
}

/** |s| ≠ 3 says s ≠ 3 and s ≠ -3. So it is with any `ite` whose test, and whose branches, are about one sum. */
function splitAtKink(disequality: Term, terms: TermStore): Term[] | undefined {
  const { coefficients, constant } = sumOf(disequality.args[0]);
  const [[choice, factor] = []] = coefficients;
  if (coefficients.size !== 1 || choice!.operator !== ITE || choice!.args[0].operator !== LE) return undefined;
  const tested = sumOf(choice!.args[0]);
  const [[leaf, coefficient] = []] = tested.coefficients;
  const parts: Term[] = [];
  for (const isThen of [true, false]) {
    const sum = new LinearSum(constant).addTerm(choice!.args[isThen ? 1 : 2], factor!);
    const own = leaf && sum.coefficients.get(leaf);
    const rest = own && sum.times(coefficient!.div(own).neg()).addSum(tested, Rational.ONE);
    if (rest?.coefficients.size !== 0) return undefined;
    // Where this branch makes the two sides equal, the tested sum is that constant.
    if (rest.constant.sign() <= 0 === isThen) parts.push(terms.not(isZero(sum, terms)));
  }
  return parts;
}

class RivalGraph {
  /** The disequalities that the cliques imply. */
  readonly covered = new Set<Term>();
  private readonly rivals = new Map<Term, Map<string, Rival>>();

  constructor(disequalities: readonly Term[]) {
    for (const assertion of disequalities) {
      const { coefficients, constant } = sumOf(assertion.args[0]);
      if (coefficients.size !== 2) continue;
      const [[first, factor], [second, other]] = coefficients;
      const offset = -constant.mul(factor).toNumber();
      if (factor.abs().num !== 1 || !factor.add(other).isZero() || Math.abs(offset) > 2 ** 30) continue;
      this.add(first, { leaf: second, offset, assertion });
      this.add(second, { leaf: first, offset: -offset, assertion });
    }
  }

  cliques(allowance: number): Member[][] {
    const cliques: Member[][] = [];
    for (const [leaf, rivals] of this.rivals) {
      for (const seed of rivals.values()) {
        if (this.covered.has(seed.assertion) || allowance < 0) continue;
        const clique: Member[] = [{ leaf, offset: 0 }, seed];
        for (const rival of rivals.values()) {
          if (clique.every((member) => allowance-- > 0 && this.between(member, rival))) clique.push(rival);
        }
        if (clique.length < MIN_MEMBERS) continue;
        cliques.push(clique);
        clique.forEach((member, i) =>
          clique.slice(0, i).forEach((other) => this.covered.add(this.between(member, other)!)),
        );
      }
    }
    return cliques;
  }

  /** The assertion that keeps two members apart. */
  private between(first: Member, second: Member): Term | undefined {
    return this.rivals.get(first.leaf)!.get(`${second.leaf.id} ${second.offset - first.offset}`)?.assertion;
  }

  private add(leaf: Term, rival: Rival): void {
    if (!this.rivals.has(leaf)) this.rivals.set(leaf, new Map());
    this.rivals.get(leaf)!.set(`${rival.leaf.id} ${rival.offset}`, rival);
  }
}
