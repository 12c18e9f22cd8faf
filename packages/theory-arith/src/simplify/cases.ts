import { AND, EQ, ITE, OR, Rational, type Term, type TermStore, junction } from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { LE, REAL, isNumeric } from '../language/operators.js';

/** For each value that a term can take, as a Real term, the formula under which it does. Exactly one of them holds. */
type Cases = ReadonlyMap<Term, Term>;

/** A branch of an `ite` tree that has yet to be followed. */
interface Branch {
  readonly term: Term;
  /** The formula under which the tree takes this branch. */
  readonly path: Term;
  /** Set if the path ends in a run of tests "subject = value" that failed: those values, and the path before them. */
  readonly run?: { readonly subject: Term; readonly values: Set<Term>; readonly start: Term };
}

/** Arithmetic on cases makes new values, as a counter does. Past this many, it is better left to the theory. */
const MAX_COMPUTED_CASES = 64;

/**
 * Turns comparisons of `ite`s over numbers into Boolean formulas, as program counters and other enumerations need.
 *
 * To push a comparison into the branches would cost the size of the tree for each number compared with. Instead each
 * maximal unshared tree is read once, for the formula under which it selects each of its leaves; a leaf that is
 * a shared tree has been read before.
 */
export class CaseSplitter {
  private readonly cases = new Map<Term, Cases>();

  constructor(
    private readonly terms: TermStore,
    /** The `ite`s that are used just once, as a branch of another. */
    private readonly innerItes: ReadonlySet<Term>,
    /** How many cases may be made in all. */
    private allowance: number,
  ) {}

  /** Call it on each term after its arguments. Returns a replacement for an atom; `resultOf` knows the earlier ones. */
  visit(term: Term, resultOf: (term: Term) => Term): Term | undefined {
    const { operator, args } = term;
    if (this.allowance <= 0) return undefined;
    if (operator === ITE && isNumeric(term.sort) && !this.innerItes.has(term)) this.tabulate(term, resultOf);
    const isComparison = operator === LE || (operator === EQ && isNumeric(args[0].sort));
    if (!isComparison || this.cases.size === 0) return undefined;
    return this.compare(LinearSum.difference(args[0], args[1]), operator === EQ);
  }

  private tabulate(root: Term, resultOf: (term: Term) => Term): void {
    const leafCases = new Map<Term, Cases>();
    for (const pending = [root]; pending.length > 0;) {
      for (const branch of pending.pop()!.args.slice(1)) {
        if (this.innerItes.has(branch)) pending.push(branch);
        else if (!leafCases.has(branch)) {
          const cases = this.cases.get(branch) ?? this.casesOf(LinearSum.of(branch));
          if (!cases) return;
          leafCases.set(branch, cases);
        }
      }
    }
    const alternatives = new Alternatives(this.terms);
    for (const [leaf, path] of this.pathsToLeaves(root, resultOf)) {
      for (const [value, condition] of leafCases.get(leaf)!) alternatives.add(value, this.both(path, condition));
    }
    this.cases.set(root, alternatives.joined());
  }

  private pathsToLeaves(root: Term, resultOf: (term: Term) => Term): Map<Term, Term> {
    const { terms } = this;
    const paths = new Alternatives(terms);
    for (const pending: Branch[] = [{ term: root, path: terms.true }]; pending.length > 0;) {
      const { term, path, run: earlier } = pending.pop()!;
      if (path === terms.false || (term !== root && !this.innerItes.has(term))) {
        paths.add(term, path);
        continue;
      }
      const [test, then, otherwise] = term.args;
      const value = test.operator === EQ ? test.args.find(numberOf) : undefined;
      const subject = test.args[test.args[0] === value ? 1 : 0];
      const goesOn = value && earlier?.subject === subject && !earlier.values.has(value);
      const run = goesOn ? earlier : value && { subject, values: new Set<Term>(), start: path };
      // If the subject has this value, it goes without saying that it has none of the others.
      run?.values.add(value!);
      pending.push({ term: then, path: this.both(run?.start ?? path, resultOf(test)) });
      pending.push({ term: otherwise, path: this.both(path, terms.not(resultOf(test))), run });
    }
    return paths.joined();
  }

  private casesOf({ constant, coefficients }: LinearSum): Cases | undefined {
    const { terms } = this;
    let count = 1;
    for (const leaf of coefficients.keys()) count *= this.cases.get(leaf)?.size ?? Infinity;
    if (count > MAX_COMPUTED_CASES) return undefined;
    let cases: Cases = new Map([[terms.value(constant, REAL), terms.true]]);
    for (const [leaf, coefficient] of coefficients) {
      const totals = new Alternatives(terms);
      for (const [value, condition] of this.cases.get(leaf)!) {
        for (const [rest, restCondition] of cases) {
          const total = numberOf(value)!.mul(coefficient).add(numberOf(rest)!);
          totals.add(terms.value(total, REAL), this.both(restCondition, condition));
        }
      }
      cases = totals.joined();
    }
    return cases;
  }

  /** sum = 0 or sum <= 0, for one or two leaves. Longer sums are worth more to the simplex. */
  private compare({ constant, coefficients }: LinearSum, isEquality: boolean): Term | undefined {
    if (coefficients.size === 0 || coefficients.size > 2) return undefined;
    const [[first, factor], [second, secondFactor] = [undefined, Rational.ZERO]] = coefficients;
    const { terms } = this;
    const cases = this.cases.get(first);
    const others = second ? this.cases.get(second) : new Map([[terms.value(Rational.ZERO, REAL), terms.true]]);
    if (!cases || !others || (!isEquality && cases.size * others.size > this.allowance)) return undefined;
    const disjuncts = [...others].map(([other, condition]) => {
      const limit = numberOf(other)!.mul(secondFactor).add(constant).div(factor).neg();
      const holds = isEquality ? cases.get(terms.value(limit, REAL)) : this.isWithin(cases, limit, factor.sign());
      return this.both(condition, holds ?? terms.false);
    });
    return junction(OR, disjuncts, terms);
  }

  /** That sign · value <= sign · limit. */
  private isWithin(cases: Cases, limit: Rational, sign: number): Term {
    const { terms } = this;
    const [within, beyond]: Term[][] = [[], []];
    for (const [value, condition] of cases)
      (numberOf(value)!.compare(limit) === sign ? beyond : within).push(condition);
    this.allowance -= cases.size;
    return within.length <= beyond.length ? junction(OR, within, terms) : terms.not(junction(OR, beyond, terms));
  }

  private both(first: Term, second: Term): Term {
    if (first === this.terms.true) return second;
    this.allowance--;
    return junction(AND, [first, second], this.terms);
  }
}

/** Collects a disjunction for each key. */
class Alternatives {
  private readonly disjuncts = new Map<Term, Term[]>();

  constructor(private readonly terms: TermStore) {}

  add(key: Term, formula: Term): void {
    if (formula === this.terms.false) return;
    if (this.disjuncts.has(key)) this.disjuncts.get(key)!.push(formula);
    else this.disjuncts.set(key, [formula]);
  }

  joined(): Map<Term, Term> {
    const { disjuncts, terms } = this;
    const joined = new Map<Term, Term>();
    for (const [key, formulas] of disjuncts)
      joined.set(key, disjuncts.size === 1 ? terms.true : junction(OR, formulas, terms));
    return joined;
  }
}
