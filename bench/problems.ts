import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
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
      for (const contender of contenders) {
        const input = inputFor(contender, problem.file);
        if (!input) continue;
        const result = { ...problem, solver: contender.name, ...(await run(contender, input, timeoutSeconds)) };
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

function inputFor({ formats }: Contender, file: string): string | undefined {
  const format = extname(file).slice(1);
  if (format === 'lp') return undefined;
  if (formats.includes(format)) return file;
  const twin = file.replace(/smt2$/, 'lp');
  return format === 'smt2' && formats.includes('lp') && existsSync(twin) ? twin : undefined;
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
    // MIP solvers compute in doubles. Where an optimum is missing the distance is NaN, which is no disagreement.
    const distance = Math.abs(other.optimum! - result.optimum!) / (1 + Math.abs(other.optimum!));
    if (other.answer === result.answer && !(distance > 1e-6)) continue;
    const [earlier, later] = [other, result].map(({ answer, optimum }) => `${answer} ${optimum ?? ''}`.trim());
    report += `\nDISAGREEMENT on ${result.file}: ${other.solver} says ${earlier}, ${result.solver} ${later}\n`;
    process.exitCode = 1;
  }
  return report;
}
