import type { Clause, Term, TermStore } from '@dpllt/core';
import type { TextReader } from '@dpllt/smtlib';
import { ClaimedClause } from './clause.js';
import { define, factsOf, implies, ite } from './connectives.js';
import type { Signature } from './format.js';
import type { Line } from './line.js';
import { type Literals, literalsOf, propagatesToConflict } from './propagation.js';
import { Rulebook } from './rulebook.js';
import { Rejection, demand, unexpected } from './verdict.js';
import { Vocabulary } from './vocabulary.js';

/** The part of a certificate that is about one query. Invariant: the query's formulas imply every one of `clauses`. */
export class Refutation {
  /** The terms t1, t2, ... */
  readonly named: Term[] = [];
  private readonly clauses: Literals[] = [];
  private readonly vocabulary: Vocabulary;
  private readonly rulebook: Rulebook;
  /** Set once the certificate has stated the query's formulas. */
  private facts: ReadonlySet<Term> | undefined = undefined;

  constructor(
    private readonly formulas: readonly Term[],
    private readonly theories: readonly Signature[],
    reader: TextReader,
    private readonly terms: TermStore,
    private readonly trust: (theory: string) => void,
  ) {
    this.vocabulary = new Vocabulary(formulas, theories, reader, terms);
    this.rulebook = new Rulebook(theories);
  }

  get isComplete(): boolean {
    return this.clauses.at(-1)?.length === 0;
  }

  read(line: Line): void {
    const [term, clause] = [`t${this.named.length + 1}`, `c${this.clauses.length + 1}`];
    if (line.accept(term)) this.named.push(askPlugin('symbol', () => this.vocabulary.read(line)));
    else if (!this.facts && line.accept('assertions')) this.readAssertions(line);
    else if (this.facts && line.accept(clause)) this.readStep(line);
    else throw unexpected(line.next, `${term} or ${this.facts ? clause : 'assertions'}`);
  }

  private readAssertions(line: Line): void {
    const { formulas } = this;
    const stated = line.rest(() => line.formula());
    const complaint = 'the certificate is for another problem';
    demand(
      stated.length === formulas.length,
      `${complaint}: it has ${stated.length} assertions, not ${formulas.length}`,
    );
    const odd = stated.findIndex((formula, i) => formula !== formulas[i]);
    demand(odd < 0, `${complaint}: assertion ${odd + 1} differs`);
    this.facts = factsOf(formulas, this.terms);
  }

  private readStep(line: Line): void {
    const theory = line.next?.startsWith('"') ? line.string() : undefined;
    const rule = line.word('a rule');
    const formulas: Term[] = [];
    while (!line.accept(':')) formulas.push(line.formula());
    const literals = literalsOf(formulas);
    const hints = (): Literals[] => line.rest(() => line.clause(this.clauses));
    const clause = (): Clause => new ClaimedClause(formulas, this.terms);
    const theirs = this.rulebook.find(rule, theory);
    let holds: boolean;
    if (theirs) holds = askPlugin('rule', () => theirs(clause(), line)) === true;
    else if (theory !== undefined) throw unexpected(rule, `a rule of ${theory}`);
    else holds = rule === 'rup' ? propagatesToConflict(literals, hints()) : this.holds(rule, clause(), line);
    if (!holds) throw doesNotFollow(rule, theirs && `the theory '${theory ?? this.rulebook.ownerOf(rule)}'`, formulas);
    this.clauses.push(literals);
  }

  private holds(rule: string, clause: Clause, evidence: Line): boolean {
    if (rule === 'input') {
      const fact = evidence.formula();
      demand(this.facts!.has(fact), 'the problem does not assert this formula');
      return implies(fact, clause);
    }
    if (rule === 'plugin' || rule === 'trust') {
      const theory = evidence.string();
      const items = evidence.rest(() => (evidence.next!.includes('t') ? evidence.term() : evidence.number()));
      const plugin = rule === 'plugin' ? this.theories.findLast(({ name }) => name === theory) : undefined;
      if (!plugin?.checkLemma) this.trust(theory);
      else if (askPlugin('rule', () => plugin.checkLemma!(clause.formulas, items, this.terms)) !== true) {
        throw doesNotFollow(rule, `checkLemma of the theory '${theory}'`, clause.formulas);
      }
      return true;
    }
    if (rule === 'define') return define(clause, evidence);
    if (rule === 'ite') return ite(clause, evidence);
    throw unexpected(rule, 'a rule');
  }
}

const MAX_FORMULAS_SHOWN = 8;

/** A theory's rule may be at fault itself, so its author is told what it was asked. */
function doesNotFollow(rule: string, judge: string | undefined, formulas: readonly Term[]): Rejection {
  const shown =
    formulas.slice(0, MAX_FORMULAS_SHOWN).join(', ') + (formulas.length > MAX_FORMULAS_SHOWN ? ', ...' : '');
  return new Rejection(`the clause does not follow by the rule ${rule}${judge ? `: ${judge} rejects {${shown}}` : ''}`);
}

/** A plugin may throw at terms of a shape that it does not expect. */
function askPlugin<T>(part: string, ask: () => T): T {
  try {
    return ask();
  } catch (error) {
    if (error instanceof Rejection) throw error;
    throw new Rejection(`the theory's ${part} threw: ${error instanceof Error ? error.message : String(error)}`);
  }
}
