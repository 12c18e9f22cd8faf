import {
  type Bindings,
  Interrupt,
  type NotationContext,
  type Reading,
  type Sort,
  SortError,
  type Term,
  type TermStore,
  isReserved,
} from '@dpllt/core';
import { Refusal } from '../errors.js';
import { LIMITS, pastLimit } from '../limits.js';
import { Cursor } from './cursor.js';
import { type Namer, hasFreeVariable, readForm } from './forms.js';
import { type Head, readQualified } from './identifiers.js';
import type { Lexer } from './lexer.js';
import { Macros, isVariable } from './macros.js';
import type { Meter } from './meter.js';
import type { Name } from './names.js';
import type { Scope } from './scope.js';
import {
  applyName,
  functionsIn,
  isKnown,
  isNumber,
  literalAt,
  numberOf,
  seekSymbol,
  unknownSymbol,
} from './symbols.js';

/** An open parenthesis whose term is not complete yet. `binding` is a `let` before its body. */
interface Frame extends Head {
  kind: 'application' | 'binding' | 'let' | 'form';
  /** Its arguments, or the values of a `let`, are the operands from here up. */
  base: number;
  /** The names that it binds are the binders from here up. */
  binderBase: number;
  /** What reads a form (a quantifier, an annotation or a plugin's binder), while that waits for a subterm. */
  reading: Reading | undefined;
}

const NO_ARGUMENTS: readonly Term[] = [];
const PREFIX_ADVICE = 'an operator goes first, as in (+ x 1)';

/**
 * Builds terms straight from tokens, with explicit stacks in place of recursion.
 *
 *   frames     the open parentheses, up to `depth`; the objects are reused
 *   operands   the finished subterms of all frames, up to `height`
 *   binders    the names that open `let`s, forms and parameter lists bind, in order
 *   hidden     beside each binder, the term that the name was bound to before
 */
export class TermReader {
  readonly macros: Macros;
  /** In a logic whose only numbers are real, 1 is read like 1.0. */
  numeralsAreDecimals = false;
  /** The latest `:named` annotation. */
  lastNamed: { readonly name: string; readonly term: Term } | undefined = undefined;

  /** The context for a symbol without indices or `as`. */
  plain!: NotationContext;

  private input!: Lexer;
  private terms!: TermStore;
  private readonly frames: Frame[] = [];
  private depth = 0;
  private readonly operands: Term[] = [];
  private height = 0;
  private readonly binders: Name[] = [];
  private readonly hidden: (Term | undefined)[] = [];
  /** Whether a parameter or bound variable has been in scope in this term. */
  private hasVariables = false;
  /** Where an error from building a term is reported. */
  private blame = 0;

  constructor(
    private readonly scope: Scope,
    terms: TermStore,
    private readonly meter: Meter,
  ) {
    this.macros = new Macros(meter);
    this.useStore(terms);
  }

  /** Builds in another store from now on. Definitions carry over: a store copies in the terms that it is given. */
  useStore(terms: TermStore): void {
    this.terms = terms;
    const { scope } = this;
    const coerce = (term: Term, sort: Sort): Term =>
      term.sort === sort ? term : scope.language.context(terms).coerce(term, sort);
    const functions = functionsIn(scope, (name, args) => applyName(name, args, this.plain, this.macros));
    this.plain = { terms, indices: [], sort: undefined, coerce, functions };
  }

