import { AND, BOOL, type Host, ITE, NOT, OR, type Term, TermMap, type Value, isConnective, walk } from '@dpllt/core';
import type { Assignment } from '../matching/classes.js';

const NO_TERMS: readonly Term[] = [];

/**
 * The part of a full assignment that makes some formulas true: one true disjunct of each, and the branch of each `ite`
 * that is taken. Only its terms are matched, and only its quantifiers have to be right (de Moura and Bjørner).
 */
export class Relevancy implements Assignment {
  readonly relevant: Term[] = [];
  /** The relevant binders, in the order of their finding. */
  readonly binders: Term[] = [];
  private readonly included = new TermMap<true>();
  private readonly truths = new TermMap<boolean>();

  constructor(
    private readonly host: Host,
    private readonly equalities: readonly Term[],
    /** How much work a formula may cause. Of two that would do, the lighter is chosen. */
    private readonly weightOf: (formula: Term) => number,
  ) {}

  get trueEqualities(): Term[] {
    return this.equalities.filter((equality) => this.truthOf(equality));
  }

  readonly has = (term: Term): boolean => this.included.has(term);

  include(root: Term): void {
    if (!this.has(root)) walk(root, this.has, this.add, this.reasonsOf);
  }

  readonly valueOf = (term: Term): Value => (term.sort === BOOL ? this.truthOf(term) : this.host.valueOf(term));

  truthOf(formula: Term): boolean {
    if (!this.hasTruth(formula)) walk(formula, this.hasTruth, this.evaluate, operandsOf);
    return this.truths.get(formula)!;
  }

  private readonly hasTruth = (formula: Term): boolean => this.truths.has(formula);

  /** The top of an assertion has no literal, so connectives are evaluated. */
  private readonly evaluate = (formula: Term): void => {
    const { host, truths } = this;
    const { operator, args, value } = formula;
    let truth: Value | undefined = value;
    if (isConnective(formula))
      truth = operator.spec.evaluate!(
        args.map((arg) => truths.get(arg)!),
        BOOL,
      );
    truths.set(formula, (truth ?? host.truthOf(host.literalOf(formula))) === true);
  };

  private readonly add = (term: Term): void => {
    const { operator } = term;
    this.included.set(term, true);
    if (operator.spec.isBinder) this.binders.push(term);
    this.relevant.push(term);
  };

  private readonly reasonsOf = (term: Term): readonly Term[] => {
    const { operator, args } = term;
    if (operator === ITE) return [args[0], args[this.truthOf(args[0]) ? 1 : 2]];
    if (operator !== AND && operator !== OR) return operator.spec.isBinder ? NO_TERMS : args;
    const decisive = operator === OR;
    let best: Term | undefined;
    for (const arg of args) {
      if (this.truthOf(arg) !== decisive) continue;
      if (this.has(arg.operator === NOT ? arg.args[0] : arg)) return [arg];
      if (!best || this.weightOf(arg) < this.weightOf(best)) best = arg;
    }
    return best ? [best] : args;
  };
}

function operandsOf(formula: Term): readonly Term[] {
  return isConnective(formula) ? formula.args : NO_TERMS;
}
