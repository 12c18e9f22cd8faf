import {
  type Bindings,
  Interrupt,
  type NotationContext,
  type Reading,
  type Sort,
  SortError,
  type Term,
  isReserved,
} from '@dpllt/core';
import { Refusal } from '../errors.js';
import { LIMITS, pastLimit } from '../limits.js';
import { BindingStack } from './bindings.js';
import type { Builder } from './builder.js';
import { Cursor } from './cursor.js';
import { type Namer, hasFreeVariable, readForm } from './forms.js';
import { type Head, readQualified } from './identifiers.js';
import type { Lexer } from './lexer.js';
import { isVariable } from './macros.js';
import type { Name } from './names.js';
import { isKnown, seekSymbol } from './symbols.js';

/** An open parenthesis whose term is not complete yet. `binding` is a `let` before its body. */
interface Frame extends Head {
  kind: 'application' | 'binding' | 'let' | 'form';
  /** Its arguments, or the values of a `let`, are the operands from here up. */
  base: number;
  /** The names that it binds are those on the binding stack from here up. */
  binderBase: number;
  /** What reads a form (a quantifier, an annotation or a plugin's binder), while that waits for a subterm. */
  reading: Reading | undefined;
}

/**
 * Builds terms straight from tokens, with explicit stacks in place of recursion.
 *
 *   frames     the open parentheses, up to `depth`; the objects are reused
 *   operands   the finished subterms of all frames, up to `height`
 */
export class TermReader {
  /** The latest `:named` annotation. */
  lastNamed: { readonly name: string; readonly term: Term } | undefined = undefined;

  private input!: Lexer;
  private readonly frames: Frame[] = [];
  private depth = 0;
  private readonly operands: Term[] = [];
  private height = 0;
  private readonly bound = new BindingStack();
  /** Whether a parameter or bound variable has been in scope in this term. */
  private hasVariables = false;

  /** Text that is read a second time has given its names already: then `definesNames` is false. */
  constructor(
    private readonly builder: Builder,
    private readonly definesNames = true,
  ) {}

  /** Reads a term, of `sort` if that is given. */
  read(input: Lexer, sort?: Sort, bindings?: Bindings): Term {
    const { start } = input;
    const { mark } = this.builder.scope;
    try {
      return this.attempt(input, sort, bindings);
    } catch (error) {
      if (!this.builder.numeralsAreDecimals || error instanceof Refusal) throw error;
      // The script may use integers although its logic has none.
      this.builder.numeralsAreDecimals = false;
      this.builder.scope.restore(mark);
      input.rewind(start);
      try {
        return this.attempt(input, sort, bindings);
      } finally {
        this.builder.numeralsAreDecimals = true;
      }
    }
  }

  private attempt(input: Lexer, sort?: Sort, bindings?: Bindings): Term {
    const { start } = input;
    this.input = input;
    this.lastNamed = undefined;
    try {
      if (bindings) this.bind(bindings);
      const term = this.readRecovering();
      this.builder.blame = start;
      return this.builder.plain.terms.adopt(sort ? this.builder.convert(term, sort) : term);
    } catch (error) {
      throw input.located(error, this.builder.blame);
    } finally {
      this.bound.shrinkTo(0);
      this.hasVariables = false;
      this.depth = this.height = 0;
    }
  }

  /** An error in a subterm is thrown into the forms around it, innermost first, until one catches it. */
  private readRecovering(): Term {
    for (let resume = (): Term | undefined => undefined; ;) {
      try {
        return this.readNested(resume());
      } catch (caught) {
        const frame = caught instanceof Interrupt ? undefined : this.unwindToForm();
        if (!frame) throw caught;
        const error = this.input.located(caught, this.builder.blame);
        resume = () => this.continueForm(frame, (reading) => reading.throw(error));
      }
    }
  }

  /** Closes the frames within the innermost form that waits for a subterm. */
  private unwindToForm(): Frame | undefined {
    while (this.depth > 0 && !this.frames[this.depth - 1].reading) this.depth--;
    const frame = this.depth > 0 ? this.frames[this.depth - 1] : undefined;
    if (frame) this.leaveScope(frame);
    return frame;
  }

  /** `term` is a subterm that is finished already. */
  private readNested(term: Term | undefined): Term {
    const { input, frames } = this;
    for (;;) {
      term ??= input.token === '(' ? this.openList() : this.builder.readAtom(input);
      while (term !== undefined) {
        if (this.depth === 0) return term;
        term = this.deliver(term, frames[this.depth - 1]);
      }
    }
  }

