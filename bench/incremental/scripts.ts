// Scripts with many checks, and single problems in the forms in which programs send them.
import { Random } from '../../packages/sat/src/random.js';

const lines = (count: number, line: (i: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => line(i));
const integers = (count: number, most: number): string[] =>
  lines(count, (i) => `(declare-const x${i} Int) (assert (<= 0 x${i} ${most}))`);

/** Each task starts some time after an earlier one. */
export function precedences(size: number): [later: number, earlier: number, gap: number][] {
  const random = new Random(size);
  return Array.from({ length: size - 1 }, (_, i) => [i + 1, random.below(i + 1), random.below(6)]);
}

export const MANY_CHECKS: Record<string, (random: Random) => string[]> = {
  'queries about a schedule': (random) => [
    ...integers(2000, 1000),
    ...precedences(2000).map(([later, earlier, gap]) => `(assert (>= x${later} (+ x${earlier} ${gap})))`),
    ...lines(2000, () => {
      const sum = `(+ x${random.below(2000)} x${random.below(2000)})`;
      return `(push 1) (assert (${random.below(2) ? '<=' : '>='} ${sum} ${random.below(90)})) (check-sat) (pop 1)`;
    }),
  ],
  'paths of a program': (random) => {
    let depth = 0;
    const x = (): string => `x${random.below(10)}`;
    const step = (): string => {
      const back = depth >= 20 ? 1 + random.below(12) : 0;
      depth += 1 - back;
      return `(pop ${back}) (push 1) (assert (< (+ ${x()} ${x()}) (+ ${x()} ${random.below(1200) - 200}))) (check-sat)`.replace(
        / -(\d+)/,
        ' (- $1)',
      );
    };
    return [...integers(10, 1000), ...lines(5000, step)];
  },
  'choices in a configurator': (random) => {
    const option = (): string => (random.below(2) ? `p${random.below(400)}` : `(not p${random.below(400)})`);
    return [
      '(set-option :produce-unsat-cores true)',
      ...lines(400, (i) => `(declare-const p${i} Bool)`),
      ...lines(1000, (i) => `(assert (! (or ${option()} ${option()} ${option()}) :named rule${i}))`),
      ...lines(1000, () => `(check-sat-assuming (${lines(8, option).join(' ')}))`),
    ];
  },
};

export interface Problem {
  readonly declarations: string[];
  readonly formulas: string[];
}

export const PROBLEMS: Record<string, (random: Random) => Problem> = {
  'job shop': (random) => {
    const size = 10;
    const tasks = Array.from({ length: size * size }, (_, i) => {
      const [job, step] = [Math.floor(i / size), i % size];
      return {
        start: `s${i}`,
        step,
        machine: (job * 3 + step * (job % 2 ? 3 : 7)) % size,
        length: 1 + random.below(20),
      };
    });
    const before = (a: (typeof tasks)[0], b: (typeof tasks)[0]): string => `(<= (+ ${a.start} ${a.length}) ${b.start})`;
    return {
      declarations: tasks.map(({ start }) => `(declare-const ${start} Int)`),
      formulas: tasks.flatMap((task, i) => [
        `(<= 0 ${task.start} ${170 - task.length})`,
        ...(task.step > 0 ? [before(tasks[i - 1], task)] : []),
        ...tasks
          .slice(0, i)
          .flatMap((other) =>
            other.machine === task.machine ? `(or ${before(task, other)} ${before(other, task)})` : [],
          ),
      ]),
    };
  },
  'symmetric colouring': () => {
    const [colours, nodes] = [lines(11, (i) => `c${i}`), lines(12, (i) => `n${i}`)];
    return {
      declarations: ['(declare-sort U 0)', ...[...colours, ...nodes].map((name) => `(declare-const ${name} U)`)],
      formulas: [
        `(distinct ${colours.join(' ')})`,
        ...nodes.map((node) => `(or ${colours.map((colour) => `(= ${node} ${colour})`).join(' ')})`),
        ...nodes.flatMap((node, i) => nodes.slice(0, i).map((other) => `(not (= ${node} ${other}))`)),
      ],
    };
  },
  queens: () => {
    const rows = lines(30, (i) => `q${i}`);
    return {
      declarations: rows.map((row) => `(declare-const ${row} Int)`),
      formulas: [
        ...rows.map((row) => `(<= 1 ${row} 30)`),
        ...['+', '-'].map((sign) => `(distinct ${rows.map((row, i) => `(${sign} ${row} ${i})`).join(' ')})`),
        `(distinct ${rows.join(' ')})`,
      ],
    };
  },
};

export const FORMS = ['plain', 'pushed', 'named', 'second'] as const;
export type Form = (typeof FORMS)[number];

/** The problem's commands up to its check. For 'pushed' and 'second' the caller pushes, or checks, first. */
export function commandsOf({ declarations, formulas }: Problem, form: Form): string {
  const assert = (formula: string, i: number): string =>
    `(assert ${form === 'named' ? `(! ${formula} :named a${i})` : formula})`;
  return [...declarations, ...formulas.map(assert)].join('\n');
}

export function scriptOf(problem: Problem, form: Form): string {
  const opening = {
    plain: '',
    pushed: '(push 1)',
    named: '(set-option :produce-unsat-cores true)',
    second: '(check-sat)',
  };
  return `${opening[form]}\n${commandsOf(problem, form)}\n(check-sat)\n`;
}
