// (cumulative capacity start1 length1 demand1 start2 length2 demand2 ...): at no time do the running tasks demand more
// than the capacity. The starts are arithmetic's unknowns; this theory reads their bounds, and tightens them.
import { ADD, BOOL, type Bounds, type Core, type Host, INT, LE, type Literal, Operator } from 'dpllt/plugin';
import { type Plugin, Rational, type Term, type Theory, Trail, type Value, negate } from 'dpllt/plugin';

interface Job<Start> {
  readonly start: Start;
  readonly length: number;
  readonly demand: number;
}

const numberOf = (value: Value | undefined): number => (value as Rational).toNumber();

function jobsOf<T>([, ...rest]: readonly T[], valueOf: (arg: T) => Value | undefined): Job<T>[] {
  return Array.from({ length: rest.length / 3 }, (_, i) => ({
    start: rest[3 * i],
    length: numberOf(valueOf(rest[3 * i + 1])),
    demand: numberOf(valueOf(rest[3 * i + 2])),
  })).filter(({ length, demand }) => length > 0 && demand > 0);
}

/** Jobs that run together and demand too much, if there are any. The load is highest when some job starts. */
function overload<J extends Job<unknown>>(jobs: J[], startOf: (job: J) => Value, capacity: number): J[] | undefined {
  const runsAt = (job: J, time: Value): boolean => {
    const elapsed = (time as Rational).sub(startOf(job) as Rational).toNumber();
    return elapsed >= 0 && elapsed < job.length;
  };
  return jobs
    .map((first) => jobs.filter((job) => runsAt(job, startOf(first))))
    .find((running) => loadOf(running) > capacity);
}

const loadOf = (jobs: readonly Job<unknown>[]): number => jobs.reduce((sum, { demand }) => sum + demand, 0);

export const CUMULATIVE = new Operator('cumulative', {
  sortOf: (args) => (args.length % 3 === 1 && args.every((sort) => sort === INT) ? BOOL : undefined),
  evaluate: (args) =>
    !overload(
      jobsOf(args, (value) => value),
      ({ start }) => start,
      numberOf(args[0]),
    ),
});

interface Resource {
  readonly literal: Literal;
  readonly capacity: number;
  readonly jobs: (Job<Term> & { readonly bounds: Bounds })[];
  isStale: boolean;
}

/** Wherever its bounds let it start, the job runs from `from` until just before `to`. */
interface Certain extends Job<Term> {
  readonly from: number;
  readonly to: number;
  readonly reason: readonly Literal[];
}

/** Beyond this, doubles could not tell one time from the next. Such bounds are left to the final check. */
const HORIZON = 2 ** 50;

class Cumulative implements Theory<number> {
  private readonly resources: Resource[] = [];
  private readonly trail = new Trail();
  private readonly reasons = this.trail.map<Literal, Literal[]>();
  private prunings = 0;

  constructor(private readonly host: Host) {}

  claim({ operator, args }: Term, literal: Literal): boolean {
    if (operator !== CUMULATIVE) return false;
    const onChange = (): unknown => (resource.isStale = true);
    const jobs = jobsOf(args, ({ value }) => value).map((job) => ({
      ...job,
      bounds: this.host.watchBounds(job.start, onChange),
    }));
    const resource = { literal, capacity: numberOf(args[0].value), jobs, isStale: true };
    this.resources.push(resource);
    return true;
  }

  assert(literal: Literal): undefined {
    for (const resource of this.resources) resource.isStale ||= resource.literal === literal;
  }

  check(): Core | undefined {
    for (const resource of this.resources) {
      if (!resource.isStale || !this.host.truthOf(resource.literal)) continue;
      resource.isStale = false;
      const core = this.prune(resource);
      if (core) return core;
    }
    return undefined;
  }

  /** Time-tabling: a job cannot start where it would meet a time that the certain parts of others have filled. */
  private prune({ literal, capacity, jobs }: Resource): Core | undefined {
    const { host } = this;
    const windows = jobs.map((job): Certain | undefined => {
      const [lower, upper] = [job.bounds.lower(), job.bounds.upper()];
      if (!lower || !upper) return undefined;
      const [earliest, latest] = [numberOf(lower.value), numberOf(upper.value)];
      if (Math.max(-earliest, latest) > HORIZON) return undefined;
      return { ...job, from: latest, to: earliest + job.length, reason: [...lower.reason, ...upper.reason] };
    });
    const known = windows.filter((window) => window !== undefined);
    for (const { to: end } of known) {
      const time = end - 1;
      const running = known.filter(({ from, to }) => from <= time && time < to);
      const reason = [literal, ...running.flatMap((job) => job.reason)];
      if (loadOf(running) > capacity) return reason;
      windows.forEach((job, i) => {
        if (!job || running.includes(job) || loadOf(running) + job.demand <= capacity) return;
        if (time < job.to - job.length || time >= job.to) return;
        const later = negate(this.atMost(job.start, host.terms.value(Rational.from(time), INT)));
        if (host.truthOf(later)) return;
        this.reasons.set(later, [...reason, ...jobs[i].bounds.lower()!.reason]);
        this.prunings++;
        host.propagate(later);
      });
    }
    return undefined;
  }

  explain(literal: Literal): Literal[] {
    return this.reasons.get(literal)!;
  }

  /** Bounds show only part of the truth. Of jobs that are too much together, one must end before another starts. */
  finalCheck(): undefined {
    const { host } = this;
    for (const { literal, capacity, jobs } of this.resources) {
      const clash = overload(jobs, ({ start }) => host.valueOf(start), capacity);
      if (!host.truthOf(literal)) {
        if (!clash && host.isNeeded(negate(literal))) host.giveUp('cumulative cannot be negated');
      } else if (clash) {
        const orders = clash.flatMap((a) =>
          clash.filter((b) => b !== a).map((b) => this.atMost(this.endOf(a), b.start)),
        );
        host.addLemma([negate(literal), ...orders]);
      }
    }
  }

  private endOf({ start, length }: Job<Term>): Term {
    return this.host.terms.apply(ADD, [start, this.host.terms.value(Rational.from(length), INT)]);
  }

  private atMost(left: Term, right: Term): Literal {
    return this.host.literalOf(this.host.terms.apply(LE, [left, right]));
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

  statistics(): Record<string, number> {
    return { cumulativePrunings: this.prunings };
  }
}

const cumulative: Plugin = {
  name: 'cumulative',
  operators: [CUMULATIVE],
  refuse({ operator, args }) {
    const isAmount = ({ value }: Term): boolean =>
      value !== undefined && numberOf(value) >= 0 && numberOf(value) < 2 ** 32;
    if (operator !== CUMULATIVE || args.every((arg, i) => i % 3 === 1 || isAmount(arg))) return undefined;
    return 'the capacity, lengths and demands of cumulative must be numbers from 0 to 2^32';
  },
  create: (host) => new Cumulative(host),
};

export default cumulative;
