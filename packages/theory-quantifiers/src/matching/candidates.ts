import { EQ, Rational, type Sort, type Term } from '@dpllt/core';
import { INT, LE, LinearSum, isNumeric, isolate } from '@dpllt/theory-arith';
import type { Profile } from '../rules/profile.js';
import { membersOf } from '../rules/ranges.js';
import type { Workshop } from '../rules/rule.js';
import { isMatchable } from '../rules/shapes.js';
import type { Graph } from './graph.js';
import { isAlike } from './search.js';
import { UNKNOWN } from './valuation.js';

const FEW_MEMBERS = 16;

/**
 * The terms worth trying for each variable of a rule, best first: those that stand where it does, and those that it is
 * compared with (Ge and de Moura, "Complete instantiation for quantified formulas in SMT").
 */
export class Candidates {
  constructor(
    private readonly graph: Graph,
    private readonly workshop: Workshop,
    /** A term for a sort that has none. */
    private readonly inhabitantOf: (sort: Sort) => Term,
  ) {}

  /** At most `limit` for each variable, no two of which are known to be equal. */
  of(profile: Profile, limit: number): Term[][] {
    const { graph } = this;
    const { variables } = profile.rule;
    const own = new Map(variables.map((variable) => [variable, new Set<Term>()]));
    for (const term of profile.body) {
      if (profile.shapes.isGround(term)) continue;
      if (isMatchable(term)) this.addArguments(term, profile, limit, own);
      else if (term.operator === EQ || term.operator === LE) this.addBoundaries(term, profile, own);
    }
    const ground = [...profile.body].filter((term) => profile.shapes.isGround(term));
    return variables.map((variable) => {
      const { sort } = variable;
      const members = membersOf(sort, FEW_MEMBERS);
      if (members) return members.map((member) => this.workshop.terms.value(member, sort));
      const siblings = variables.flatMap((other) => (other.sort === sort ? [...own.get(other)!] : []));
      const near = [...graph.oldestFirst([...own.get(variable)!]), ...graph.oldestFirst(siblings)];
      const others =
        near.length > 0 && isNumeric(sort)
          ? []
          : ground.filter((term) => term.sort === sort).concat(graph.termsOf(sort));
      const chosen = new Map<unknown, Term>();
      for (const term of near.concat(others)) {
        const key = graph.keyOf(term);
        if (!chosen.has(key)) chosen.set(key === UNKNOWN ? term : key, term);
        if (chosen.size === limit) break;
      }
      return chosen.size > 0 ? [...chosen.values()] : [this.inhabitantOf(sort)];
    });
  }

  private addArguments(pattern: Term, { shapes }: Profile, limit: number, own: Map<Term, Set<Term>>): void {
    const { terms } = this.workshop;
    pattern.args.forEach((arg, position) => {
      const offset = own.has(arg) ? undefined : shapes.offsetOf(arg);
      const found = own.get(offset?.variable ?? arg);
      if (!found) return;
      const enough = found.size + 2 * limit;
      for (const application of this.graph.applicationsOf(pattern.operator)) {
        if (!isAlike(pattern, application)) continue;
        const term = application.args[position];
        found.add(offset ? offset.solve(term).toTerm(arg.sort, terms) : term);
        if (found.size === enough) break;
      }
    });
  }

  private addBoundaries({ operator, args }: Term, { shapes }: Profile, own: Map<Term, Set<Term>>): void {
    if (!isNumeric(args[0].sort)) {
      args.forEach((side, i) => shapes.isGround(args[1 - i]) && own.get(side)?.add(args[1 - i]));
      return;
    }
    const sum = LinearSum.difference(args[0], args[1]);
    const [variable, ...others] = [...sum.coefficients.keys()].filter((leaf) => !shapes.isGround(leaf));
    const boundary = own.has(variable) && others.length === 0 ? isolate(variable, sum) : undefined;
    if (!boundary) return;
    const shifts = operator === LE && variable.sort === INT ? [0, sum.coefficients.get(variable)!.sign()] : [0, 1, -1];
    for (const shift of shifts) {
      const shifted = new LinearSum(Rational.of(shift)).addSum(boundary, Rational.ONE);
      own.get(variable)!.add(shifted.toTerm(variable.sort, this.workshop.terms));
    }
  }
}
