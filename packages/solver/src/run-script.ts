import { type Limits, type Task, tracer } from '@dpllt/core';
import { type Extension, type Interpreter, type ScriptError, definitionsOf } from '@dpllt/smtlib';
import { ASYNC_OPTIONS, type AsyncOptions, type Progress, type SolverOptions, type Unknown } from '@dpllt/api';
import { asyncLimits, checkOptions, drive, progressReporter } from '@dpllt/api';
import type { OptimizeProgress, Standing } from '@dpllt/optimize/api';
import { createInterpreter } from './script.js';
import { ON_DEMAND } from './theories.js';

const CALLBACKS = ['onReply', 'onError', 'onAnswer', 'onStanding'];
const OPTIONS = ['theories', 'timeoutMs', 'seed', 'debug', 'trace', 'simplify', ...CALLBACKS];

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
  /** Called while a check optimises, at each better model and each better bound. */
  readonly onStanding?: (standing: Standing) => void;
}

/** Runs an SMT-LIB script and returns its replies. A fault in the script is an `(error ...)` reply, not an exception. */
export function runScript(text: string, options: RunScriptOptions = {}): string {
  checkArguments('runScript', text, options, OPTIONS);
  const { interpreter, replies } = prepare(options, { timeoutMs: options.timeoutMs });
  interpreter.run(text);
  return replies.join('');
}

/** `runScript`, letting the event loop turn. Once the signal is aborted, every check answers `unknown`. */
export async function runScriptAsync(
  text: string,
  options: RunScriptOptions & AsyncOptions<OptimizeProgress> = {},
): Promise<string> {
  checkArguments('runScriptAsync', text, options, [...OPTIONS, ...ASYNC_OPTIONS]);
  const { timeoutMs, signal, onProgress } = options;
  const run = prepare(options, asyncLimits(timeoutMs, signal));
  const { interpreter, replies } = run;
  const report = (progress: Progress): void => onProgress?.({ ...progress, standing: run.standing });
  const onPause = progressReporter(report, () => interpreter.session.statistics());
  await drive(runInChunks(interpreter, text), onPause);
  return replies.join('');
}

function checkArguments(call: string, text: string, options: object, known: readonly string[]): void {
  if (typeof text !== 'string') throw new TypeError(`${call} takes the text of a script, as a string`);
  checkOptions(call, options, known);
}

interface Run {
  readonly interpreter: Interpreter;
  readonly replies: string[];
  /** How far the check in progress has come, if it optimises. */
  standing?: Standing;
}

function prepare(options: RunScriptOptions, limits: Limits): Run {
  const { theories, seed, debug, simplify, trace, onReply, onError, onAnswer } = options;
  const replies: string[] = [];
  const write = (reply: string): void => {
    replies.push(reply);
    onReply?.(reply);
  };
  const onStanding = (standing: Standing | undefined): void => {
    run.standing = standing;
    if (standing) options.onStanding?.(standing);
  };
  const reporting = onAnswer && { extensions: [reportingTo(onAnswer)], options: { 'produce-unsat-cores': true } };
  const settings = { theories, seed, debug, simplify, observer: trace && tracer(trace) };
  const host = { write, onError, onStanding, limits: () => limits, library: () => ON_DEMAND, ...reporting };
  const run: Run = { interpreter: createInterpreter(host, settings), replies };
  return run;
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
