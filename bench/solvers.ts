import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** One that reads `lp` runs on the twin of an SMT-LIB file: the same problem, in a file beside it. */
  readonly formats: readonly string[];
  /** The arguments after the file. */
  readonly ending?: readonly string[];
}

export const DPLLT: Contender = { name: 'dpllt', command: ['node', here('../bin/dpllt.js')], formats: ['smt2', 'cnf'] };

const NATIVE: readonly Contender[] = [
  { name: 'z3', command: ['z3'], formats: ['smt2'] },
  { name: 'cvc5', command: ['cvc5'], formats: ['smt2'] },
  { name: 'yices', command: ['yices-smt2'], formats: ['smt2'] },
  { name: 'minisat', command: ['minisat'], formats: ['cnf'] },
  { name: 'cadical', command: ['cadical', '-q', '-f'], formats: ['cnf'] },
  { name: 'cbc', command: ['cbc'], ending: ['solve'], formats: ['lp'] },
];

const FROM_NPM: readonly Contender[] = [
  { name: 'z3-solver', command: ['node', here('z3-solver.js')], formats: ['smt2'] },
  { name: 'highs', command: ['node', here('highs.js')], formats: ['lp'] },
];

/** The native solvers that are installed, and those from npm. */
export function peers(): Contender[] {
  const installed = NATIVE.filter(({ command }) => !spawnSync(command[0], ['--help'], { stdio: 'ignore' }).error);
  return [...installed, ...FROM_NPM];
}

export interface Run {
  /** The verdicts in order; undefined unless the solver ended in time, without an error or an `unknown`. */
  readonly answer: string | undefined;
  /** The optimum, if the solver reported just one, and as a plain number. */
  readonly optimum: number | undefined;
  readonly seconds: number;
  /** The peak resident memory, where GNU time is installed to measure it. */
  readonly megabytes: number | undefined;
}

const GNU_TIME = '/usr/bin/time';
const measuresMemory = process.platform === 'linux' && existsSync(GNU_TIME);

/** Runs a solver on a file as a process of its own, start-up included. */
export function run({ command, ending = [] }: Contender, file: string, timeoutSeconds: number): Promise<Run> {
  const limited = [GNU_TIME, '-f', 'peak %M', 'timeout', '-s', 'KILL', '--foreground', `${timeoutSeconds}`];
  const [program, ...args] = [...(measuresMemory ? limited : []), ...command, file, ...ending];
  const start = performance.now();
  const child = spawn(program, args, {
    timeout: measuresMemory ? undefined : 1000 * timeoutSeconds,
    killSignal: 'SIGKILL',
  });
  let [output, diagnostics] = ['', ''];
  child.stdin.end();
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr.on('data', (chunk) => (diagnostics += chunk));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', () => {
      const seconds = (performance.now() - start) / 1000;
      const kilobytes = /^peak (\d+)$/m.exec(diagnostics)?.[1];
      const megabytes = kilobytes === undefined ? undefined : Math.round(Number(kilobytes) / 1024);
      const answer = seconds < timeoutSeconds ? answerIn(output) : undefined;
      resolve({ answer, optimum: optimumIn(output), seconds, megabytes });
    });
  });
}

function answerIn(output: string): string | undefined {
  if (/^Result - Optimal solution found/m.test(output)) return 'sat';
  const verdicts = [...output.matchAll(/^(?:s )?(sat|unsat|unknown)(?:isfiable)?\r?$/gim)].map((line) =>
    line[1].toLowerCase(),
  );
  const isAnswered = verdicts.length > 0 && !verdicts.includes('unknown') && !/^\(error/m.test(output);
  return isAnswered ? verdicts.join(' ') : undefined;
}

function optimumIn(output: string): number | undefined {
  const plain = /^Objective value: +(\S+)/m.exec(output);
  if (plain) return Number(plain[1]);
  const listed = /^sat\s+\(objectives\n.*? (\(- )?(?:([\d.]+)|\(\/ ([\d.]+) ([\d.]+)\))\)?\)\n\)\s*$/.exec(output);
  if (!listed || /interval|oo|epsilon/.test(output)) return undefined;
  const [, minus, whole, numerator = whole, denominator = 1] = listed;
  return ((minus ? -1 : 1) * Number(numerator)) / Number(denominator);
}
