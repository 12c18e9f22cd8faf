import { type Limits, type Model, type Outcome, type Session, type Task, type Term, finish } from '@dpllt/core';
import { Refusal, ScriptError } from '../errors.js';
import { quoteString } from '../print/names.js';
import { Lexer } from '../read/lexer.js';
import type { WordKind } from '../read/scope.js';
import { type CommandText, Splitter } from '../read/splitter.js';
import { CHECK_COMMANDS } from './checks.js';
import { refuseNames, unknownCommand } from './declarations.js';
import type { ScriptOptions, WordOption } from './options.js';
import { pluginCommand } from './plugin-commands.js';
import { QUERIES } from './queries.js';
import { type NamedAssertion, Script } from './script.js';
import { STATE_COMMANDS } from './state.js';
import { MODEL_COMMANDS } from './values.js';
import type { Written } from './written.js';

/** An optimisation that is cut short answers unknown, but may have a best model so far. */
export type ScriptOutcome = Outcome<NamedAssertion> & { readonly model?: Model };

/**
 * Reads the rest of a command, up to `input.end()`, then acts and returns the reply, if there is one. A command that
 * takes long is a generator. It reports a fault by throwing `input.error(...)`, a `SortError` or `Unsupported`.
 */
export type Command = (input: Lexer, script: Interpreter) => string | void | Task<string | void>;

/** Adds to what an interpreter does. One with state belongs to one interpreter; see `whenPopped`. */
export interface Extension {
  readonly commands?: Readonly<Record<string, Command>>;
  /** By name without the colon. `script.option(name)` gives the value. */
  readonly options?: Readonly<Record<string, WordOption>>;
  /** Answers a check in place of the session, unless it returns undefined. */
  check?(script: Interpreter, assumptions: readonly Term[], limits: Limits): Task<ScriptOutcome> | undefined;
  /** Work that must be done before the answer is written. */
  beforeAnswer?(script: Interpreter, outcome: ScriptOutcome, assumptions: readonly Term[]): Task<void>;
  /** Sees each answer after it is written. It may `write` more, or throw an error to be reported. */
  afterCheck?(script: Interpreter, outcome: ScriptOutcome, assumptions: readonly Term[]): void;
}

export interface InterpreterOptions {
  /** Called at the start and at each reset. */
  createSession(options: ScriptOptions): Session<NamedAssertion>;
  /** Takes each reply, with its final line break. */
  write(reply: string): void;
  /** Sees each error after its reply is written. */
  onError?(error: ScriptError): void;
  /**
   * Hears of a word that the session's language lacks, and of each `forall` and `exists`. It may make the session `use`
   * a plugin that has the word, or return the reason to refuse the word. It may be asked more than once.
   */
  onUnknown?(kind: WordKind, word: string, session: Session<NamedAssertion>): string | void;
  /** What writes to the output channel of this name, other than "stdout"; undefined if there is none. */
  openChannel?(name: string): ((text: string) => void) | undefined;
  /**
   * Asked at the start of each check and of each other command that computes. The script's own limits can only tighten
   * them. A command that takes long to read obeys `shouldAbort` alone.
   */
  limits?(work: 'check' | 'command'): Limits;
  /** The values of options until the script sets them. */
  readonly options?: Partial<ScriptOptions>;
  readonly extensions?: readonly Extension[];
}

/** The last check, which holds as long as the script's version is the same. */
interface Answer {
  readonly outcome: ScriptOutcome;
  readonly assumptions: Written;
  readonly version: number;
}

/** Runs SMT-LIB scripts. An error is a reply like any other: the script goes on as if the command had not been there. */
export class Interpreter extends Script<Session<NamedAssertion>> {
  hasExited = false;
  errorCount = 0;

  private readonly splitter = new Splitter();
  private readonly commands: ReadonlyMap<string, Command>;
  private readonly extensions: readonly Extension[];
  private lastAnswer: Answer | undefined = undefined;

  constructor(override readonly host: InterpreterOptions) {
    super(host);
    this.extensions = host.extensions ?? [];
    const tables = [
      STATE_COMMANDS,
      CHECK_COMMANDS,
      MODEL_COMMANDS,
      QUERIES,
      ...this.extensions.map(({ commands }) => commands ?? {}),
    ];
    this.commands = new Map(tables.flatMap((table) => Object.entries<Command>(table)));
  }

  /** Runs a whole script without pausing. */
  run(text: string): void {
    finish(this.feed(text));
    this.end();
  }

  /** Runs the commands that this chunk completes. The task yields in long commands and at times between; finish it before the next. */
  *feed(chunk: string): Task<void> {
    this.splitter.feed(chunk);
    while (!this.hasExited) {
      const command = this.splitter.next();
      if (command === undefined) return;
      if (command instanceof Refusal) this.refuse(command);
      const rest = command instanceof ScriptError ? this.report(command) : this.execute(command);
      if (rest) yield* rest;
      else if (!this.meter.isPauseDue) continue;
      this.meter.isPauseDue = false;
      yield;
    }
  }

  /** There are no more chunks. */
  end(): void {
    const fault = this.hasExited ? undefined : this.splitter.finish();
    if (fault) this.report(fault);
  }

