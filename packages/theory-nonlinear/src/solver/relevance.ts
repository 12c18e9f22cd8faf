import { AND, BOOL, DISTINCT, type Host, ITE, type Literal, OR, Rational, type Term } from '@dpllt/core';
import { isConnective, isUnknown, negate } from '@dpllt/core';
import {
  ADD,
  DIV,
  DIVIDE,
  type LinearSum,
  MOD,
  MUL,
  TO_INT,
  TO_REAL,
  isNumeric,
  isOpenDivision,
} from '@dpllt/theory-arith';
import { definitionOf } from '@dpllt/theory-lia';
import type { Constraint } from '../exact/conjunction.js';
import { NEGATIVE, POSITIVE, comparisonOf, isComparison, only, productSigns } from '../language/comparison.js';
import { divisionClauses } from '../language/division.js';
import type { Product, Products } from './products.js';

/** A constraint, with its polynomial as the linear solver sees it. */
export interface Fact extends Constraint {
  readonly sum: LinearSum;
}

/** What an assignment asks of the numbers. */
export interface Demands {
  readonly facts: readonly Fact[];
  /** The products in them, each after those in its factors. */
  readonly products: readonly Product[];
  /** The facts make the assertions true, though not every literal. */
  readonly isJustification: boolean;
}

const DIVISIONS = new Set([DIV, MOD, DIVIDE]);
const OPERATORS = new Set([ADD, MUL, TO_REAL, TO_INT, ITE, ...DIVISIONS]);

/** A true comparison as a fact, the key of its polynomial, and the leaves that it mentions. */
interface Reading {
  readonly fact: Fact;
  readonly key: string;
  readonly leaves: readonly Term[];
}

/**
 * Finds the comparisons that matter. Every atom has a truth value, but most come from lemmas or from branches that are
 * not taken, and a solution need not respect those.
 */
export class Relevance {
  private readonly literals = new Map<Term, Literal>();
  private readonly readings = new Map<Literal, Reading>();

  /** `isPure` lasts while there is nothing but truth values and arithmetic. */
  constructor(
    private readonly host: Host,
    private readonly products: Products,
    public isPure: boolean,
  ) {}

  get atomCount(): number {
    return this.literals.size;
  }

  register(term: Term): void {
    const { operator, sort } = term;
    this.isPure &&=
      isNumeric(sort) && (OPERATORS.has(operator) || term.value !== undefined || this.isFreeUnknown(term));
  }

  claim(atom: Term, literal: Literal): void {
    if (isComparison(atom)) this.literals.set(atom, literal);
    else this.isPure &&= atom.operator === DISTINCT || this.isFreeUnknown(atom);
  }

  /** In a pure problem, the comparisons that make the assertions true. Otherwise all that any clause may rely on. */
  demands(isJustification = this.isPure): Demands {
    const { host } = this;
    const chosen = new Set<Literal>();
    const formulas = isJustification ? [...host.assertions()] : [];
    const leaves = new Set<Term>();
    const pendingLeaves: Term[] = [];
    const choose = (literal: Literal): void => {
      chosen.add(literal);
      for (const leaf of this.read(literal).leaves) pendingLeaves.push(leaf);
    };
    for (const literal of isJustification ? [] : this.literals.values()) {
      if (host.isNeeded(this.asTrue(literal))) choose(this.asTrue(literal));
    }
    for (const justified = new Set<Term>(); formulas.length + pendingLeaves.length > 0;) {
      const leaf = pendingLeaves.pop();
      if (leaf) {
        if (leaves.has(leaf)) continue;
        leaves.add(leaf);
        for (const inner of this.leavesBelow(leaf)) pendingLeaves.push(inner);
        if (!isJustification) continue;
        if (DIVISIONS.has(leaf.operator)) {
          const byZero = host.terms.eq(leaf.args[1], host.terms.value(Rational.ZERO, leaf.sort));
          // Then it is an application of a function, which lemmas keep consistent with the others.
          if (host.valueOf(byZero)) return this.demands(false);
          formulas.push(byZero);
        }
        formulas.push(...this.definitionOf(leaf));
        continue;
      }
      const formula = formulas.pop()!;
      if (justified.has(formula)) continue;
      justified.add(formula);
      const literal = this.literals.get(formula);
      if (literal !== undefined) choose(this.asTrue(literal));
      else for (const reason of this.reasonsFor(formula, justified)) formulas.push(reason);
    }
    const products = [...leaves].flatMap((leaf) => this.products.byTerm.get(leaf) ?? []);
    return { facts: this.merge(chosen), products: products.sort((a, b) => a.term.id - b.term.id), isJustification };
  }

