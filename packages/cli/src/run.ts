import { VERSION } from '@dpllt/smtlib';
import type { Library } from '@dpllt/solver/script-theories';
import { runDimacs } from './dimacs.js';
import { type Flags, help, parseCommandLine } from './flags.js';
import { dimacsTest } from './formats.js';
import { Input } from './input.js';
import { runSmtlib } from './smtlib.js';
import { Supervisor } from './supervisor.js';
import { EXIT, exitWith, fs, usageError, writeDiagnostic, writeOutput } from './system.js';
import { tuneCompiler } from './tuning.js';

const GREETING = `dpllt ${VERSION}: type SMT-LIB commands; (exit) or Ctrl-D ends\n`;

/** A file may have the name of a command that came later than it. */
function isCommand(name: 'split' | 'work', operands: readonly string[], flags: Flags): boolean {
  return operands[0] === name && (!fs.existsSync(name) || flags[name === 'work' ? 'queue' : 'parts'] !== undefined);
}

async function main(args: readonly string[], library: Library): Promise<number> {
  const { flags, operands } = parseCommandLine(args);
  if (flags.help || flags.version) {
    writeOutput(flags.help ? help() : `dpllt ${VERSION}\n`);
    return EXIT.success;
  }
  const isDimacs = dimacsTest(flags);
  if (operands[0] === 'check') {
    tuneCompiler();
    return (await import('./certificates.js')).runCheck(operands.slice(1), flags, isDimacs);
  }
  const isBatch = operands.length > 1 || flags.json === true;
  if (isCommand('work', operands, flags)) return (await import('./queue.js')).runWorker(operands.slice(1), flags);
  if (isCommand('split', operands, flags)) return (await import('./split.js')).runSplit(operands.slice(1), flags);
  if (isBatch && operands.length === 0) throw usageError('--json is for a batch: name its files');
  if (isBatch && flags.queue) return (await import('./queue.js')).runQueuedBatch(operands, flags);
  if (isBatch) return (await import('./batch.js')).runLocally(operands, flags);
  if (flags.parts || flags.out) throw usageError('--parts and --out are for dpllt split');
  if (flags.lease) throw usageError('--lease is for dpllt work');
  return runOne(operands[0], flags, library);
}

async function runOne(path: string | undefined, flags: Flags, library: Library): Promise<number> {
  const input = new Input(path);
  const supervisor = new Supervisor(flags, !input.isFile);
  const proof =
    flags.proof === undefined ? undefined : new (await import('./proof-file.js')).ProofFile(flags.proof, input);

  if (!input.isFile && !flags.quiet && process.stdin.isTTY) writeDiagnostic(GREETING);
  const chunks = input.chunks();
  const head = await input.firstWords(chunks);
  // Late, since Node compiles its own modules anew once a flag has changed.
  tuneCompiler();
  if (dimacsTest(flags)(head, input.name))
    return runDimacs(await input.text(head, chunks), input.name, flags, supervisor, proof);
  if (input.isFile && !flags.quiet && !/\S/.test(head)) writeDiagnostic(`dpllt: ${input.name} is empty\n`);
  return runSmtlib(head, chunks, flags, supervisor, library, proof);
}

/** Does what the process's arguments ask, and ends it. */
export function run(library: Library): void {
  main(process.argv.slice(2), library).then(process.exit, exitWith);
}
