import { Random } from '@dpllt/core';

/** A term in SMT-LIB, with its meaning at a point. */
export interface Spelled<T> {
  text: string;
  at(point: bigint[]): T;
}

export interface Objective {
  commands: string;
  isUp: boolean;
  at(point: bigint[]): bigint;
}

export interface Problem {
  declarations: string;
  names: string[];
  /** All points in the domains of the unknowns. A Bool is 0 or 1. */
  points: bigint[][];
  constraints: Spelled<boolean>[];
  objectives: Objective[];
}

const numeral = (value: bigint) => (value < 0n ? `(- ${-value})` : `${value}`);
const total = (values: bigint[]) => values.reduce((a, b) => a + b, 0n);
const RELATIONS = { '<=': (a, b) => a <= b, '>=': (a, b) => a >= b, '<': (a, b) => a < b, '=': (a, b) => a === b };

/**
 * A random problem with about `size` points. Its coefficients are small multiples of `unit`, give or take a little:
 * with a large unit, doubles cannot tell them apart.
 */
export function randomProblem(seed: number, size: number, unit: bigint, objectiveCount: number): Problem {
  const random = new Random(seed);
  const pick = <T>(items: T[]): T => items[random.below(items.length)];
  const some = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);
  const weight = (largest: number) =>
    BigInt((random.below(5) === 0 ? -1 : 1) * (1 + random.below(largest))) * unit +
    BigInt(unit > 1n ? random.below(4) : 0);

  const flags: Spelled<boolean>[] = [];
  const numbers: Spelled<bigint>[] = [];
  const wide: Spelled<bigint>[] = [];
  const names: string[] = [];
  const kinds = pick([['bool'], ['bit'], ['bool', 'bit', 'wide'], ['bool', 'wide'], ['wide']]);
  let declarations = '';
  let points: bigint[][] = [[]];
  while (points.length * 2 <= size) {
    const [position, kind] = [names.length, pick(kinds)];
    const name = `v${position}`;
    const lower = BigInt(kind === 'wide' ? random.below(4) - 2 : 0);
    const values = Array.from({ length: kind === 'wide' ? 3 + random.below(3) : 2 }, (_, k) => lower + BigInt(k));
    names.push(name);
    points = points.flatMap((point) => values.map((value) => [...point, value]));
    declarations += `(declare-const ${name} ${kind === 'bool' ? 'Bool' : 'Int'})\n`;
    if (kind !== 'bool') declarations += `(assert (<= ${numeral(lower)} ${name} ${numeral(values.at(-1)!)}))\n`;
    const value = pick(values.slice(1));
    flags.push({ text: kind === 'bool' ? name : `(= ${name} ${numeral(value)})`, at: (p) => p[position] === value });
    numbers.push({ text: kind === 'bool' ? `(ite ${name} 1 0)` : name, at: (p) => p[position] });
    if (kind === 'wide') wide.push(numbers.at(-1)!);
  }
  const witness = pick(points);

  const not = ({ text, at }: Spelled<boolean>): Spelled<boolean> => ({ text: `(not ${text})`, at: (p) => !at(p) });
  const literal = () => (random.below(4) === 0 ? not(pick(flags)) : pick(flags));
  const or = (parts: Spelled<boolean>[]): Spelled<boolean> => ({
    text: `(or ${parts.map(({ text }) => text).join(' ')})`,
    at: (p) => parts.some(({ at }) => at(p)),
  });
  const summand = (largest: number): Spelled<bigint> => {
    const [factor, x, y, flag] = [weight(largest), pick(numbers), pick(numbers), literal()];
    const times = (text: string, at: Spelled<bigint>['at']) => ({
      text: `(* ${numeral(factor)} ${text})`,
      at: (p) => factor * at(p),
    });
    const kind = random.below(12);
    if (kind < 3) return { text: `(ite ${flag.text} ${numeral(factor)} 0)`, at: (p) => (flag.at(p) ? factor : 0n) };
    if (kind === 3) return times(`(ite ${flag.text} ${x.text} ${y.text})`, (p) => (flag.at(p) ? x : y).at(p));
    if (kind > 4) return times(x.text, x.at);
    return times(`(abs (- ${x.text} ${y.text}))`, (p) => (x.at(p) < y.at(p) ? y.at(p) - x.at(p) : x.at(p) - y.at(p)));
  };
  const linear = (count: number): Spelled<bigint> => {
    const largest = pick([1, 3, 30]);
    const parts = some(count, () => summand(largest));
    return { text: `(+ 0 ${parts.map(({ text }) => text).join(' ')})`, at: (p) => total(parts.map(({ at }) => at(p))) };
  };
  const comparison = (): Spelled<boolean> => {
    const sum = linear(2 + random.below(names.length));
    const relation = pick(['<=', '<=', '<=', '>=', '>=', '<', '=']);
    const bound = sum.at(witness) + (relation === '<' ? unit : 0n);
    return { text: `(${relation} ${sum.text} ${numeral(bound)})`, at: (p) => RELATIONS[relation](sum.at(p), bound) };
  };
  const pseudoBoolean = (): Spelled<boolean> => {
    const parts = some(3 + random.below(5), () => ({ flag: literal(), factor: BigInt(1 + random.below(9)) }));
    const sum = (p: bigint[]) => total(parts.map(({ flag, factor }) => (flag.at(p) ? factor : 0n)));
    const [operator, relation] = pick([
      ['pble', '<='],
      ['pbge', '>='],
      ['pbeq', '='],
    ]);
    const head = `(_ ${operator} ${sum(witness)} ${parts.map(({ factor }) => factor).join(' ')})`;
    return {
      text: `(${head} ${parts.map(({ flag }) => flag.text).join(' ')})`,
      at: (p) => RELATIONS[relation](sum(p), sum(witness)),
    };
  };
  const distinct = (): Spelled<boolean> => {
    const parts = wide.filter(() => random.below(3) > 0).slice(0, 4);
    if (parts.length < 2) return comparison();
    return {
      text: `(distinct ${parts.map(({ text }) => text).join(' ')})`,
      at: (p) => new Set(parts.map(({ at }) => at(p))).size === parts.length,
    };
  };
  const clause = () => or(some(2 + random.below(2), literal));
  const makers = [
    comparison,
    comparison,
    comparison,
    clause,
    clause,
    pseudoBoolean,
    distinct,
    () => or([literal(), comparison()]),
  ];

  const objective = (id: number): Objective => {
    const kind = pick(['minimize', 'maximize', 'soft', 'worst']);
    if (kind === 'soft') {
      const softs = some(2 * names.length, () => ({ formula: pick([literal, literal, clause])(), price: weight(20) }));
      return {
        commands: softs
          .map(({ formula, price }) => `(assert-soft ${formula.text} :weight ${numeral(price)} :id g${id})`)
          .join('\n'),
        isUp: false,
        at: (p) => total(softs.map(({ formula, price }) => (formula.at(p) ? 0n : price))),
      };
    }
    if (kind === 'worst') {
      const loads = some(3, () => linear(names.length));
      const sort = pick(['Int', 'Real']);
      const limits = loads.map(
        ({ text }) => `(assert (<= ${sort === 'Real' ? `(to_real ${text})` : text} worst${id}))`,
      );
      return {
        commands: `(declare-const worst${id} ${sort})\n${limits.join('\n')}\n(minimize worst${id})`,
        isUp: false,
        at: (p) => loads.map(({ at }) => at(p)).reduce((a, b) => (a < b ? b : a)),
      };
    }
    const { text, at } = linear(2 * names.length);
    return { commands: `(${kind} ${text})`, isUp: kind === 'maximize', at };
  };
  return {
    declarations,
    names,
    points,
    constraints: some(1 + random.below(6), () => pick(makers)()),
    objectives: Array.from({ length: objectiveCount }, (_, id) => objective(id)),
  };
}
