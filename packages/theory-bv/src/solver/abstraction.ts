import type { Host, Term } from '@dpllt/core';
import { type Blaster, COSTLY_WITH_CONSTANT } from '../circuit/blaster.js';
import { MAX_GATES, TooManyGates } from '../circuit/gates.js';
import { Builder } from '../language/builder.js';
import { type Lemma, approximations, commuted } from '../language/lemmas.js';
import { type WordOperator, nameOf } from '../language/operators.js';
import { numberIn } from '../language/sort.js';
import { EXACT } from '../language/symbols.js';

/** A term gets one lemma about particular values for so many full adders that its circuit would take, within bounds. */
const ADDERS_PER_INSTANCE = 500;
const MAX_INSTANCES = 32;
const GATES_PER_ADDER = 4;

interface Progress {
  readonly approximations: Lemma[];
  instances: number;
}

/**
 * Refines the abstracted products and divisions (Niemetz, Preiner and Zohar, 2024). When the search gives one a wrong
 * value it is told, cheapest first: that equal arguments give equal results, a general fact that the value breaks, what
 * the term is at the present value of an argument, and in the end its circuit.
 */
export class Abstraction {
  /** How many terms have been given their circuits. */
  circuits = 0;
  private readonly progress = new Map<Term, Progress>();
  private readonly w: Builder;

  constructor(
    private readonly blaster: Blaster,
    private readonly host: Host,
    private readonly addLemma: (lemma: Lemma) => void,
  ) {
    this.w = new Builder(host.terms);
  }

  refine(): void {
    const byArguments = new Map<string, Term>();
    const lemmas: Lemma[] = [];
    for (const term of this.blaster.abstracted) {
      const [a, b, result] = [...term.args, term].map((part) => this.valueOf(part));
      const pair = nameOf(term) === 'bvmul' && a > b ? [b, a] : [a, b];
      const key = `${term.operator.hash} ${pair.map((value) => value.toString(32))}`;
      const twin = byArguments.get(key) ?? term;
      byArguments.set(key, twin);
      if (this.valueOf(twin) !== result) lemmas.push(this.congruence(term, twin));
      else if ((term.operator as WordOperator).compute(a, b) !== result) lemmas.push(...this.correction(term));
      this.host.budget.enforce(10);
    }
    lemmas.forEach(this.addLemma);
  }

  private valueOf(term: Term): bigint {
    return numberIn(this.host.valueOf(term));
  }

  private congruence(term: Term, twin: Term): Lemma {
    const { w } = this;
    if (this.valueOf(term.args[0]) !== this.valueOf(twin.args[0])) return commuted(term, twin, w);
    return [...term.args.map((arg, i) => w.neq(arg, twin.args[i])), w.eq(term, twin)];
  }

  private correction(term: Term): Lemma[] {
    const { host, blaster } = this;
    let progress = this.progress.get(term);
    if (!progress) this.progress.set(term, (progress = { approximations: approximations(term, this.w), instances: 0 }));
    const broken = progress.approximations.findIndex((lemma) => !lemma.some((formula) => host.valueOf(formula)));
    if (broken >= 0) return progress.approximations.splice(broken, 1);
    const cost = blaster.costOf(term);
    if (progress.instances++ < Math.min(cost / ADDERS_PER_INSTANCE, MAX_INSTANCES)) return [this.instance(term)];
    if (blaster.gates.count + GATES_PER_ADDER * cost > MAX_GATES) {
      host.giveUp(new TooManyGates().message);
      return [];
    }
    this.circuits++;
    return [[host.terms.apply(EXACT, [term])]];
  }

  /** Fixes one argument if the circuit for the other is then small, and otherwise both. */
  private instance(term: Term): Lemma {
    const { w, host, blaster } = this;
    const [x, y] = term.args;
    const [a, b] = term.args.map((arg) => host.terms.value(host.valueOf(arg), arg.sort));
    const choices = nameOf(term) === 'bvmul' ? [host.terms.rebuild(term, [a, y])] : [];
    choices.push(host.terms.rebuild(term, [x, b]));
    let best = host.terms.rebuild(term, [a, b]);
    let [fixed, least] = [[a, b] as readonly Term[], COSTLY_WITH_CONSTANT];
    for (const choice of choices) {
      if (choice === term || choice.value !== undefined || blaster.costOf(choice) >= least) continue;
      [best, fixed, least] = [choice, choice.args, blaster.costOf(choice)];
    }
    return [w.neq(x, fixed[0]), w.neq(y, fixed[1]), w.eq(term, best)];
  }
}
