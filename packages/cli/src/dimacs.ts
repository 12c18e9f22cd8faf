import { Budget, Interrupt } from '@dpllt/core';
import { type Cnf, CnfSolver, DimacsError, parseDimacs } from '@dpllt/sat';
import { solvingClauses } from '@dpllt/parallel/clauses';
import { type Flags, countOf, threadsOf } from './flags.js';
import { notAScript } from './formats.js';
import { heapComplaint } from './memory.js';
import type { ProofFile } from './proof-file.js';
import type { Supervisor } from './supervisor.js';
import { EXIT, Failure, resourcesUsed, usageError, writeDiagnostic, writeOutput } from './system.js';

const SCRIPT_FLAGS = ['theory', 'debug', 'trace', 'ackermann', 'queue'] as const;
const LITERALS_PER_LINE = 10;
const LINES_PER_WRITE = 1000;
/** What a variable takes of the heap, in the model and while the model's array grows. */
const BYTES_PER_VARIABLE = 20;
const MANY_VARIABLES = 100_000;

/** Solves a DIMACS problem and answers as in the SAT competitions. Returns the exit code. */
export async function runDimacs(...args: Parameters<typeof readAndSolve>): Promise<number> {
  try {
    return await readAndSolve(...args);
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
    const [, , flags, , proof] = args;
    proof?.open();
    proof?.closeDrat(false);
    return giveUp(error.message, flags);
  }
}

/** Throws an `Interrupt` if a limit is reached before the search starts. */
async function readAndSolve(
  text: string,
  name: string,
  flags: Flags,
  supervisor: Supervisor,
  proof?: ProofFile,
): Promise<number> {
  const misplaced = SCRIPT_FLAGS.find((flag) => flags[flag]);
  if (misplaced) throw notAScript(`--${misplaced}`, name);
  const budget = new Budget(supervisor.commandLimits());
  const poll = (): void => budget.enforce();
  const cnf = readCnf(text, name, poll);
  if (!flags.quiet) for (const warning of cnf.warnings) writeDiagnostic(`c warning: ${warning}\n`);
  const seed = countOf(flags, 'seed') ?? 0;
  const threads = threadsOf(flags);
  if (proof && threads > 1) throw usageError('a DRAT proof comes from one search: leave out --threads');
  const complaint = cnf.variableCount > MANY_VARIABLES && heapComplaint(BYTES_PER_VARIABLE * cnf.variableCount);
  if (complaint) throw new Failure(`${name} has ${cnf.variableCount} variables, too many for the ${complaint}`);
  const maxSteps = countOf(flags, 'steps', 1);
  proof?.open();
  const solver = new CnfSolver({ seed, proof: proof?.write });
  solver.addCnf(cnf, { poll });
  supervisor.statistics = () => solver.statistics;
  const team = threads > 1 && (await import('./threads.js'));
  const limits = { ...supervisor.checkLimits(), maxSteps };
  const answer = await supervisor.run(
    team ? team.solveInParallel(solver, cnf, limits, { threads, seed }) : solvingClauses(solver, limits),
  );
  supervisor.stopListening();
  proof?.closeDrat(answer.status === 'unsat');

  if (flags.stats) {
    const counts = Object.entries({ ...solver.statistics, ...resourcesUsed() });
    writeDiagnostic(counts.map(([counter, count]) => `c ${counter} ${count}\n`).join(''));
  }
  if (answer.status === 'unknown') return giveUp(answer.reason, flags);
  if (answer.status === 'unsat') {
    writeOutput('s UNSATISFIABLE\n');
    return EXIT.unsatisfiable;
  }
  if (flags['check-models']) checkModel(cnf, answer.model);
  writeOutput('s SATISFIABLE\n');
  writeModel(answer.model);
  return EXIT.satisfiable;
}

function giveUp(reason: string, flags: Flags): number {
  if (!flags.quiet) writeDiagnostic(`c ${reason}\n`);
  writeOutput('s UNKNOWN\n');
  return EXIT.success;
}

export function readCnf(text: string, name: string, poll?: () => void): Cnf {
  if (!/\S/.test(text)) throw new Failure(`${name} is empty`);
  try {
    return parseDimacs(text, { poll });
  } catch (error) {
    throw error instanceof DimacsError ? new Failure(`${name}: ${error.message}`) : error;
  }
}

function checkModel({ literals }: Cnf, model: readonly number[]): void {
  let clause = 1;
  let isSatisfied = false;
  for (const literal of literals) {
    if (literal !== 0) isSatisfied ||= model[Math.abs(literal) - 1] === literal;
    else if (!isSatisfied) throw new Failure(`the model does not satisfy clause ${clause}`);
    else {
      clause++;
      isSatisfied = false;
    }
  }
}

function writeModel(model: readonly number[]): void {
  let lines: string[] = [];
  for (let at = 0; at < model.length; at += LITERALS_PER_LINE) {
    lines.push(`v ${model.slice(at, at + LITERALS_PER_LINE).join(' ')}\n`);
    if (lines.length < LINES_PER_WRITE) continue;
    writeOutput(lines.join(''));
    lines = [];
  }
  writeOutput(`${lines.join('')}v 0\n`);
}
