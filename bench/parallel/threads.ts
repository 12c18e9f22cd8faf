import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Run, run } from '../solvers.js';
import { table } from '../table.js';

/** A file is hard if one thread takes longer than this. */
const HARD_SECONDS = 1.5;

interface Pair {
  readonly suite: string;
  readonly one: Run;
  readonly several: Run;
}

/** Runs one file at a time, with one thread and then with several. */
export async function benchThreads(folders: readonly string[], threads: number, timeout: number): Promise<string> {
  const runOn = (count: number, file: string): Promise<Run> =>
    run({ name: 'dpllt', command: ['node', 'bin/dpllt.js', `--threads=${count}`], formats: [] }, file, timeout);
  const pairs: Pair[] = [];
  for (const folder of folders) {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
      /\.(smt2|cnf)$/.test(name),
    );
    for (const file of names.sort().map((name) => join(folder, name))) {
      const [one, several] = [await runOn(1, file), await runOn(threads, file)];
      console.error(`${one.seconds.toFixed(2)} s ${several.seconds.toFixed(2)} s ${file}`);
      if (one.answer && several.answer && (one.answer !== several.answer || one.optimum !== several.optimum)) {
        throw new Error(`the answers to ${file} differ`);
      }
      pairs.push({ suite: basename(folder), one, several });
    }
  }
  const par2 = (runs: readonly Run[]): number =>
    runs.reduce((sum, each) => sum + (each.answer ? each.seconds : 2 * timeout), 0);
  const row = (title: string, some: readonly Pair[]): (string | number)[] => {
    const [one, several] = [some.map((pair) => pair.one), some.map((pair) => pair.several)];
    const cell = (runs: Run[]): string => `${runs.filter(({ answer }) => answer).length} (${par2(runs).toFixed(1)} s)`;
    return [
      title,
      some.length,
      cell(one),
      cell(several),
      some.length > 0 ? (par2(several) / par2(one)).toFixed(2) : '',
    ];
  };
  const hard = pairs.filter(({ one }) => !one.answer || one.seconds > HARD_SECONDS);
  const suites = [...new Set(hard.map(({ suite }) => suite))];
  return table([
    ['files', 'count', 'one thread: solved (PAR-2)', `${threads} threads`, 'ratio'],
    ...suites.map((name) =>
      row(
        `hard, of ${name}`,
        hard.filter(({ suite }) => suite === name),
      ),
    ),
    row(`all hard: over ${HARD_SECONDS} s`, hard),
    row(
      'hard, and solved by either',
      hard.filter(({ one, several }) => one.answer ?? several.answer),
    ),
    row(
      'easy',
      pairs.filter((pair) => !hard.includes(pair)),
    ),
  ]);
}
