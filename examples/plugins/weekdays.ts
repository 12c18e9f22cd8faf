// The days of the week: a finite sort with named constants, a function on it, and one from it to the integers.
// Lemmas make the search pick a day for each unknown; the theory then evaluates the atoms, and propagates them.
import { BOOL, type Core, EQ, type Host, INT, type Literal, Operator, type Plugin, Rational } from 'dpllt/plugin';
import { Sort, type Term, type Theory, Trail, type Value, negate } from 'dpllt/plugin';

const WEEK: readonly Value[] = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'].map((text) => ({ text }));
const later = (day: Value, count: number): Value => WEEK[(WEEK.indexOf(day) + count) % 7];
const numberOf = (day: Value): Rational => Rational.from(WEEK.indexOf(day) + 1);

export const DAY = new Sort('Day', { defaultValue: () => WEEK[0], members: WEEK });
/** With `evaluate`, a constant is just a name for a value: the theory only ever sees the value. */
export const DAYS = WEEK.map((day) => new Operator(DAY.format(day), { range: DAY, evaluate: () => day }));
export const NEXT = new Operator('next', { domain: [DAY], range: DAY, evaluate: ([day]) => later(day, 1) });
export const WEEKEND = new Operator('weekend', {
  domain: [DAY],
  range: BOOL,
  evaluate: ([day]) => WEEK.indexOf(day) >= 5,
});
export const DAY_NUMBER = new Operator('day-number', { domain: [DAY], range: INT, evaluate: ([day]) => numberOf(day) });

class Weekdays implements Theory<number> {
  private readonly atoms = new Map<Literal, Term>();
  /** Each term of sort Day that is not a value, as so many days after an unknown. */
  private readonly shifts = new Map<Term, { unknown: Term; count: number }>();
  private readonly trail = new Trail();
  private readonly asserted = this.trail.set<Literal>();
  /** The unknowns whose day is asserted, each with the literal that says so. */
  private readonly pins = this.trail.map<Term, { day: Value; literal: Literal }>();
  private readonly reasons = this.trail.map<Literal, Literal[]>();

  constructor(private readonly host: Host) {}

  register(term: Term): void {
    const { host } = this;
    const is = (left: Term, value: Value): Literal =>
      host.literalOf(host.terms.eq(left, host.terms.value(value, left.sort)));
    if (term.operator === DAY_NUMBER) {
      // To arithmetic this is just an unknown, until lemmas tie it to its argument.
      for (const day of WEEK) host.addLemma([negate(is(term.args[0], day)), is(term, numberOf(day))]);
    } else if (term.operator === NEXT) {
      const { unknown, count } = this.shifts.get(term.args[0])!;
      this.shifts.set(term, { unknown, count: count + 1 });
    } else if (term.sort === DAY && term.value === undefined) {
      this.shifts.set(term, { unknown: term, count: 0 });
      host.addLemma(WEEK.map((day) => is(term, day)));
    }
  }

  claim(atom: Term, literal: Literal): boolean {
    if (atom.operator !== WEEKEND && !(atom.operator === EQ && atom.args[0].sort === DAY)) return false;
    this.atoms.set(literal, atom);
    return true;
  }

  assert(literal: Literal): undefined {
    this.asserted.add(literal);
    const atom = this.atoms.get(literal);
    if (atom?.operator !== EQ) return;
    const [term, { value: day }] = atom.args[0].value === undefined ? atom.args : atom.args.toReversed();
    if (day === undefined) return;
    const { unknown, count } = this.shifts.get(term)!;
    if (!this.pins.has(unknown)) this.pins.set(unknown, { day: later(day, 7 - (count % 7)), literal });
  }

  check(): Core | undefined {
    for (const [literal, { operator, args }] of this.atoms) {
      const days = args.map((arg) => this.dayOf(arg));
      if (!days.every((day) => day !== undefined)) continue;
      const implied = operator.spec.evaluate!(days, BOOL) ? literal : negate(literal);
      const unknowns = new Set(args.flatMap((arg) => this.shifts.get(arg)?.unknown ?? []));
      const reason = [...unknowns].map((unknown) => this.pins.get(unknown)!.literal);
      if (this.asserted.has(negate(implied))) return [...reason, negate(implied)];
      if (this.host.truthOf(implied) !== undefined) continue;
      // The reason is kept now: by the time that `explain` is asked, later literals are true as well.
      this.reasons.set(implied, reason);
      this.host.propagate(implied);
    }
    return undefined;
  }

  explain(literal: Literal): Literal[] {
    return this.reasons.get(literal)!;
  }

  checkpoint(): number {
    return this.trail.checkpoint();
  }

  backtrack(token: number): void {
    this.trail.backtrack(token);
  }

  solution(): Map<Term, Value> {
    return new Map([...this.shifts.keys()].map((term) => [term, this.dayOf(term)!]));
  }

  private dayOf(term: Term): Value | undefined {
    const shift = this.shifts.get(term);
    if (!shift) return term.value;
    const pin = this.pins.get(shift.unknown);
    return pin && later(pin.day, shift.count);
  }
}

const weekdays: Plugin = {
  name: 'weekdays',
  sorts: [DAY],
  operators: [...DAYS, NEXT, WEEKEND, DAY_NUMBER],
  create: (host) => new Weekdays(host),
};

export default weekdays;
