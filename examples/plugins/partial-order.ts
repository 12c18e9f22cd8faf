// A strict partial order: (before a b) is transitive, and no task is before itself.
import { BOOL, type Core, EQ, type Host, type Literal, Operator, type Plugin, Sort } from 'dpllt/plugin';
import { type Term, type Theory, Trail, type Value, isNegated, negate } from 'dpllt/plugin';

const taskValue = (index: number): Value => ({ text: `(as @task${index} Task)` });

export const TASK = new Sort('Task', { defaultValue: () => taskValue(0) });
export const BEFORE = new Operator('before', { domain: [TASK, TASK], range: BOOL });

/** What a literal says about two tasks: one is before the other (strict), or they are equal. */
interface Link {
  readonly from: Term;
  readonly to: Term;
  readonly isStrict: boolean;
  readonly literal: Literal;
}

class PartialOrder implements Theory<number> {
  private readonly linkOf = new Map<Literal, Link>();
  private readonly tasks = new Set<Term>();
  private readonly trail = new Trail();
  private readonly links = this.trail.list<Link>();
  private readonly denied = this.trail.list<Link>();

  constructor(private readonly host: Host) {}

  claim({ operator, args }: Term, literal: Literal): boolean {
    if (operator !== BEFORE && !(operator === EQ && args[0].sort === TASK)) return false;
    const [from, to] = args;
    this.tasks.add(from).add(to);
    this.linkOf.set(literal, { from, to, isStrict: operator === BEFORE, literal });
    return true;
  }

  assert(literal: Literal): undefined {
    const link = this.linkOf.get(isNegated(literal) ? negate(literal) : literal)!;
    if (isNegated(literal)) this.denied.push(link);
    else this.links.push(link);
    if (!isNegated(literal) && !link.isStrict) this.links.push({ ...link, from: link.to, to: link.from });
  }

  checkpoint(): number {
    return this.trail.checkpoint();
  }

  backtrack(token: number): void {
    this.trail.backtrack(token);
  }

  /** The tasks equal to `start` and those after it, each with the literals that say so. */
  private reach(start: Term): { equal: Map<Term, Literal[]>; after: Map<Term, Literal[]> } {
    const equal = new Map<Term, Literal[]>([[start, []]]);
    const after = new Map<Term, Literal[]>();
    // A Map's iterator also visits the entries that are added on the way: a breadth-first search.
    for (const found of [equal, after]) {
      for (const [task, path] of found) {
        for (const { from, to, isStrict, literal } of this.links) {
          const target = isStrict ? after : found;
          if (from === task && !target.has(to)) target.set(to, [...path, literal]);
        }
      }
    }
    return { equal, after };
  }

  check(): Core | undefined {
    for (const task of this.tasks) {
      const { equal, after } = this.reach(task);
      if (after.has(task)) return after.get(task);
      for (const { from, to, isStrict, literal } of this.denied) {
        const path = from === task && (isStrict ? after : equal).get(to);
        if (path) return [...path, negate(literal)];
      }
    }
    return undefined;
  }

  solution(): Map<Term, Value> {
    const values = new Map<Term, Value>();
    for (const [index, task] of [...this.tasks].entries()) {
      const { equal, after } = this.reach(task);
      for (const twin of equal.keys()) if (!values.has(twin)) values.set(twin, taskValue(index));
      for (const later of after.keys()) values.set(this.host.terms.apply(BEFORE, [task, later]), true);
    }
    return values;
  }
}

const partialOrder: Plugin = {
  name: 'partial-order',
  sorts: [TASK],
  operators: [BEFORE],
  create: (host) => new PartialOrder(host),
};

export default partialOrder;