  write(reply: string): void {
    const channel = this.options['regular-output-channel'];
    if (channel === 'stdout') this.host.write(`${reply}\n`);
    else this.host.openChannel!(channel)!(`${reply}\n`);
  }

  /** The limits for a check, or for other long work, that starts now. */
  limits(work: 'check' | 'command' = 'check'): Limits {
    const given = this.host.limits?.(work) ?? {};
    const tighter = (own: number, other?: number): number | undefined => (own ? Math.min(own, other ?? own) : other);
    return {
      ...given,
      timeoutMs: tighter(this.options.timeout, given.timeoutMs),
      maxSteps: work === 'check' ? tighter(this.options['reproducible-resource-limit'], given.maxSteps) : undefined,
    };
  }

  /** Checks the assertions and writes the answer. `decide` stands in for the extensions and the session. */
  *check(written: Written, decide?: (limits: Limits) => Task<ScriptOutcome>): Task<void> {
    const assumptions = written.terms;
    this.lastAnswer = undefined;
    this.polymorphism?.instantiate(assumptions);
    const limits = this.limits();
    let task = decide?.(limits);
    for (const extension of this.extensions) task ??= extension.check?.(this, assumptions, limits);
    // A host that turns cores on wants one with each answer. A script asks for one afterwards, if at all.
    const purpose = this.host.options?.['produce-unsat-cores'] ? 'core' : 'verdict';
    let outcome = yield* task ?? this.session.checking(assumptions, limits, purpose);
    if (outcome.status === 'sat' && this.refusal) {
      outcome = { status: 'unknown', reason: `an assertion was refused at ${this.refusal.message}` };
    }
    for (const extension of this.extensions) yield* extension.beforeAnswer?.(this, outcome, assumptions) ?? [];
    this.lastAnswer = { outcome, assumptions: written, version: this.version };
    this.write(outcome.status);
    for (const extension of this.extensions) extension.afterCheck?.(this, outcome, assumptions);
  }

  /** The last check, if the assertions have not changed since. */
  get answer(): Answer | undefined {
    return this.lastAnswer?.version === this.version ? this.lastAnswer : undefined;
  }

  /** The last outcome, for a command that wants `what` from it. Throws unless it has this status. */
  outcome<Status extends ScriptOutcome['status']>(
    input: Lexer,
    status: Status,
    what: string,
  ): Extract<ScriptOutcome, { status: Status }> {
    const outcome = this.answer?.outcome;
    if (outcome?.status === status) return outcome as Extract<ScriptOutcome, { status: Status }>;
    const stale = this.lastAnswer
      ? 'the assertions have changed since the last check-sat'
      : 'check-sat must come first';
    const reason = outcome ? `the last answer was ${outcome.status}` : stale;
    throw input.error(`there is no ${what}: ${reason}`, input.command.start);
  }

  requireOption(input: Lexer, name: 'produce-unsat-cores' | 'produce-assertions'): void {
    if (this.options[name]) return;
    throw input.error(`this needs (set-option :${name} true) at the start of the script`, input.command.start);
  }

  model(input: Lexer): Model {
    return (!this.refusal && this.answer?.outcome.model) || this.outcome(input, 'sat', 'model').model;
  }

  /** Most commands are done at once, and are spared a generator; the rest return what is left to do. */
  private execute(text: CommandText): Task<void> | void {
    const input = new Lexer(text, this.scope.names);
    const mark = this.beginCommand();
    // `reset` replaces the options, but a client that has asked for `success` waits for it there too.
    const { options } = this;
    let { start } = input;
    try {
      const command = this.readCommand(input);
      start = input.is(')') ? start : input.start;
      const result = command(input, this);
      if (typeof result === 'object') return this.complete(result, mark, input, start);
      this.reply(result, options);
    } catch (error) {
      this.fail(error, mark, input, start);
    }
  }

  private *complete(task: Task<string | void>, mark: number, input: Lexer, start: number): Task<void> {
    const { lastAnswer } = this;
    try {
      const result = yield* task;
      const hasAnswered = this.lastAnswer !== lastAnswer;
      if (result !== undefined || !hasAnswered) this.reply(result, this.options);
    } catch (error) {
      this.fail(error, mark, input, start);
    }
  }

  private readCommand(input: Lexer): Command {
    input.advance();
    const { start } = input;
    const name = input.symbol('a command');
    const command = this.commands.get(name.text) ?? pluginCommand(name.text, this);
    if (command) return command;
    throw unknownCommand(input, this, name, start, this.commands.keys());
  }

  private reply(text: string | void, options: ScriptOptions): void {
    if (text !== undefined) this.write(text);
    else if (options['print-success']) this.write('success');
  }

  private fail(caught: unknown, mark: number, input: Lexer, start: number): void {
    const error = this.recover(caught, mark, input, start);
    if (error instanceof Refusal) refuseNames(input, this, error.reason);
    this.report(error);
  }

  private report(error: ScriptError): void {
    this.errorCount++;
    this.write(`(error ${quoteString(error.message.replace(/[\r\n]+/g, ' '))})`);
    this.host.onError?.(error);
  }
}
