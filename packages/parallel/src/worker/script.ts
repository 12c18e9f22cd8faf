import type { Interpreter, InterpreterOptions } from '@dpllt/smtlib';
import type { Settings } from '../messages.js';
import { modelPrinter } from '../model-printer.js';
import type { Line } from './line.js';

/** The replies wait in the queue's memory. */
const MAX_OUTPUT_LENGTH = 2 ** 24;

export type Host = Omit<InterpreterOptions, 'createSession'>;

/** Runs a whole script. It gets no channels, so it can write no file on this machine. */
export async function runScript(
  text: string,
  { timeoutMs, maxSteps = 0, models, cores = false }: Settings,
  createInterpreter: (host: Host) => Interpreter,
  line: Line,
): Promise<void> {
  let output = '';
  const script = createInterpreter({
    write(reply) {
      output += reply;
      script.hasExited ||= line.isEnded || output.length > MAX_OUTPUT_LENGTH;
    },
    limits: (work) => ({ ...line.limits, timeoutMs: work === 'check' ? timeoutMs : undefined }),
    options: { 'reproducible-resource-limit': maxSteps, 'produce-unsat-cores': cores },
    extensions: models ? [modelPrinter] : [],
  });
  await line.run(script.feed(text));
  script.end();
  if (output.length > MAX_OUTPUT_LENGTH) throw new Error(`the replies are past ${MAX_OUTPUT_LENGTH / 2 ** 20} MB`);
  line.send({ kind: 'output', output });
}