  private isFreeUnknown(term: Term): boolean {
    return isUnknown(term) && this.host.isFree(term.operator);
  }

  private asTrue(literal: Literal): Literal {
    return this.host.truthOf(literal) ? literal : negate(literal);
  }

  /** The operands whose truth values settle that of a formula. */
  private reasonsFor(formula: Term, justified: ReadonlySet<Term>): readonly Term[] {
    const { host } = this;
    const { operator, args } = formula;
    if (operator === DISTINCT && args[0].sort !== BOOL) {
      const pairs = args.flatMap((a, i) => args.slice(0, i).map((b) => host.terms.eq(b, a)));
      return host.valueOf(formula) ? pairs : [pairs.find((pair) => host.valueOf(pair))!];
    }
    if (!isConnective(formula) && operator !== DISTINCT) return [];
    if (operator === ITE) return [args[0], args[host.valueOf(args[0]) ? 1 : 2]];
    const truth = host.valueOf(formula);
    if (operator !== (truth ? OR : AND)) return args;
    const reasons = args.filter((arg) => host.valueOf(arg) === truth);
    return [reasons.find((reason) => justified.has(reason)) ?? reasons[0]];
  }

  private leavesBelow(leaf: Term): Term[] {
    const product = this.products.byTerm.get(leaf);
    const sums = product ? [product.left.sum, product.right.sum, product.expansion] : [];
    return sums.flatMap((sum) => [...(sum?.coefficients.keys() ?? [])]);
  }

  /** The formulas that tie a leaf to its arguments. An `ite` is equated with a branch at some depth below it. */
  private definitionOf(leaf: Term): readonly Term[] {
    const { host } = this;
    if (isOpenDivision(leaf)) return divisionClauses(leaf, host.terms).map((clause) => host.terms.or(clause));
    if (leaf.operator !== ITE) return this.products.pins.get(leaf) ?? definitionOf(leaf, host.terms);
    const formulas: Term[] = [];
    for (let branch = leaf; branch.operator === ITE;) {
      formulas.push(branch.args[0]);
      branch = branch.args[host.valueOf(branch.args[0]) ? 1 : 2];
      const equality = host.terms.eq(leaf, branch);
      if (this.literals.has(equality) && host.valueOf(equality)) return [...formulas, equality];
    }
    return formulas;
  }

  private read(literal: Literal): Reading {
    const known = this.readings.get(literal);
    if (known) return known;
    const comparison = comparisonOf(this.host.formulaOf(literal))!;
    const sum = this.products.withProxies(comparison.sum);
    const expanded = this.products.expander.expand(sum);
    const factor = expanded.summands[0]?.[1].inverse() ?? Rational.ONE;
    const polynomial = expanded.times(factor);
    const signs = productSigns(comparison.signs, only(factor.sign()));
    const fact = { polynomial, sum: sum.times(factor), signs, literals: [literal] };
    const reading = {
      fact,
      key: (signs === (NEGATIVE | POSITIVE) ? '≠' : '') + polynomial.key,
      leaves: [...sum.coefficients.keys()],
    };
    this.readings.set(literal, reading);
    return reading;
  }

  /** One fact for each polynomial, so that two bounds that meet are an equation. A disequality stays apart. */
  private merge(literals: Iterable<Literal>): Fact[] {
    const facts = new Map<string, Fact>();
    for (const literal of literals) {
      const { fact, key } = this.read(literal);
      const earlier = facts.get(key) ?? fact;
      const signs = earlier.signs & fact.signs;
      if (signs === fact.signs) facts.set(key, fact);
      else if (signs !== earlier.signs) facts.set(key, { ...fact, signs, literals: [...earlier.literals, literal] });
    }
    return [...facts.values()].filter(({ polynomial }) => polynomial.degree > 0);
  }
}
