import { Undetermined, describeEvent, tracer } from '@dpllt/core';
import { type Extension, printModel, printStatistics } from '@dpllt/smtlib';
import { ackermannPlugin } from '@dpllt/theory-euf';
import { createInterpreter } from '@dpllt/solver/script';
import type { SolverSettings } from '@dpllt/solver/strategy';
import type { ProofFile } from './certificates.js';
import { type Flags, countOf, threadsOf } from './flags.js';
import type { Supervisor } from './supervisor.js';
import { EXIT, resourcesUsed, writeDiagnostic, writeOutput } from './system.js';
import { loadTheories } from './theories.js';

/** A long script is read in pieces, with a look at the memory between them. */
const PIECE_LENGTH = 2 ** 21;

const modelPrinter: Extension = {
  afterCheck(script, outcome) {
    if (outcome.status === 'sat') script.write(printModel(outcome.model, script.scope.declaredOperators()));
  },
};

const modelChecker: Extension = {
  afterCheck(script, outcome, assumptions) {
    if (outcome.status !== 'sat') return;
    for (const formula of script.assertions.map(({ formula }) => formula).concat(assumptions)) {
      try {
        if (outcome.model.evaluate(formula) !== true) throw new Error(`the model does not satisfy ${formula}`);
      } catch (error) {
        if (!(error instanceof Undetermined)) throw error;
        writeDiagnostic(`dpllt: the model is not fully checked: ${error.message}\n`);
      }
    }
  },
};

/** Runs a script, answering each command as soon as it is complete. Returns the exit code. */
export async function runSmtlib(
  head: string,
  rest: AsyncIterable<string>,
  flags: Flags,
  supervisor: Supervisor,
  proof?: ProofFile,
): Promise<number> {
  const theories = await loadTheories(flags.theory);
  const settings: SolverSettings = {
    theories: flags.ackermann ? [...theories, ackermannPlugin] : theories,
    seed: countOf(flags, 'seed'),
    debug: flags.debug,
    observer: flags.trace ? tracer((event) => writeDiagnostic(`${describeEvent(event)}\n`)) : undefined,
  };
  const extensions: Extension[] = [];
  if (proof) extensions.push(proof.extension({ theories }, flags.quiet ?? false));
  if (flags.model) extensions.push(modelPrinter);
  if (flags['check-models']) extensions.push(modelChecker);

  const write = (reply: string): void => {
    supervisor.clearProgress();
    writeOutput(reply);
  };
  const script = createInterpreter(
    { write, extensions, limits: () => supervisor.limits() },
    settings,
    threadsOf(flags),
  );
  supervisor.statistics = () => script.session.statistics();

  const feed = async (text: string): Promise<void> => {
    for (let at = 0; at < text.length && !script.hasExited; at += PIECE_LENGTH) {
      if (at > 0) supervisor.enforceMemory();
      await supervisor.run(script.feed(text.slice(at, at + PIECE_LENGTH)));
    }
  };
  await feed(head);
  if (!script.hasExited) {
    for await (const chunk of rest) {
      await feed(chunk);
      if (script.hasExited) break;
    }
  }
  script.end();
  if (flags.stats) writeDiagnostic(`${printStatistics({ ...script.session.statistics(), ...resourcesUsed() })}\n`);
  return script.errorCount > 0 ? EXIT.error : EXIT.success;
}
