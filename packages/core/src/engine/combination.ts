import { type Literal, negate } from '@dpllt/sat';
import { argumentsKey } from '../model/model.js';
import type { Operator } from '../terms/operator.js';
import type { Term } from '../terms/term.js';
import { sameValue } from '../terms/value.js';
import { isTabled } from './candidate.js';
import type { Host, Theory } from '../theory/theory.js';

/** More lemmas in one round would mostly be about values that the first ones change. */
const LEMMAS_PER_ROUND = 30;

/**
 * Model-based theory combination (de Moura and Bjørner). Every term has its value from the one theory that owns its
 * sort, so the theories can disagree in just one way: a function gets two values for the same arguments. Only there
 * are equalities shared, as new atoms between the arguments. The search decides them, so nothing needs to be convex.
 * Congruence closure usually does the rest; if the values still differ, a congruence lemma does.
 *
 * It runs as the last theory, and has no literals of its own.
 */
export class Combination implements Theory<undefined> {
  private readonly applications = new Map<Operator, Term[]>();
  private lemmas = 0;

  constructor(private readonly host: Host) {}

  register(term: Term): void {
    if (term.args.length === 0 || !isTabled(term)) return;
    if (!this.applications.has(term.operator)) this.applications.set(term.operator, []);
    this.applications.get(term.operator)!.push(term);
  }

  claim(atom: Term): boolean {
    this.register(atom);
    return false;
  }

  finalCheck(): undefined {
    const { host } = this;
    const limit = this.lemmas + LEMMAS_PER_ROUND;
    for (const applications of this.applications.values()) {
      const byArguments = new Map<unknown, Term>();
      for (const application of applications) {
        const key = argumentsKey(application.args.map((arg) => host.valueOf(arg)));
        const twin = byArguments.get(key);
        if (!twin || application.args.every((arg) => arg.value !== undefined)) byArguments.set(key, application);
        if (twin?.sort !== application.sort || sameValue(host.valueOf(twin), host.valueOf(application))) continue;
        this.reconcile(twin, application);
        if (this.lemmas >= limit) return;
      }
    }
  }

  private reconcile(left: Term, right: Term): void {
    const { host } = this;
    const equality = (a: Term, b: Term): Literal => host.literalOf(host.terms.eq(a, b));
    const isHonoured = (literal: Literal): boolean => host.truthOf(literal) === true && host.isNeeded(literal);
    const premises = left.args.flatMap((arg, i) => (arg === right.args[i] ? [] : [equality(arg, right.args[i])]));
    // Then a solution breaks one of its own literals. No lemma can help, and checking the model will show the fault.
    if (premises.map(negate).some(isHonoured)) return;
    const open = premises.filter((premise) => !host.truthOf(premise));
    for (const premise of open) {
      // The owner's model already satisfies it, so trying it first disturbs the least.
      host.suggestPhase(premise);
      host.addLemma([premise, negate(premise)]);
    }
    if (open.length === 0) {
      const conclusion = equality(left, right);
      if (isHonoured(conclusion)) return;
      host.addLemma([...premises.map(negate), conclusion]);
    }
    this.lemmas++;
  }

  assert(): undefined {}

  check(): undefined {}

  checkpoint(): undefined {}

  backtrack(): void {}

  releaseAtom(): void {}

  solution(): Map<Term, never> {
    return new Map<Term, never>();
  }

  statistics(): Record<string, number> {
    return { interfaceLemmas: this.lemmas };
  }
}
