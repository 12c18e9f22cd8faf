import {
  BOOL,
  Budget,
  EXISTS,
  Interrupt,
  type Model,
  type Proof,
  type Task,
  type Term,
  Undetermined,
  Unsupported,
  subterms,
} from '@dpllt/core';
import { Implicant, mentioning } from '@dpllt/theory-arith';
import { Context, type SessionFactory } from '../elimination/context.js';
import { eliminateFromTerm } from '../elimination/eliminate.js';
import { bodyAt, variablesOf } from '../language/binders.js';
import { termsFor } from '../models/choice.js';
import { withEffort } from '../solver/errand.js';

import { skolemsOf } from './origins.js';

/** For one lemma. */
const EFFORT = 20_000;
const MAX_STEPS = 300;

/** A quantifier's body at some terms: its witnesses, or those of an instance. */
export interface Opening {
  readonly rule: 'skolem' | 'instance';
  readonly formula: Term;
  readonly values: readonly Term[];
}

/** Instances and Skolem steps from which a lemma of linear arithmetic follows; undefined if they are hard to find. */
export function* openingsFor(
  clause: readonly Term[],
  { terms, budget }: Proof,
  createSession: SessionFactory,
): Task<Opening[] | undefined> {
  try {
    return yield* new OpeningSearch(new Context(terms, createSession, new Budget(withEffort(EFFORT, budget)))).run(
      clause,
    );
  } catch (error) {
    if (!(error instanceof Interrupt || error instanceof Unsupported || error instanceof Undetermined)) throw error;
    budget.enforce();
    return undefined;
  }
}

/** A quantified formula, for which a Boolean constant stands in the search. */
interface Hidden {
  readonly formula: Term;
  /** What its openings say while it is true, and while it is false. */
  readonly whenTrue: Term[];
  readonly whenFalse: Term[];
  /** Its body at new constants, without quantifiers. */
  matrix?: { readonly unknowns: readonly Term[]; readonly body: Term };
}

/** Tries to falsify a clause, and opens each quantifier about which the attempt is wrong. */
class OpeningSearch {
  private readonly proxies = new Map<Term, Term>();
  private readonly hidden = new Map<Term, Hidden>();

  constructor(private readonly context: Context) {}

  *run(clause: readonly Term[]): Task<Opening[] | undefined> {
    const { context } = this;
    const { terms } = context;
    const denial = this.hide(terms.not(terms.or(clause)));
    const session = context.createSession();
    const openings: Opening[] = [];
    session.assert(denial);
    while (openings.length < MAX_STEPS) {
      const answer = yield* context.check(session, []);
      if (answer.status === 'unsat') return openings;
      const opening = yield* this.objectTo(denial, answer.model);
      if (!opening) return undefined;
      const proxy = this.proxies.get(opening.formula)!;
      const { whenTrue, whenFalse } = this.hidden.get(proxy)!;
      const body = this.hide(bodyAt(opening.formula, opening.values, terms));
      (opening.rule === 'skolem' ? whenTrue : whenFalse).push(body);
      session.assert(opening.rule === 'skolem' ? terms.implies(proxy, body) : terms.implies(body, proxy));
      openings.push(opening);
    }
    return undefined;
  }

  private *objectTo(denial: Term, model: Model): Task<Opening | undefined> {
    const { terms } = this.context;
    const hasProxy = mentioning((term) => this.hidden.has(term));
    const implicant = new Implicant(model, hasProxy, terms);
    implicant.justify(denial);
    const denied: Hidden[] = [];
    for (const proxy of implicant.flags) {
      const hidden = this.hidden.get(proxy)!;
      const { formula, whenTrue, whenFalse } = hidden;
      const holds = model.evaluate(proxy);
      if (holds && whenTrue.length === 0) return { rule: 'skolem', formula, values: skolemsOf(formula, terms) };
      if (!holds) denied.push(hidden);
      for (const body of holds ? whenTrue : whenFalse) implicant.justify(body);
    }
    // Inner ones go first: until they are right, an outer one would get an instance that it has.
    for (const hidden of denied.reverse()) {
      const values = yield* this.instanceOf(hidden, model);
      if (values) return { rule: 'instance', formula: hidden.formula, values };
    }
    return undefined;
  }

  /** Terms at which the body is true in the model, if there are any. */
  private *instanceOf(hidden: Hidden, model: Model): Task<Term[] | undefined> {
    const { context } = this;
    const { terms } = context;
    const { unknowns, body } = (hidden.matrix ??= yield* this.matrixOf(hidden.formula));
    const isOpen = mentioning((term) => unknowns.includes(term));
    const closed = [...subterms([body], (term) => (isOpen(term) ? term.args : []))].filter((term) => !isOpen(term));
    const session = context.createSession();
    session.assert(
      terms.substitute(body, new Map(closed.map((term) => [term, terms.value(model.evaluate(term), term.sort)]))),
    );
    const answer = yield* context.check(session, []);
    if (answer.status === 'unsat') return undefined;
    const point = model.fork();
    for (const unknown of unknowns) point.update(unknown.operator, answer.model.evaluate(unknown));
    return termsFor(unknowns, body, point, terms).map((value) => context.rewrite(value));
  }

  private *matrixOf(formula: Term): Task<NonNullable<Hidden['matrix']>> {
    const { terms, createSession, budget } = this.context;
    const unknowns = variablesOf(formula).map(({ sort }) => terms.fresh('x', sort));
    const body = bodyAt(formula, unknowns, terms);
    const isNested = [...subterms([body])].some(({ operator }) => operator === EXISTS);
    return { unknowns, body: isNested ? yield* eliminateFromTerm(body, terms, createSession, budget.nested()) : body };
  }

  private hide(root: Term): Term {
    const { proxies } = this;
    const { terms } = this.context;
    for (const formula of subterms([root], ({ operator, args }) => (operator.spec.isBinder ? [] : args))) {
      if (formula.operator !== EXISTS || proxies.has(formula)) continue;
      proxies.set(formula, terms.fresh('quantifier', BOOL));
      this.hidden.set(proxies.get(formula)!, { formula, whenTrue: [], whenFalse: [] });
    }
    return terms.substitute(root, proxies);
  }
}
