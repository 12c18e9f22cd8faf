import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { cactusPlot } from './cactus.js';
import { type Contender, type Run, run } from './solvers.js';
import { table } from './table.js';

export interface ProblemOptions {
  readonly contenders: readonly Contender[];
  readonly timeoutSeconds: number;
  readonly jobs: number;
  readonly outFolder: string;
}

interface Result extends Run {
  readonly suite: string;
  readonly file: string;
  readonly solver: string;
}

/** Runs every contender on every problem below the folders. Writes the results, a table and a plot; returns the table. */
export async function benchProblems(folders: readonly string[], options: ProblemOptions): Promise<string> {
  const { contenders, timeoutSeconds, jobs, outFolder } = options;
  const queue = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => ({ suite: basename(folder), file: join(folder, name) })),
  );
  const results: Result[] = [];
  const work = async (): Promise<void> => {
    for (let problem = queue.shift(); problem; problem = queue.shift()) {
      const format = extname(problem.file).slice(1);
      for (const contender of contenders.filter(({ formats }) => formats.includes(format))) {
        const result = { ...problem, solver: contender.name, ...(await run(contender, problem.file, timeoutSeconds)) };
        console.error(`${result.seconds.toFixed(2)} s ${result.solver} ${result.answer ?? '-'} ${result.file}`);
        results.push(result);
      }
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  if (results.length === 0) throw new Error(`no .smt2 or .cnf file below ${folders.join(', ')}`);

  const summary = summarise(results, timeoutSeconds) + disagreements(results);
  mkdirSync(outFolder, { recursive: true });
  writeFileSync(join(outFolder, 'results.json'), JSON.stringify(results));
  writeFileSync(join(outFolder, 'table.md'), summary);
  writeFileSync(join(outFolder, 'cactus.svg'), cactusPlot(solvedTimes(results), timeoutSeconds));
  return summary;
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)];

function solvedTimes(results: readonly Result[]): Map<string, number[]> {
  const timesOf = (name: string): number[] =>
    results.filter(({ solver, answer }) => solver === name && answer).map(({ seconds }) => seconds);
  return new Map(distinct(results.map(({ solver }) => solver)).map((name) => [name, timesOf(name)]));
}

/** PAR-2 is the total time, where an unsolved file counts as twice the timeout. */
function summarise(results: readonly Result[], timeoutSeconds: number): string {
  const solvers = distinct(results.map(({ solver }) => solver));
  const row = (label: string, part: readonly Result[]): (string | number)[] => {
    const cells = solvers.map((name) => {
      const runs = part.filter(({ solver }) => solver === name);
      const par2 = runs.reduce((total, { answer, seconds }) => total + (answer ? seconds : 2 * timeoutSeconds), 0);
      return runs.length === 0 ? '' : `${runs.filter(({ answer }) => answer).length} (${par2.toFixed(1)} s)`;
    });
    const peak = part.reduce(
      (most, { solver, megabytes = 0 }) => (solver === solvers[0] ? Math.max(most, megabytes) : most),
      0,
    );
    return [label, distinct(part.map(({ file }) => file)).length, ...cells, peak ? `${peak} MB` : ''];
  };
  const suites = distinct(results.map(({ suite }) => suite));
  const resultsOf = (name: string): Result[] => results.filter(({ suite }) => suite === name);
  return table([
    ['suite', 'files', ...solvers.map((name) => `${name}: solved (PAR-2)`), `${solvers[0]}: peak memory`],
    ...suites.map((name) => row(name, resultsOf(name))),
    ...(suites.length > 1 ? [row('all', results)] : []),
  ]);
}

function disagreements(results: readonly Result[]): string {
  const first = new Map<string, Result>();
  let report = '';
  for (const result of results.filter(({ answer }) => answer)) {
    const other = first.get(result.file) ?? result;
    first.set(result.file, other);
    if (other.answer === result.answer) continue;
    report += `\nDISAGREEMENT on ${result.file}: ${other.solver} says ${other.answer}, ${result.solver} ${result.answer}\n`;
    process.exitCode = 1;
  }
  return report;
}
