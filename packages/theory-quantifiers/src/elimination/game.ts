import { BOOL, EXISTS, type Model, type Subsolver, type Task, type Term, subterms } from '@dpllt/core';
import { Implicant, mentioning } from '@dpllt/theory-arith';
import { open, parametersOf } from '../language/binders.js';
import type { Answer, Context } from './context.js';
import { type Cube, project, projectConvex } from './projection.js';
import { type Recursion, call } from './recursion.js';

/** A quantified formula directly within a game's body, where a Boolean constant stands for it. */
interface Child {
  readonly proxy: Term;
  readonly formula: Term;
  /** Made when the proxy first has to be true: the body, with its variables added to the parent's. */
  body?: Term;
  /** Made when the proxy first has to be false. */
  game?: Game;
}

/** Either a cube in which the formula holds, or those of the assumptions that rule it out. */
interface Finding {
  readonly holds: boolean;
  readonly cube: Cube;
}

/** Most games end within this many cubes. Before each further one, the convex projection gets some steps. */
const CUBES_BEFORE_CONVEX = 2;
const CONVEX_STEPS_PER_CUBE = 1000;

/**
 * Decides a formula ∃x. φ of pure arithmetic at given values of its parameters, and generalises each answer to a cube
 * around them. A quantifier-free session proposes values for x; the game of each quantifier in φ that has to be false
 * may object, with a cube in which it is true. Projection gives only finitely many cubes, so the objections run out.
 *
 * The scheme is that of Bjørner and Janota, "Playing with Quantified Satisfaction", on the tree of quantifiers as in
 * Bonacina, Graham-Lengrand and Vauthier, "QSMA".
 */
export class Game {
  readonly parameters: readonly Term[];

  /** The bound variables, those of opened children, and the proxies: all that no cube may mention. */
  private readonly locals = new Set<Term>();
  private readonly isLocal = mentioning((term) => this.locals.has(term));
  private readonly children = new Map<Term, Child>();
  private readonly proxies = new Map<Term, Term>();
  private readonly body: Term;
  /** The body, and what is known about the proxies. */
  private readonly facts: Term[];
  /** Taken out during a check, so that one which is never finished leaves no session half way. */
  private idle: { readonly session: Subsolver; readonly factCount: number } | undefined = undefined;
  /** The cubes in which the formula has been found true, and false. */
  private readonly won: Cube[] = [];
  private readonly lost: Cube[] = [];
  /** The work on a single cube that equals the formula. Like the session, it is taken out while it runs. */
  private convex: Task<Cube | undefined> | 'over' | undefined = undefined;

  constructor(
    formula: Term,
    private readonly context: Context,
  ) {
    this.parameters = parametersOf(formula);
    this.body = this.absorb(formula);
    this.facts = [this.body];
  }

  /** If the formula is true at the point: a cube around the point in which it is true. */
  *witness(point: Model): Recursion<Cube | undefined> {
    const known = this.won.find((cube) => contains(cube, point));
    if (known || this.lost.some((cube) => contains(cube, point))) return known;
    const { terms } = this.context;
    const values = this.parameters.map((term) => terms.eq(term, terms.value(point.evaluate(term), term.sort)));
    const { holds, cube } = yield* this.search(values, []);
    return holds ? cube : undefined;
  }

  /** Cubes in whose union exactly the formula is true; undefined if that takes more than `maxCubes`. */
  *cover(maxCubes: number): Recursion<readonly Cube[] | undefined> {
    const { terms } = this.context;
    while (this.won.length <= maxCubes) {
      const outside = this.won.map((cube) => terms.not(terms.and(cube)));
      if (!(yield* this.search([], outside)).holds) return this.won;
    }
    return undefined;
  }

