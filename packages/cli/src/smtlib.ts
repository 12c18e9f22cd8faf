import { type Limits, Undetermined, describeEvent, tracer } from '@dpllt/core';
import { modelPrinter } from '@dpllt/parallel/model-printer';
import { type Extension, printStatistics } from '@dpllt/smtlib';
import { STAND_INS, createInterpreter } from '@dpllt/solver/script';
import type { Library } from '@dpllt/solver/script-theories';
import type { SolverSettings } from '@dpllt/solver/strategy';
import { channelNamed } from './channels.js';
import { type Flags, countOf, threadsOf } from './flags.js';
import type { ProofFile } from './proof-file.js';
import type { Supervisor } from './supervisor.js';
import { EXIT, resourcesUsed } from './system.js';
import { loadTheories } from './theories.js';

/** A long script is read in pieces, with a look at the memory between them. */
const PIECE_LENGTH = 2 ** 18;

const modelChecker: Extension = {
  afterCheck(script, outcome, assumptions) {
    if (outcome.status !== 'sat') return;
    for (const formula of script.assertions.map(({ formula }) => formula).concat(assumptions)) {
      try {
        if (outcome.model.evaluate(formula) !== true) throw new Error(`the model does not satisfy ${formula}`);
      } catch (error) {
        if (!(error instanceof Undetermined)) throw error;
        channelNamed(script.options['diagnostic-output-channel'])(
          `dpllt: the model is not fully checked: ${error.message}\n`,
        );
      }
    }
  },
};

/** What answers the checks, if not this thread alone. */
async function partnersFor(
  flags: Flags,
  supervisor: Supervisor,
): Promise<Partial<Parameters<typeof createInterpreter>[0]>> {
  if (flags.queue) return { check: await (await import('./queue.js')).queueChecker(flags, supervisor) };
  const threads = threadsOf(flags);
  if (threads === 1) return {};
  const { checkerOn, optimiserFor } = await import('./threads.js');
  return { check: checkerOn(threads), optimiser: optimiserFor({ threads, seed: countOf(flags, 'seed') ?? 0 }) };
}

/** Runs a script, answering each command as soon as it is complete. Returns the exit code. */
export async function runSmtlib(
  head: string,
  rest: AsyncIterable<string>,
  flags: Flags,
  supervisor: Supervisor,
  library: Library,
  proof?: ProofFile,
): Promise<number> {
  const theories = await loadTheories(flags.theory);
  const diagnose = (text: string): void => channelNamed(script.options['diagnostic-output-channel'])(text);
  const settings: SolverSettings = {
    theories: flags.ackermann ? [...theories, STAND_INS.ackermann] : theories,
    seed: countOf(flags, 'seed'),
    debug: flags.debug,
    observer: flags.trace ? tracer((event) => diagnose(`${describeEvent(event)}\n`)) : undefined,
  };
  const extensions: Extension[] = [];
  const partners = await partnersFor(flags, supervisor);
  const options = {
    'reproducible-resource-limit': countOf(flags, 'steps', 1) ?? 0,
    'produce-unsat-cores': !!flags.cores,
  };
  const warn = (message: string): void => void (flags.quiet || diagnose(`dpllt: ${message}\n`));
  if (proof) {
    proof.open();
    extensions.push((await import('./certificates.js')).certifyingTo(proof, { theories }, warn));
  }
  if (flags.model) extensions.push(modelPrinter);
  if (flags['check-models']) extensions.push(modelChecker);

  const replyTo = (channel: string) => {
    const send = channelNamed(channel);
    return (reply: string): void => {
      supervisor.endWork();
      send(reply);
    };
  };
  const limits = (work: 'check' | 'command'): Limits =>
    work === 'check' ? supervisor.checkLimits() : supervisor.commandLimits();
  const script = createInterpreter(
    {
      write: replyTo('stdout'),
      openChannel: replyTo,
      library,
      extensions,
      options,
      limits,
      onStanding: (standing) => (supervisor.standing = standing),
      ...partners,
    },
    settings,
  );
  supervisor.statistics = () => script.session.statistics();

  let unwatched = 0;
  const feed = async (text: string): Promise<void> => {
    for (let at = 0; at < text.length && !script.hasExited; at += PIECE_LENGTH) {
      const piece = text.slice(at, at + PIECE_LENGTH);
      if (unwatched >= PIECE_LENGTH) supervisor.enforceMemory();
      unwatched = (unwatched % PIECE_LENGTH) + piece.length;
      await supervisor.run(script.feed(piece));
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
  if (flags.stats) diagnose(`${printStatistics({ ...script.session.statistics(), ...resourcesUsed() })}\n`);
  return script.errorCount > 0 ? EXIT.error : EXIT.success;
}
