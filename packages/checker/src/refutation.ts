import type { Plugin, Term, TermStore } from '@dpllt/core';
import { Clause, type Rule } from './clause.js';
import type { Line } from './line.js';
import { farkas, trichotomy } from './rules/arithmetic.js';
import { array } from './rules/arrays.js';
import { define, factsOf, implies, ite } from './rules/connectives.js';
import { congruence } from './rules/equality.js';
import { type Literals, literalsOf, propagatesToConflict } from './rules/propagation.js';
import { Rejection, demand, unexpected } from './verdict.js';
import { Vocabulary } from './vocabulary.js';

const RULES = new Map<string, Rule>(Object.entries({ define, ite, congruence, farkas, trichotomy, array }));

/** The part of a certificate that is about one query. Invariant: the query's formulas imply every one of `clauses`. */
export class Refutation {
  /** The terms t1, t2, ... */
  readonly named: Term[] = [];
  private readonly clauses: Literals[] = [];
  private readonly vocabulary: Vocabulary;
  /** Set once the certificate has stated the query's formulas. */
  private facts: ReadonlySet<Term> | undefined = undefined;

  constructor(
    private readonly formulas: readonly Term[],
    private readonly plugins: readonly Omit<Plugin, 'create'>[],
    private readonly terms: TermStore,
    private readonly trust: (theory: string) => void,
  ) {
    this.vocabulary = new Vocabulary(formulas, plugins, terms);
  }

  get isComplete(): boolean {
    return this.clauses.at(-1)?.length === 0;
  }

  read(line: Line): void {
    const [term, clause] = [`t${this.named.length + 1}`, `c${this.clauses.length + 1}`];
    if (line.accept(term)) this.named.push(this.vocabulary.read(line));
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
    const rule = line.word('a rule');
    const formulas: Term[] = [];
    while (!line.accept(':')) formulas.push(line.formula());
    const literals = literalsOf(formulas);
    const hints = (): Literals[] => line.rest(() => line.clause(this.clauses));
    const holds =
      rule === 'rup'
        ? propagatesToConflict(literals, hints())
        : this.holds(rule, new Clause(formulas, this.terms), line);
    if (!holds) throw new Rejection(`the clause does not follow by the rule ${rule}`);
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
      const plugin = rule === 'plugin' ? this.plugins.find(({ name }) => name === theory) : undefined;
      if (plugin?.checkLemma) return askPlugin(() => plugin.checkLemma!(clause.formulas, items, this.terms));
      this.trust(theory);
      return true;
    }
    if (!RULES.has(rule)) throw unexpected(rule, 'a rule');
    return RULES.get(rule)!(clause, evidence);
  }
}

/** A plugin's rule may throw at evidence of a shape that it does not expect. */
function askPlugin(check: () => boolean): boolean {
  try {
    return check() === true;
  } catch (error) {
    throw new Rejection(`the plugin's rule threw: ${error instanceof Error ? error.message : String(error)}`);
  }
}
