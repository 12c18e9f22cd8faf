// (all-different x y z ...) over integers. The values are arithmetic's; this theory only keeps them apart.
import { BOOL, EQ, type Host, INT, type Literal, Operator, type Plugin } from 'dpllt/plugin';
import { type Term, type Theory, Trail, type Value, negate, valueKey } from 'dpllt/plugin';

export const ALL_DIFFERENT = new Operator('all-different', {
  sortOf: (args) => (args.every((sort) => sort === INT) ? BOOL : undefined),
  evaluate: (values) => new Set(values.map(valueKey)).size === values.length,
});

interface Group {
  readonly members: readonly Term[];
  readonly literal: Literal;
}

/** The atom `member = number`. */
interface Pin {
  readonly member: Term;
  readonly number: Term;
  readonly literal: Literal;
}

class AllDifferent implements Theory<number> {
  private readonly groups = new Map<Literal, Group>();
  private readonly pins = new Map<Literal, Pin>();
  private readonly trail = new Trail();
  private readonly trueGroups = this.trail.list<Group>();
  private readonly truePins = this.trail.list<Pin>();
  private readonly reasons = this.trail.map<Literal, Literal[]>();

  constructor(private readonly host: Host) {}

  claim({ operator, args }: Term, literal: Literal): boolean {
    if (operator === ALL_DIFFERENT) {
      this.groups.set(literal, { members: args, literal });
      return true;
    }
    // Arithmetic claims these equalities too, and so each theory hears what the other propagates.
    const number = operator === EQ && args[0].sort === INT && args.find((arg) => arg.value !== undefined);
    if (number) this.pins.set(literal, { member: number === args[0] ? args[1] : args[0], number, literal });
    return this.pins.has(literal);
  }

  assert(literal: Literal): undefined {
    const [group, pin] = [this.groups.get(literal), this.pins.get(literal)];
    if (group) {
      this.trueGroups.push(group);
      for (const each of this.truePins) this.exclude(group, each);
    } else if (pin) {
      this.truePins.push(pin);
      for (const each of this.trueGroups) this.exclude(each, pin);
    }
  }

  /** A number that one member has taken is out for the others. */
  private exclude(group: Group, pin: Pin): void {
    if (!group.members.includes(pin.member)) return;
    for (const other of group.members) {
      if (other === pin.member) continue;
      const excluded = negate(this.equality(other, pin.number));
      if (this.host.truthOf(excluded)) continue;
      this.reasons.set(excluded, [group.literal, pin.literal]);
      this.host.propagate(excluded);
    }
  }

  explain(literal: Literal): Literal[] {
    return this.reasons.get(literal)!;
  }

  check(): undefined {}

  /** Propagation sees only the pins. Arithmetic's values show the rest, and a lemma rules out what is wrong. */
  finalCheck(): undefined {
    const { host } = this;
    for (const { members, literal } of this.groups.values()) {
      const pairs = members.flatMap((right, i) => members.slice(0, i).map((left) => [left, right]));
      const clash = pairs.find(([left, right]) => valueKey(host.valueOf(left)) === valueKey(host.valueOf(right)));
      if (host.truthOf(literal) && clash) {
        host.addLemma([negate(literal), negate(this.equality(clash[0], clash[1]))]);
      } else if (!host.truthOf(literal) && !clash) {
        host.addLemma([literal, ...pairs.map(([left, right]) => this.equality(left, right))]);
      }
    }
  }

  private equality(left: Term, right: Term): Literal {
    return this.host.literalOf(this.host.terms.eq(left, right));
  }

  checkpoint(): number {
    return this.trail.checkpoint();
  }

  backtrack(token: number): void {
    this.trail.backtrack(token);
  }

  solution(): Map<Term, Value> {
    return new Map();
  }
}

const allDifferent: Plugin = {
  name: 'all-different',
  operators: [ALL_DIFFERENT],
  create: (host) => new AllDifferent(host),
};

export default allDifferent;
