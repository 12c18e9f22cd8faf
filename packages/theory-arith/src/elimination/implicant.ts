import {
  AND,
  DISTINCT,
  EQ,
  ITE,
  type Model,
  OR,
  BOOL,
  Rational,
  type Term,
  type TermStore,
  isConnective,
  walk,
} from '@dpllt/core';
import { numberOf } from '../language/builders.js';
import { LinearSum } from '../language/linear.js';
import { DIV, MOD, TO_INT } from '../language/operators.js';
import { type Condition, shifted } from './condition.js';

/**
 * A conjunction that a model satisfies, and that forces some formulas to have the truth values that they have in it.
 * Only *local* terms are taken apart: those that mention a variable which is to be eliminated. In `conditions` the
 * only local leaves are variables and `quotients`.
 */
export class Implicant {
  /** Formulas that are not local, negated where they are false. */
  readonly literals: Term[] = [];
  readonly conditions: Condition[] = [];
  /** The local Boolean variables whose values matter. */
  readonly flags: Term[] = [];
  /** Local `div` and `to_int` terms. The conditions define them, so they can be eliminated like variables. */
  readonly quotients = new Set<Term>();

  private readonly justified = new Set<Term>();
  private readonly pending: Term[] = [];
  private readonly linearForms = new Map<Term, LinearSum>();

  constructor(
    private readonly model: Model,
    private readonly isLocal: (term: Term) => boolean,
    private readonly terms: TermStore,
  ) {}

  /** Extends the conjunction to force this formula's truth value too. */
  justify(root: Term): void {
    const { pending, justified, terms } = this;
    pending.push(root);
    while (pending.length > 0) {
      const formula = pending.pop()!;
      if (formula.value !== undefined || justified.has(formula)) continue;
      justified.add(formula);
      const truth = this.holds(formula);
      if (!this.isLocal(formula)) this.literals.push(truth ? formula : terms.not(formula));
      else if (formula.args.length === 0) this.flags.push(formula);
      else if (formula.operator === ITE) pending.push(formula.args[0], this.branchOf(formula));
      else if (formula.operator === (truth ? OR : AND)) pending.push(this.chooseReason(formula.args, truth));
      else if (isConnective(formula) || formula.args[0].sort === BOOL) formula.args.forEach((arg) => pending.push(arg));
      else this.justifyComparison(formula, truth);
    }
  }

  private holds(formula: Term): boolean {
    return this.model.evaluate(formula) as boolean;
  }

  private branchOf({ args }: Term): Term {
    return args[this.holds(args[0]) ? 1 : 2];
  }

  /** One operand decides. Best is one that costs nothing more, then one that leaves nothing to eliminate. */
  private chooseReason(operands: readonly Term[], truth: boolean): Term {
    const reasons = operands.filter((operand) => this.holds(operand) === truth);
    return (
      reasons.find((reason) => this.justified.has(reason)) ??
      reasons.find((reason) => !this.isLocal(reason)) ??
      reasons[0]
    );
  }

  private justifyComparison({ operator, args }: Term, truth: boolean): void {
    if (operator !== DISTINCT && truth) return this.relate(args[0], operator === EQ ? '=' : '<=', args[1]);
    const compare = (a: Term, b: Term): number =>
      (this.model.evaluate(a) as Rational).compare(this.model.evaluate(b) as Rational);
    const ascending = [...args].sort(compare);
    if (operator === DISTINCT && !truth) {
      const at = ascending.findIndex((term, i) => compare(term, ascending[i + 1]) === 0);
      return this.relate(ascending[at], '=', ascending[at + 1]);
    }
    for (let i = 1; i < ascending.length; i++) this.relate(ascending[i - 1], '<', ascending[i]);
  }

  private relate(left: Term, relation: Condition['relation'], right: Term): void {
    const difference = LinearSum.difference(left, right);
    for (const leaf of this.compoundLeaves(difference)) {
      walk(
        leaf,
        (inner) => this.linearForms.has(inner),
        (inner) => this.linearForms.set(inner, this.linearise(inner)),
        (inner) => this.compoundLeaves(this.operandOf(inner)),
      );
    }
    this.conditions.push({ sum: this.expand(difference), relation });
  }

  private compoundLeaves(sum: LinearSum): Term[] {
    return [...sum.coefficients.keys()].filter((leaf) => leaf.args.length > 0 && this.isLocal(leaf));
  }

  private operandOf(leaf: Term): LinearSum {
    return LinearSum.of(leaf.operator === ITE ? this.branchOf(leaf) : leaf.args[0]);
  }

  private expand(sum: LinearSum): LinearSum {
    const expanded = new LinearSum(sum.constant);
    for (const [leaf, coefficient] of sum.coefficients) {
      const form = this.linearForms.get(leaf);
      if (form) expanded.addSum(form, coefficient);
      else expanded.addLeaf(leaf, coefficient);
    }
    return expanded;
  }

  /** The linear form of an `ite`, `div`, `mod` or `to_int`, once the leaves of its operand have theirs. */
  private linearise(leaf: Term): LinearSum {
    const { operator, args } = leaf;
    const operand = this.expand(this.operandOf(leaf));
    if (operator === ITE) {
      this.pending.push(args[0]);
      return operand;
    }
    const divisor = operator === TO_INT ? Rational.ONE : numberOf(args[1])!;
    const quotient = operator === MOD ? this.terms.apply(DIV, args) : leaf;
    const remainder = operand.addLeaf(quotient, divisor.neg());
    if (!this.quotients.has(quotient)) {
      this.quotients.add(quotient);
      this.conditions.push(
        { sum: remainder.times(Rational.MINUS_ONE), relation: '<=' },
        { sum: shifted(remainder, divisor.abs().neg()), relation: '<' },
      );
    }
    return operator === MOD ? remainder : LinearSum.of(quotient);
  }
}
