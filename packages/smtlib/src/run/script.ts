import { BOOL, type Limits, type OptionValue, type Session, type Sort, type Term, type TermStore } from '@dpllt/core';
import { Refusal, type ScriptError } from '../errors.js';
import { Builder } from '../read/builder.js';
import type { Lexer } from '../read/lexer.js';
import { Macros } from '../read/macros.js';
import { Meter } from '../read/meter.js';
import { type LanguageSource, Scope, type WordKind } from '../read/scope.js';
import type { CommandText } from '../read/splitter.js';
import { TermReader } from '../read/terms.js';
import { DEFAULT_OPTIONS, type ScriptOptions, type WordOption } from './options.js';
import type { Polymorphism } from './polymorphism.js';

/** An assertion that has a name as a whole. The offsets span its command in the script. */
export interface NamedAssertion {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export interface Assertion {
  readonly formula: Term;
  readonly name: string | undefined;
  /** The term as it was written; kept only under :produce-assertions. */
  readonly text: string | undefined;
}

/** Who takes the assertions: a session, or a stand-in if the script is only read. */
export type Backend = Pick<Session<NamedAssertion>, 'terms' | 'language' | 'assert' | 'push' | 'pop'>;

/** What a script needs from whoever runs it. See `InterpreterOptions`. */
export interface ScriptHost<B> {
  createSession(options: ScriptOptions): B;
  onUnknown?(kind: WordKind, word: string, session: B): string | void;
  /** The sort to use for one that the script declares, if the host has one of that name. */
  adoptSort?(sort: Sort): Sort;
  openChannel?(name: string): ((text: string) => void) | undefined;
  limits?(work: 'check' | 'command'): Limits;
  readonly options?: Partial<ScriptOptions>;
  readonly extensions?: readonly { readonly options?: Readonly<Record<string, WordOption>> }[];
}

/** The sizes of things when a level was pushed. */
interface Level {
  readonly scopeMark: number;
  readonly assertionCount: number;
  readonly undoCount: number;
}

/** The state that commands change: options, declarations and the assertion stack. It does no solving. */
export class Script<B extends Backend = Backend> {
  session!: B;
  scope!: Scope;
  builder!: Builder;
  reader!: TermReader;
  /** Set once a sort parameter has been declared. */
  polymorphism: Polymorphism | undefined = undefined;
  options!: ScriptOptions;
  logic: string | undefined = undefined;
  /** Those in scope, oldest first. */
  readonly assertions: Assertion[] = [];
  /** The oldest refused assertion that is in scope. */
  refusal: Refusal | undefined = undefined;
  /** Counts the changes to the assertions, each of which outdates the last answer. */
  version = 0;

  protected readonly meter = new Meter(() => this.host.limits?.('command').shouldAbort?.());

  private readonly source: LanguageSource;
  private readonly levels: Level[] = [];
  private readonly undos: (() => void)[] = [];

  constructor(readonly host: ScriptHost<B>) {
    this.source = {
      language: () => this.session.language,
      option: (name) => this.option(name),
      onUnknown: (kind, word) => host.onUnknown?.(kind, word, this.session),
    };
    this.reset();
  }

  get terms(): TermStore {
    return this.session.terms;
  }

  get depth(): number {
    return this.levels.length;
  }

  /** The value of an option, the interpreter's or a plugin's; undefined if there is no such option. */
  option(name: string): OptionValue | undefined {
    if (Object.hasOwn(this.options, name)) return this.options[name];
    const first = this.wordOption(name)?.first;
    return first ?? this.scope.lookUp('option', name, (language) => language.entry('options', name))?.value;
  }

  wordOption(name: string): WordOption | undefined {
    return this.host.extensions?.find(({ options }) => options && Object.hasOwn(options, name))?.options![name];
  }

  readTerm(input: Lexer, sort?: Sort): Term {
    return this.reader.read(input, sort);
  }

  readFormula(input: Lexer): Term {
    return this.reader.read(input, BOOL);
  }

  /** Calls `undo` when the current level of the assertion stack goes, by a pop or a reset. */
  whenPopped(undo: () => void): void {
    this.undos.push(undo);
  }

  assert(assertion: Assertion, { position, start, end }: CommandText): void {
    const { formula, name } = assertion;
    const isTracked = name !== undefined && this.options['produce-unsat-cores'];
    const label = isTracked ? { name, start: position.offset, end: position.offset + end - start } : undefined;
    this.session.assert(formula, label);
    this.assertions.push(assertion);
    this.version++;
  }

  /** Until the current level goes, the assertions are only some of those that the user means. */
  refuse(refusal: Refusal): void {
    this.version++;
    if (this.refusal) return;
    this.refusal = refusal;
    this.whenPopped(() => (this.refusal = undefined));
  }

  push(count: number): void {
    const level = { scopeMark: this.scope.mark, assertionCount: this.assertions.length, undoCount: this.undos.length };
    for (let i = 0; i < count; i++) {
      this.levels.push(level);
      this.session.push();
    }
    this.version++;
  }

  pop(count: number): void {
    if (count === 0) return;
    this.returnTo(this.levels[this.depth - count]);
    this.levels.length -= count;
    this.session.pop(count);
  }

  resetAssertions(): void {
    this.returnTo({ scopeMark: 0, assertionCount: 0, undoCount: 0 });
    this.levels.length = 0;
    this.renewSession();
  }

  reset(): void {
    this.undoTo(0);
    this.levels.length = this.assertions.length = 0;
    this.options = Object.assign({ ...DEFAULT_OPTIONS }, this.host.options as ScriptOptions);
    this.session = this.host.createSession(this.options);
    this.scope = new Scope(this.source);
    this.builder = new Builder(this.scope, new Macros(this.meter), this.meter, this.terms);
    this.reader = new TermReader(this.builder);
    this.polymorphism = undefined;
    this.logic = undefined;
    this.version++;
  }

  /** Starts a session with the current options. Nothing may be asserted or pushed. */
  renewSession(): void {
    this.session = this.host.createSession(this.options);
    this.scope.refresh();
    this.builder.useStore(this.terms);
  }

  /** Before a command is read. Returns the mark for `recover`. */
  beginCommand(): number {
    this.builder.macros.beginCommand();
    this.meter.beginCommand();
    return this.scope.mark;
  }

  /** Takes back what a failed command has named, and gives its error a position, `start`, if it has none. */
  recover(error: unknown, mark: number, input: Lexer, start: number): ScriptError {
    this.scope.restore(mark);
    return input.located(error, start);
  }

  /**
   * Runs `read`, the work of a command that constrains the problem. If that is refused, `sat` is no longer an answer.
   * After a refused declaration any fault counts as a refusal: an unknown symbol may be of the theory that is missing.
   */
  constrain<T>(input: Lexer, read: () => T): T {
    const { start } = input;
    const { mark } = this.scope;
    try {
      return read();
    } catch (caught) {
      const error = this.recover(caught, mark, input, start);
      const { refusal } = this.scope;
      if (error instanceof Refusal) this.refuse(error);
      else if (refusal)
        this.refuse(new Refusal(`${error.reason}, after a refused declaration: ${refusal}`, error.position));
      throw error;
    }
  }

  private returnTo({ scopeMark, assertionCount, undoCount }: Level): void {
    this.undoTo(undoCount);
    this.assertions.length = assertionCount;
    if (!this.options['global-declarations']) this.scope.restore(scopeMark);
    this.scope.names.sweep();
    this.builder.macros.forget();
    this.version++;
  }

  private undoTo(count: number): void {
    while (this.undos.length > count) this.undos.pop()!();
  }
}
