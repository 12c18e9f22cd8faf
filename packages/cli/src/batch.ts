import { type BatchResult, resultOf } from '@dpllt/parallel/batch';
import { type Flags, countOf, expectOnly, millisecondsOf, spell, threadsOf } from './flags.js';
import { ProgressLine } from './progress.js';
import { EXIT, usageError, withoutPasswords, writeOutput } from './system.js';
import { type FileResult, printJson, printTable, tally } from './table.js';

/** What each file's own process is given. */
const FILE_FLAGS = [
  'model',
  'check-models',
  'cores',
  'timeout',
  'steps',
  'memory',
  'seed',
  'threads',
  'theory',
  'ackermann',
  'debug',
  'lang',
] as const;
export const BATCH_FLAGS = ['json', 'deadline', 'quiet'] as const;

const TICK_MS = 100;
const MAX_OUTPUT_BYTES = 2 ** 28;

/** How a runner of files learns that it must stop, and tells of each result. */
export interface Watch {
  shouldAbort(): string | undefined;
  onResult(result: BatchResult, position: number): void;
}

/** Shows the progress of a batch, and then its results. Ctrl-C and the deadline lose none that is in. */
export async function runBatch(
  files: readonly string[],
  flags: Flags,
  run: (watch: Watch) => Promise<BatchResult[]>,
): Promise<number> {
  if (files.includes('-')) throw usageError('a batch is made of files, so standard input cannot be part of it');
  const deadline = millisecondsOf(flags, 'deadline') ?? Infinity;
  const known = new Map<number, BatchResult>();
  const line = new ProgressLine();
  let isInterrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (isInterrupted = true));
  const showProgress = (): void => {
    const counts = known.size > 0 ? `: ${tally([...known.values()])}` : '';
    line.show(`${process.uptime().toFixed(0)} s, ${known.size} of ${files.length} files${counts}`);
  };
  const timer = flags.quiet ? undefined : setInterval(showProgress, 2 * TICK_MS);
  const rest = await run({
    shouldAbort: () => (isInterrupted ? 'interrupted' : 1000 * process.uptime() > deadline ? 'timeout' : undefined),
    onResult: (result, position) => known.set(position, result),
  }).finally(() => {
    clearInterval(timer);
    line.clear();
  });
  const results = files.map((file, position): FileResult => ({ file, ...(known.get(position) ?? rest[position]) }));
  if (flags.model && !flags.json) {
    for (const { file, output } of results) writeOutput(`; ${withoutPasswords(file)}\n${output}`);
  }
  writeOutput(flags.json ? printJson(results) : printTable(results, process.uptime()));
  if (isInterrupted) return EXIT.interrupted;
  return results.some(({ error }) => error !== undefined) ? EXIT.error : EXIT.success;
}

/** Each file gets a process, so it runs just as it would alone, and one that runs out of memory takes no other along. */
export function runLocally(files: readonly string[], flags: Flags): Promise<number> {
  expectOnly(flags, [...FILE_FLAGS, ...BATCH_FLAGS, 'jobs'], 'a batch');
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  const jobs = countOf(flags, 'jobs', 1) ?? Math.max(1, Math.floor(cores / threadsOf(flags)));
  // A bad value is one complaint, not one for each file.
  millisecondsOf(flags, 'timeout');
  for (const name of ['steps', 'memory', 'seed'] as const) countOf(flags, name, name === 'seed' ? 0 : 1);
  const args = [...spell(flags, FILE_FLAGS), '--quiet', '--'];
  return runBatch(files, flags, async ({ shouldAbort, onResult }) => {
    const pending = files.entries();
    const takeTurns = async (): Promise<void> => {
      for (const [position, file] of pending) {
        if (shouldAbort() === undefined) onResult(await runFile([...args, asPath(file)], shouldAbort), position);
      }
    };
    await Promise.all(Array.from({ length: Math.min(jobs, files.length) }, takeTurns));
    return files.map(() => resultOf('', { reason: shouldAbort() }));
  });
}

function asPath(file: string): string {
  return file === 'check' ? `./${file}` : file;
}

function runFile(args: readonly string[], shouldAbort: Watch['shouldAbort']): Promise<BatchResult> {
  const startedAt = performance.now();
  const { execFile } = process.getBuiltinModule('node:child_process');
  return new Promise((resolve) => {
    const command = [...process.execArgv, process.argv[1], ...args];
    const child = execFile(
      process.execPath,
      command,
      { maxBuffer: MAX_OUTPUT_BYTES },
      (failure, output, diagnostics) => {
        clearInterval(timer);
        process.off('exit', kill);
        const seconds = Math.round(performance.now() - startedAt) / 1000;
        const complaint = /^dpllt: (.*)$/m.exec(diagnostics)?.[1];
        const code = failure?.signal ?? failure?.code ?? EXIT.success;
        const reason = failure?.signal || code === EXIT.interrupted ? shouldAbort() : undefined;
        const hasEnded = [EXIT.success, EXIT.satisfiable, EXIT.unsatisfiable].some((normal) => normal === code);
        const isCutShort = !hasEnded && (code !== EXIT.error || complaint !== undefined);
        const error = isCutShort && !reason ? (complaint ?? `its process has ended with ${code}`) : undefined;
        resolve(resultOf(output, { seconds, reason, error }));
      },
    );
    const kill = (): unknown => child.kill('SIGKILL');
    const timer = setInterval(() => shouldAbort() !== undefined && kill(), TICK_MS);
    process.on('exit', kill);
  });
}
