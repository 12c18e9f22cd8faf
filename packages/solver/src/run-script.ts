import { type Limits, type Task, tracer } from '@dpllt/core';
import { type Extension, type Interpreter, type ScriptError, definitionsOf } from '@dpllt/smtlib';
import { ASYNC_OPTIONS, type AsyncOptions, type SolverOptions, type Unknown } from '@dpllt/api';
import { asyncLimits, checkOptions, drive, progressReporter } from '@dpllt/api';
import { createInterpreter } from './script.js';
import { ON_DEMAND } from './theories.js';

const OPTIONS = ['theories', 'timeoutMs', 'seed', 'debug', 'trace', 'simplify', 'onReply', 'onError', 'onAnswer'];

/** So many characters are read in a few milliseconds. */
const CHUNK_LENGTH = 2 ** 14;

/** The answer to one check. */
export type ScriptAnswer =
  /** The parts of each symbol's `define-fun`, as text. A constant's `parameters` are empty. */
  | { readonly status: 'sat'; readonly model: { name: string; parameters: string; sort: string; value: string }[] }
  /** Named assertions, with the offsets of their commands in the script. */
  | { readonly status: 'unsat'; readonly core: { name: string; start: number; end: number }[] }
  | Unknown;

export interface RunScriptOptions extends SolverOptions {
  /** The time for each check, after which its answer is `unknown`. */
  readonly timeoutMs?: number;
  /** False hands the assertions to the search as they are written: slower, but easier to follow in a trace. */
  readonly simplify?: boolean;
  /** Called with each reply as soon as it is made. */
  readonly onReply?: (reply: string) => void;
  /** Called after each `(error ...)` reply. */
  readonly onError?: (error: ScriptError) => void;
  /** Called after each check. With it, `:produce-unsat-cores` starts out true. */
  readonly onAnswer?: (answer: ScriptAnswer) => void;
}

/** Runs an SMT-LIB script and returns its replies. A fault in the script is an `(error ...)` reply, not an exception. */
export function runScript(text: string, options: RunScriptOptions = {}): string {
  checkArguments('runScript', text, options, OPTIONS);
  const { interpreter, replies } = prepare(options, { timeoutMs: options.timeoutMs });
  interpreter.run(text);
  return replies.join('');
}

/** `runScript`, letting the event loop turn. Once the signal is aborted, every check answers `unknown`. */
export async function runScriptAsync(text: string, options: RunScriptOptions & AsyncOptions = {}): Promise<string> {
  checkArguments('runScriptAsync', text, options, [...OPTIONS, ...ASYNC_OPTIONS]);
  const { timeoutMs, signal, onProgress } = options;
  const { interpreter, replies } = prepare(options, asyncLimits(timeoutMs, signal));
  const onPause = progressReporter(onProgress, () => interpreter.session.statistics());
  await drive(runInChunks(interpreter, text), onPause);
  return replies.join('');
}

function checkArguments(call: string, text: string, options: object, known: readonly string[]): void {
  if (typeof text !== 'string') throw new TypeError(`${call} takes the text of a script, as a string`);
  checkOptions(call, options, known);
}

function prepare(options: RunScriptOptions, limits: Limits): { interpreter: Interpreter; replies: string[] } {
  const { theories, seed, debug, simplify, trace, onReply, onError, onAnswer } = options;
  const replies: string[] = [];
  const write = (reply: string): void => {
    replies.push(reply);
    onReply?.(reply);
  };
  const reporting = onAnswer && { extensions: [reportingTo(onAnswer)], options: { 'produce-unsat-cores': true } };
  const settings = { theories, seed, debug, simplify, observer: trace && tracer(trace) };
  const host = { write, onError, limits: () => limits, library: () => ON_DEMAND, ...reporting };
  return { interpreter: createInterpreter(host, settings), replies };
}

function* runInChunks(interpreter: Interpreter, text: string): Task<void> {
  for (let start = 0; start < text.length && !interpreter.hasExited; start += CHUNK_LENGTH) {
    yield* interpreter.feed(text.slice(start, start + CHUNK_LENGTH));
    yield;
  }
  interpreter.end();
}

function reportingTo(onAnswer: (answer: ScriptAnswer) => void): Extension {
  return {
    afterCheck({ scope }, outcome) {
      if (outcome.status === 'unknown') return onAnswer({ status: 'unknown', reason: outcome.reason });
      if (outcome.status === 'unsat') return onAnswer({ status: 'unsat', core: outcome.labels });
      const definitions = definitionsOf(outcome.model, scope.declaredOperators());
      const model = definitions.map(({ lines, ...head }) => ({ ...head, value: lines.join('\n') }));
      onAnswer({ status: 'sat', model });
    },
  };
}
