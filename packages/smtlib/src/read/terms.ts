import {
  BOOL,
  type NotationContext,
  type Operator,
  type Sort,
  SortError,
  type Term,
  type TermStore,
  subterms,
} from '@dpllt/core';
import { Refusal, excerpt } from '../errors.js';
import { LIMITS, LimitExceeded, pastLimit } from '../limits.js';
import { type Head, type SortedName, readQualified, readSortedNames } from './identifiers.js';
import type { Lexer } from './lexer.js';
import { BoundVariable, Macros, withinLimits } from './macros.js';
import type { Name } from './names.js';
import type { Scope } from './scope.js';
import { applyName, isNumber, numberAt, unknownSymbol } from './symbols.js';

/** An open parenthesis whose term is not complete yet. `binding` is a `let` before its body. */
interface Frame extends Head {
  kind: 'application' | 'binding' | 'let' | 'forall' | 'exists' | '!';
  /** Its arguments, values or variables are the operands from here up. */
  base: number;
}

const NO_ARGUMENTS: readonly Term[] = [];
const PREFIX_ADVICE = 'an operator goes first, as in (+ x 1)';

/**
 * Builds terms straight from tokens, with explicit stacks in place of recursion.
 *
 *   frames     the open parentheses, up to `depth`; the objects are reused
 *   operands   the finished subterms of all frames, up to `height`
 *   binders    the names that open `let`s, quantifiers and parameter lists bind, in order
 *   hidden     beside each binder, the term that the name was bound to before
 */
export class TermReader {
  readonly macros = new Macros();
  /** In a logic whose only numbers are real, 1 is read like 1.0. */
  numeralsAreDecimals = false;
  /** The latest `:named` annotation. */
  lastNamed: { readonly name: string; readonly term: Term } | undefined = undefined;

  private input!: Lexer;
  private terms!: TermStore;
  private plain!: NotationContext;
  private readonly frames: Frame[] = [];
  private depth = 0;
  private readonly operands: Term[] = [];
  private height = 0;
  private readonly binders: Name[] = [];
  private readonly hidden: (Term | undefined)[] = [];
  /** The parameters and quantified variables that are in scope. */
  private readonly variables = new Set<Operator>();
  /** Where an error from building a term is reported. */
  private blame = 0;

  constructor(
    private readonly scope: Scope,
    terms: TermStore,
  ) {
    this.useStore(terms);
  }

  /** Builds in another store from now on. Definitions carry over: a store copies in the terms that it is given. */
  useStore(terms: TermStore): void {
    this.terms = terms;
    this.plain = this.scope.language.context(terms);
  }

  /** Reads a term, of `sort` if that is given. With `parameters` it is the body of a defined function. */
  read(input: Lexer, sort?: Sort, parameters?: readonly SortedName[]): Term {
    const { start } = input;
    const { mark } = this.scope;
    try {
      return this.attempt(input, sort, parameters);
    } catch (error) {
      if (!this.numeralsAreDecimals || error instanceof Refusal) throw error;
      // The script may use integers although its logic has none.
      this.numeralsAreDecimals = false;
      this.scope.restore(mark);
      input.rewind(start);
      try {
        return this.attempt(input, sort, parameters);
      } finally {
        this.numeralsAreDecimals = true;
      }
    }
  }

  private attempt(input: Lexer, sort?: Sort, parameters?: readonly SortedName[]): Term {
    const { start } = input;
    this.input = input;
    this.lastNamed = undefined;
    try {
      parameters?.forEach(({ name, sort }, i) => this.bindVariable(name, this.macros.parameter(i, sort)));
      const term = this.readNested();
      this.blame = start;
      return this.terms.adopt(sort ? this.convert(term, sort) : term);
    } catch (error) {
      if (error instanceof LimitExceeded) throw input.refusal(error.message, this.blame);
      throw error instanceof SortError ? input.error(error.message, this.blame) : error;
    } finally {
      this.unbind(this.binders.length);
      if (this.variables.size > 0) this.variables.clear();
      this.depth = this.height = 0;
    }
  }

  private readNested(): Term {
    const { input, frames } = this;
    for (;;) {
      let term = input.token === '(' ? this.openList() : this.readAtom();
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
      this.continueLet(frame);
      return undefined;
    }
    if (frame.kind === '!') this.readAttributes(term);
    input.close(frame.kind);
    this.unbind(this.height - frame.base);
    if (frame.kind === 'forall' || frame.kind === 'exists') return this.quantify(frame, term);
    this.height = frame.base;
    this.depth--;
    return term;
  }

  private readAtom(): Term {
    const { input } = this;
    if (input.token === 'literal') return this.readNumber();
    if (input.token === 'string') throw input.refusal(`strings are not supported: ${excerpt(input.spelling)}`);
    if (input.token !== 'symbol') throw input.expected('a term');
    const { name, start } = input;
    const { definition } = name;
    const isConstant = definition !== undefined && definition.domain.length === 0 && !definition.overloaded;
    const term = name.bound ?? (isConstant ? definition.term : undefined);
    if (!term && !definition && !name.notation && isNumber(input.spelling)) return this.readNumber();
    input.advance();
    return term ?? this.applyToNothing({ name, context: this.plain, start });
  }

