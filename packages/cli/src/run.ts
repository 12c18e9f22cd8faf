import { VERSION } from '@dpllt/smtlib';
import type { Library } from '@dpllt/solver/script-theories';
import { runDimacs } from './dimacs.js';
import { type Flags, help, parseCommandLine } from './flags.js';
import { Input } from './input.js';
import { runSmtlib } from './smtlib.js';
import { Supervisor } from './supervisor.js';
import { EXIT, exitWith, usageError, writeDiagnostic, writeOutput } from './system.js';
import { tuneCompiler } from './tuning.js';

/** A comment, a header or a literal. A script starts with ( or ; instead. */
const DIMACS_START = /^\s*([cp](?![a-z])|-?\d)/i;

const GREETING = `dpllt ${VERSION}: type SMT-LIB commands; (exit) or Ctrl-D ends\n`;

function formatAskedFor({ lang = 'auto' }: Flags): 'smtlib' | 'dimacs' | undefined {
  if (/^smt(lib)?(2(\.\d)?)?$/.test(lang)) return 'smtlib';
  if (lang === 'dimacs' || lang === 'cnf') return 'dimacs';
  if (lang === 'auto') return undefined;
  throw usageError(`--lang takes smt2 or dimacs, not ${lang}`);
}

function looksLikeDimacs(head: string, name: string): boolean {
  return DIMACS_START.test(head) || (/\.(cnf|dimacs)(\.gz)?$/i.test(name) && !/^\s*[(;]/.test(head));
}

async function main(args: readonly string[], library: Library): Promise<number> {
  const { flags, operands } = parseCommandLine(args);
  if (flags.help || flags.version) {
    writeOutput(flags.help ? help() : `dpllt ${VERSION}\n`);
    return EXIT.success;
  }
  const format = formatAskedFor(flags);
  const isDimacs = (head: string, name: string): boolean =>
    format ? format === 'dimacs' : looksLikeDimacs(head, name);
  if (operands[0] === 'check') {
    tuneCompiler();
    return (await import('./certificates.js')).runCheck(operands.slice(1), flags, isDimacs);
  }
  if (operands.length > 1) throw usageError(`expected one file, not ${operands.length}: ${operands.join(' ')}`);
  const input = new Input(operands[0]);
  const supervisor = new Supervisor(flags, !input.isFile);
  const proof =
    flags.proof === undefined ? undefined : new (await import('./proof-file.js')).ProofFile(flags.proof, input);

  if (!input.isFile && !flags.quiet && process.stdin.isTTY) writeDiagnostic(GREETING);
  const chunks = input.chunks();
  const head = await input.firstWords(chunks);
  // Late, since Node compiles its own modules anew once a flag has changed.
  tuneCompiler();
  if (isDimacs(head, input.name))
    return runDimacs(await input.text(head, chunks), input.name, flags, supervisor, proof);
  if (input.isFile && !flags.quiet && !/\S/.test(head)) writeDiagnostic(`dpllt: ${input.name} is empty\n`);
  return runSmtlib(head, chunks, flags, supervisor, library, proof);
}

/** Does what the process's arguments ask, and ends it. */
export function run(library: Library): void {
  main(process.argv.slice(2), library).then(process.exit, exitWith);
}