  /** Reads a term, of `sort` if that is given. */
  read(input: Lexer, sort?: Sort, bindings?: Bindings): Term {
    const { start } = input;
    const { mark } = this.scope;
    try {
      return this.attempt(input, sort, bindings);
    } catch (error) {
      if (!this.numeralsAreDecimals || error instanceof Refusal) throw error;
      // The script may use integers although its logic has none.
      this.numeralsAreDecimals = false;
      this.scope.restore(mark);
      input.rewind(start);
      try {
        return this.attempt(input, sort, bindings);
      } finally {
        this.numeralsAreDecimals = true;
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
      this.blame = start;
      return this.terms.adopt(sort ? this.convert(term, sort) : term);
    } catch (error) {
      throw input.located(error, this.blame);
    } finally {
      this.unbind(this.binders.length);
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
        const error = this.input.located(caught, this.blame);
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
      term ??= input.token === '(' ? this.openList() : this.readAtom();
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
      return this.apply(frame, this.closeFrame(frame));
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
    this.unbind(this.binders.length - frame.binderBase);
    this.height = frame.base;
  }

  private finish(frame: Frame, term: Term): Term {
    this.input.close(frame.name.text);
    this.depth--;
    return term;
  }

  private readAtom(): Term {
    const { input } = this;
    if (input.token === 'literal' || input.token === 'string') return this.readLiteral();
    if (input.token !== 'symbol') throw input.expected('a term');
    const { name, start } = input;
    const { definition } = name;
    const isConstant = definition !== undefined && definition.domain.length === 0 && !definition.overloaded;
    const term = name.bound ?? (isConstant ? definition.term : undefined);
    if (!term && !isKnown(name) && isNumber(input.spelling)) return this.readLiteral();
    input.advance();
    return term ?? this.applyToNothing({ name, context: this.plain, start });
  }

  private readLiteral(): Term {
    const { input, scope, terms } = this;
    const word = input.spelling;
    this.blame = input.start;
    const term = isNumber(word) ? this.numeral(word) : literalAt(input, scope, terms);
    input.advance();
    return term;
  }

  private numeral(word: string): Term {
    const value = numberOf(word);
    const isDecimal = this.numeralsAreDecimals || word.includes('.');
    const term = this.scope.lookUp('literal', word, (language) =>
      language.ask('reading a numeral', (plugin) => plugin.numeral?.(value, isDecimal, this.terms)),
    );
    if (!term) throw this.input.refusal('no theory reads numbers');
    return term;
  }

  /** Reads up to the first subterm and opens a frame, or returns a term that has no subterms. */
  private openList(): Term | undefined {
    const { input, scope } = this;
    input.advance();
    const { name, start } = input;
    this.blame = start;
    if (input.token !== 'symbol') {
      if (!input.accept('(')) throw input.expected('a function symbol');
      const head = readQualified(input, scope, this.plain);
      return this.openApplication(head.name, head.context, head.start);
    }
    if (!isKnown(name) && !name.isTermKeyword && !name.bound) seekSymbol(scope, name);
    // A script may declare a function with the name of a plugin's binder, since its logic may lack that.
    if (!name.isTermKeyword || !input.isWord(name.text) || (name.definition && !isReserved(name.text))) {
      input.advance();
      return this.openApplication(name, this.plain, start);
    }
    if (name.text === '_' || name.text === 'as') return this.applyToNothing(readQualified(input, scope, this.plain));
    input.advance();
    const frame = this.openFrame('form', name, this.plain, start);
    if (name.text === 'let') {
      input.open('the bindings, as in (let ((x 1)) ...)');
      return this.continueLet(frame);
    }
    frame.reading = readForm(name.text, new Cursor(input, scope, this.plain), this.onNamed);
    return this.continueForm(frame, (reading) => reading.next());
  }

  private openApplication(name: Name, context: NotationContext, start: number): undefined {
    const { input } = this;
    if (!isKnown(name)) {
      if (name.bound) throw input.error(`${name} is a variable, not a function; ${PREFIX_ADVICE}`, start);
      this.requireMeaning(name, start);
    }
    if (input.token === ')') {
      const advice = 'a function needs some, and a constant takes no parentheses';
      throw input.error(`${name} has no arguments here; ${advice}`, start);
    }
    this.openFrame('application', name, context, start);
  }

  private requireMeaning(name: Name, start: number): void {
    const reason = seekSymbol(this.scope, name);
    if (!isKnown(name)) throw unknownSymbol(this.input, this.scope, name, start, reason);
  }

  /** Resumes a form. Returns its own term, if it asks for no further subterm. */
  private continueForm(frame: Frame, resume: (reading: Reading) => ReturnType<Reading['next']>): Term | undefined {
    this.blame = frame.start;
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
    const { input, binders } = this;
    if (!input.accept(')')) {
      input.open('a binding such as (x 1)');
      const name = input.symbol('a name to bind');
      binders.push(name);
      this.hidden.push(name.bound);
      frame.kind = 'binding';
      return;
    }
    const shift = binders.length - this.height;
    for (let i = frame.base; i < this.height; i++) binders[i + shift].bound = this.operands[i];
    frame.kind = 'let';
  }

  private readonly onNamed: Namer = (name, term, start) => {
    this.blame = start;
    if (this.hasVariables && hasFreeVariable(term))
      throw new SortError(`${name} names a term with a bound variable in it`);
    this.scope.define(name, 'named', [], term);
    this.lastNamed = { name: name.text, term: this.terms.adopt(term) };
  };

  private applyToNothing(head: Head): Term {
    const { name, context, start } = head;
    this.blame = start;
    if (name.bound && context.sort) return this.convert(name.bound, context.sort);
    if (!isKnown(name)) this.requireMeaning(name, start);
    try {
      return this.apply(head, NO_ARGUMENTS);
    } catch (error) {
      const looksInfix = error instanceof SortError && !name.definition && context === this.plain;
      throw looksInfix ? new SortError(`${error.message}; ${PREFIX_ADVICE}`) : error;
    }
  }

  private apply({ name, context, start }: Head, args: readonly Term[]): Term {
    this.blame = start;
    const term = this.meter.admit(applyName(name, args, context, this.macros));
    return context.sort === undefined ? term : this.convert(term, context.sort);
  }

  private convert(term: Term, sort: Sort): Term {
    const converted = this.plain.coerce(term, sort);
    if (converted.sort !== sort) throw new SortError(`expected a term of sort ${sort}, not ${term.sort}`);
    return converted;
  }

  private openFrame(kind: Frame['kind'], name: Name, context: NotationContext, start: number): Frame {
    this.meter.tick();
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
    frame.binderBase = this.binders.length;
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
      const name = this.scope.names.of(text);
      this.hasVariables ||= isVariable(term);
      this.binders.push(name);
      this.hidden.push(name.bound);
      name.bound = term;
    }
  }

  private unbind(count: number): void {
    for (let i = 0; i < count; i++) this.binders.pop()!.bound = this.hidden.pop();
  }
}