  /** Hands a finished term to the innermost frame. Returns the frame's own term, if that completes it. */
  private deliver(term: Term, frame: Frame): Term | undefined {
    const { input } = this;
    if (frame.kind === 'application') {
      this.operands[this.height++] = term;
      if (input.token !== ')') return undefined;
      input.advance();
      return this.builder.apply(frame, this.closeFrame(frame));
    }
    if (frame.kind === 'binding') {
      this.operands[this.height++] = term;
      input.close('the binding');
      return this.continueLet(frame);
    }
    this.leaveScope(frame);
    return frame.kind === 'let' ? this.finish(frame, term) : this.continueForm(frame, (reading) => reading.next(term));
  }

  private leaveScope(frame: Frame): void {
    this.bound.shrinkTo(frame.binderBase);
    this.height = frame.base;
  }

  private finish(frame: Frame, term: Term): Term {
    this.input.close(frame.name.text);
    this.depth--;
    return term;
  }

  /** Reads up to the first subterm and opens a frame, or returns a term that has no subterms. */
  private openList(): Term | undefined {
    const { input } = this;
    const { scope, plain } = this.builder;
    input.advance();
    const { name, start } = input;
    this.builder.blame = start;
    if (input.token !== 'symbol') {
      if (!input.accept('(')) throw input.expected('a function symbol');
      const head = readQualified(input, scope, plain);
      return this.openApplication(head.name, head.context, head.start);
    }
    if (!isKnown(name) && !name.isTermKeyword && !name.bound) seekSymbol(scope, name);
    // A script may declare a function with the name of a plugin's binder, since its logic may lack that.
    if (!name.isTermKeyword || !input.isWord(name.text) || (name.definition && !isReserved(name.text))) {
      input.advance();
      return this.openApplication(name, plain, start);
    }
    if (name.text === '_' || name.text === 'as')
      return this.builder.applyToNothing(readQualified(input, scope, plain), input);
    input.advance();
    const frame = this.openFrame('form', name, plain, start);
    if (name.text === 'let') {
      input.open('the bindings, as in (let ((x 1)) ...)');
      return this.continueLet(frame);
    }
    frame.reading = readForm(name.text, new Cursor(input, scope, plain), this.onNamed);
    return this.continueForm(frame, (reading) => reading.next());
  }

  private openApplication(name: Name, context: NotationContext, start: number): undefined {
    this.builder.expectFunction(name, start, this.input);
    this.openFrame('application', name, context, start);
  }

  /** Resumes a form. Returns its own term, if it asks for no further subterm. */
  private continueForm(frame: Frame, resume: (reading: Reading) => ReturnType<Reading['next']>): Term | undefined {
    this.builder.blame = frame.start;
    const reading = frame.reading!;
    frame.reading = undefined;
    const step = resume(reading);
    if (step.done) return this.finish(frame, step.value);
    frame.reading = reading;
    if (step.value) this.bind(step.value);
    return undefined;
  }

  /** Starts the next binding, or the body. The names take their values only then, as `let` binds in parallel. */
  private continueLet(frame: Frame): undefined {
    const { input, bound } = this;
    if (!input.accept(')')) {
      input.open('a binding such as (x 1)');
      bound.push(input.symbol('a name to bind'));
      frame.kind = 'binding';
      return;
    }
    const shift = bound.names.length - this.height;
    for (let i = frame.base; i < this.height; i++) bound.names[i + shift].bound = this.operands[i];
    frame.kind = 'let';
  }

  private readonly onNamed: Namer = (name, term, start) => {
    if (!this.definesNames) return;
    this.builder.blame = start;
    if (this.hasVariables && hasFreeVariable(term))
      throw new SortError(`${name} names a term with a bound variable in it`);
    this.builder.scope.define(name, 'named', [], term);
    this.lastNamed = { name: name.text, term: this.builder.plain.terms.adopt(term) };
  };

  private openFrame(kind: Frame['kind'], name: Name, context: NotationContext, start: number): Frame {
    this.builder.meter.tick();
    if (this.depth === this.frames.length) {
      if (this.depth === LIMITS.nesting) throw this.input.refusal(`this term is ${pastLimit('nesting', 'levels')}`);
      this.frames.push({ kind, name, context, start, base: 0, binderBase: 0, reading: undefined });
    }
    const frame = this.frames[this.depth++];
    frame.kind = kind;
    frame.name = name;
    frame.context = context;
    frame.start = start;
    frame.base = this.height;
    frame.binderBase = this.bound.names.length;
    frame.reading = undefined;
    return frame;
  }

  /** Returns the frame's operands. */
  private closeFrame({ base }: Frame): Term[] {
    const operands = this.operands.slice(base, this.height);
    this.height = base;
    this.depth--;
    return operands;
  }

  private bind(bindings: Bindings): void {
    for (const [text, term] of bindings) {
      this.hasVariables ||= isVariable(term);
      this.bound.push(this.builder.scope.names.of(text)).bound = term;
    }
  }
}
