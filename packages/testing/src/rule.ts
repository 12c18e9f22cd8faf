import { type Evidence, LawError, type Term, subterms } from '@dpllt/core';
import { ScriptError } from '@dpllt/smtlib';
import { scriptOf } from './language.js';
import type { Solvers, Trial } from './trial.js';

const CERTIFICATES_PER_TRIAL = 2;
const LEMMAS_PER_TRIAL = 4;
const SOLUTIONS_PER_TRIAL = 2;
/** So many of a lemma's formulas are dropped, or negated, in turn. */
const CHANGES_PER_LEMMA = 3;

/** Has some of the trial's unsatisfiable checks certified, and demands that the checker accepts them. */
export function checkCertificates({ subject, refuted, unchecked, language }: Trial): void {
  const { plugin, solvers } = subject;
  for (const formulas of refuted.slice(0, CERTIFICATES_PER_TRIAL)) {
    const verdict = verdictOn(scriptOf(formulas, language), solvers);
    if (verdict.status === 'omitted') {
      unchecked.add(`conflicts that got no certificate: ${verdict.reason}`);
    } else if (verdict.status === 'rejected') {
      const detail = `the certificate for {${formulas.join(', ')}} is rejected: ${verdict.reason}`;
      throw new LawError(plugin.name, 'the rule accepts lemmas', detail);
    } else if (verdict.trusted.has(plugin.name)) {
      unchecked.add('lemmas that certificates take on trust, as no checkLemma or prover covers them');
    }
  }
}

/** The test of the language has let values pass that scripts cannot write. */
function verdictOn(script: string, solvers: Solvers): ReturnType<Solvers['certifyAndCheck']> {
  try {
    return solvers.certifyAndCheck(script);
  } catch (error) {
    if (error instanceof ScriptError) return { status: 'omitted', reason: 'their script does not read back' };
    throw error;
  }
}

/** Offers `checkLemma` clauses that are known to be false: near misses of real lemmas, and denials of solutions. */
export function checkRejections(trial: Trial): void {
  const { plugin, terms } = trial.subject;
  if (plugin.rules) trial.unchecked.add('whether its named rules reject false clauses');
  if (!plugin.checkLemma) return;
  const deny = (formulas: readonly Term[]): Term[] => formulas.map((formula) => terms.not(formula));
  const evidenceFor = (clause: readonly Term[]): Evidence => attempt(() => plugin.justify?.(clause, terms)) ?? [];

  const offer = (clause: readonly Term[], ...borrowed: Evidence[]): void => {
    const accepts = (evidence: Evidence): boolean =>
      attempt(() => plugin.checkLemma!(clause, evidence, terms)) === true;
    if (![evidenceFor(clause), ...borrowed].some(accepts) || !trial.isSatisfiable(deny(clause))) return;
    const detail = `checkLemma accepts {${clause.join(', ')}}, whose formulas can all be false`;
    throw new LawError(plugin.name, 'the rule rejects false clauses', detail);
  };

  // A rule may rightly accept a clause that only some value of a witness makes true.
  const lemmas = trial.lemmas.filter((lemma) => ![...subterms(lemma)].some(({ operator }) => operator.spec.isFresh));
  for (const lemma of lemmas.slice(-LEMMAS_PER_TRIAL)) {
    const evidence = evidenceFor(lemma);
    lemma.slice(0, CHANGES_PER_LEMMA).forEach((formula, i) => {
      offer(lemma.toSpliced(i, 1), evidence);
      offer(lemma.with(i, terms.not(formula)), evidence);
    });
  }
  for (const formulas of trial.satisfied.slice(-SOLUTIONS_PER_TRIAL)) offer(deny(formulas));
}

/** A plugin may throw at a clause of a shape that it does not expect. The checker takes that for a no. */
function attempt<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