  private readNumber(): Term {
    const { input } = this;
    const value = numberAt(input);
    const isDecimal = this.numeralsAreDecimals || input.spelling.includes('.');
    for (const plugin of this.scope.language.plugins) {
      if (!plugin.numeral) continue;
      input.advance();
      return plugin.numeral(value, isDecimal, this.terms);
    }
    throw input.refusal('numbers are not supported without a theory of arithmetic');
  }

  /** Reads up to the first subterm and opens a frame, or returns a term that has no subterms. */
  private openList(): Term | undefined {
    const { input } = this;
    input.advance();
    const { name, start } = input;
    if (input.token !== 'symbol') {
      if (!input.accept('(')) throw input.expected('a function symbol');
      const head = readQualified(input, this.scope, this.plain);
      this.openApplication(head.name, head.context, head.start);
    } else if (!name.isTermKeyword || !input.isWord(name.text)) {
      input.advance();
      this.openApplication(name, this.plain, start);
    } else if (name.text === '_' || name.text === 'as') {
      return this.applyToNothing(readQualified(input, this.scope, this.plain));
    } else {
      input.advance();
      this.openConstruct(this.openFrame(name.text as Frame['kind'], name, this.plain, start));
    }
    return undefined;
  }

  private openApplication(name: Name, context: NotationContext, start: number): void {
    const { input } = this;
    if (name.definition === undefined && name.notation === undefined) {
      if (!name.bound) throw unknownSymbol(input, this.scope, name, start);
      throw input.error(`${name} is a variable, not a function; ${PREFIX_ADVICE}`, start);
    }
    if (input.token === ')')
      throw input.error(
        `${name} has no arguments here; a function needs some, and a constant takes no parentheses`,
        start,
      );
    this.openFrame('application', name, context, start);
  }

  private openConstruct(frame: Frame): void {
    if (frame.kind === 'let') {
      this.input.open('the bindings, as in (let ((x 1)) ...)');
      this.continueLet(frame);
    } else if (frame.kind !== '!') {
      for (const { name, sort } of readSortedNames(this.input, this.scope)) {
        this.operands[this.height++] = this.bindVariable(name, new BoundVariable(name.text, sort));
      }
    }
  }

  /** Starts the next binding, or the body. The names take their values only then, as `let` binds in parallel. */
  private continueLet(frame: Frame): void {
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

  private quantify(frame: Frame, body: Term): Term {
    this.blame = frame.start;
    if (body.sort !== BOOL) throw new SortError(`the body of ${frame.kind} must be Bool, not ${body.sort}`);
    const variables = this.closeFrame(frame);
    for (const { operator } of variables) this.variables.delete(operator);
    return frame.kind === 'forall' ? this.terms.forall(variables, body) : this.terms.exists(variables, body);
  }

  /** Only `:named` has a meaning. Patterns, weights and the like are hints that the solver does without. */
  private readAttributes(term: Term): void {
    const { input } = this;
    while (!input.is(')')) {
      if (input.keyword() !== ':named') {
        if (!input.is('keyword') && !input.is(')')) input.skip();
        continue;
      }
      this.blame = input.start;
      const name = input.symbol('a name');
      if (this.variables.size > 0 && [...subterms([term])].some(({ operator }) => this.variables.has(operator))) {
        throw new SortError(`${name} names a term with a bound variable in it`);
      }
      this.scope.define(name, 'named', [], term);
      this.lastNamed = { name: name.text, term: this.terms.adopt(term) };
    }
  }

  private applyToNothing(head: Head): Term {
    const { name, context, start } = head;
    this.blame = start;
    if (name.bound && context.sort) return this.convert(name.bound, context.sort);
    if (!name.definition && !name.notation) throw unknownSymbol(this.input, this.scope, name, start);
    try {
      return this.apply(head, NO_ARGUMENTS);
    } catch (error) {
      const looksInfix = error instanceof SortError && !name.definition && context === this.plain;
      throw looksInfix ? new SortError(`${error.message}; ${PREFIX_ADVICE}`) : error;
    }
  }

  private apply({ name, context, start }: Head, args: readonly Term[]): Term {
    this.blame = start;
    const term = withinLimits(applyName(name, args, context, this.macros));
    return context.sort === undefined ? term : this.convert(term, context.sort);
  }

  private convert(term: Term, sort: Sort): Term {
    const converted = this.plain.coerce(term, sort);
    if (converted.sort !== sort) throw new SortError(`expected a term of sort ${sort}, not ${term.sort}`);
    return converted;
  }

  private openFrame(kind: Frame['kind'], name: Name, context: NotationContext, start: number): Frame {
    if (this.depth === this.frames.length) {
      if (this.depth === LIMITS.nesting) throw this.input.refusal(`this term is ${pastLimit('nesting', 'levels')}`);
      this.frames.push({ kind, name, context, start, base: 0 });
    }
    const frame = this.frames[this.depth++];
    frame.kind = kind;
    frame.name = name;
    frame.context = context;
    frame.start = start;
    frame.base = this.height;
    return frame;
  }

  /** Returns the frame's operands. */
  private closeFrame({ base }: Frame): Term[] {
    const operands = this.operands.slice(base, this.height);
    this.height = base;
    this.depth--;
    return operands;
  }

  private bindVariable(name: Name, operator: Operator): Term {
    this.variables.add(operator);
    this.binders.push(name);
    this.hidden.push(name.bound);
    return (name.bound = this.terms.apply(operator));
  }

  private unbind(count: number): void {
    for (let i = 0; i < count; i++) this.binders.pop()!.bound = this.hidden.pop();
  }
}