  /**
   * For a point where the formula is false: a cube around it in which it is false. Each cube in which it is true has a
   * member that the point violates. These fence the point in, until the formula cannot hold within the fence.
   */
  private *refutation(point: Model): Recursion<Cube> {
    const known = this.lost.find((cube) => contains(cube, point));
    if (known) return known;
    const fence = new Set<Term>();
    for (let fenced = 0; ;) {
      for (const cube of this.won.slice(fenced)) {
        const violated = cube.filter((member) => !point.evaluate(member));
        if (!violated.some((member) => fence.has(member))) fence.add(violated[0]);
      }
      fenced = this.won.length;
      const assumptions = [...fence].map((member) => this.context.terms.not(member));
      const { holds, cube } = yield* this.search([], assumptions);
      if (holds) continue;
      this.lost.push(cube);
      return cube;
    }
  }

  /** Looks for values of the parameters at which the formula holds, among those that satisfy both lists. */
  private *search(values: Cube, assumptions: Cube): Recursion<Finding> {
    const { context } = this;
    for (;;) {
      const answer = yield* this.check(values, assumptions);
      if (answer.status === 'unsat') return { holds: false, cube: answer.assumptions.map((i) => assumptions[i]) };
      const { model } = answer;
      const implicant = new Implicant(model, this.isLocal, context.terms);
      implicant.justify(this.body);
      if (!(yield* this.confirmProxies(implicant, model))) continue;
      const cube = (yield* this.advanceConvex()) ?? (yield* project(implicant, [...this.locals], model, context));
      this.won.push(cube);
      return { holds: true, cube };
    }
  }

  private *advanceConvex(): Task<Cube | undefined> {
    if (this.won.length < CUBES_BEFORE_CONVEX || this.convex === 'over') return undefined;
    const task = this.convex ?? projectConvex(this.body, this.isLocal, this.context);
    this.convex = undefined;
    for (let i = 0; i < CONVEX_STEPS_PER_CUBE; i++) {
      const step = task.next();
      if (step.done) {
        this.convex = 'over';
        return step.value;
      }
      yield;
    }
    this.convex = task;
    return undefined;
  }

  /**
   * Extends the implicant by why each child that it relies on has the truth value of its proxy. Where one has not, it
   * learns a fact that excludes the model, and returns false.
   */
  private *confirmProxies(implicant: Implicant, model: Model): Recursion<boolean> {
    const { facts, context } = this;
    const { terms } = context;
    const factCount = facts.length;
    const denied: Child[] = [];
    for (const flag of implicant.flags) {
      const child = this.children.get(flag);
      if (!child) continue;
      if (!model.evaluate(flag)) denied.push(child);
      else if (child.body) implicant.justify(child.body);
      else facts.push(terms.implies(flag, (child.body = this.absorb(child.formula))));
    }
    if (facts.length > factCount) return false;
    for (const child of denied) {
      child.game ??= new Game(child.formula, context);
      const objection = yield* call(child.game.witness(model));
      if (!objection) continue;
      facts.push(terms.implies(terms.and(objection), child.proxy));
      return false;
    }
    for (const child of denied) {
      for (const member of yield* call(child.game!.refutation(model))) implicant.justify(member);
    }
    return true;
  }

  /** Takes over a formula's leading variables, and returns its body with proxies for the quantifiers in it. */
  private absorb(formula: Term): Term {
    const { terms, budget } = this.context;
    budget.enforce();
    const { variables, body } = open(formula, terms);
    for (const variable of variables) this.locals.add(variable);
    for (const term of subterms([body], ({ operator, args }) => (operator === EXISTS ? [] : args))) {
      if (term.operator !== EXISTS || this.proxies.has(term)) continue;
      const proxy = terms.fresh('quantifier', BOOL);
      this.locals.add(proxy);
      this.proxies.set(term, proxy);
      this.children.set(proxy, { proxy, formula: term });
    }
    return terms.substitute(body, this.proxies);
  }

  private *check(values: Cube, assumptions: Cube): Task<Answer> {
    const { facts, context } = this;
    const { session, factCount } = this.idle ?? { session: context.createSession(), factCount: 0 };
    this.idle = undefined;
    for (const fact of facts.slice(factCount)) session.assert(fact);
    session.push();
    for (const value of values) session.assert(value);
    const answer = yield* context.check(session, assumptions);
    session.pop();
    this.idle = { session, factCount: facts.length };
    return answer;
  }
}

function contains(cube: Cube, point: Model): boolean {
  return cube.every((member) => point.evaluate(member));
}
