import {
  AbstractValue,
  type Functions,
  type Notation,
  Sort,
  expectArity,
  type NotationContext,
  Rational,
  SortError,
  type Term,
  type TermStore,
  Unsupported,
  applyCoercing,
} from '@dpllt/core';
import { type ScriptError, excerpt } from '../errors.js';
import { LIMITS, pastLimit } from '../limits.js';
import { lexicalHint, suggestion } from './hints.js';
import type { Lexer } from './lexer.js';
import type { Macros } from './macros.js';
import type { Name } from './names.js';
import type { Definition, Scope } from './scope.js';

const NUMBER = /^-?\d+(\.\d+)?$/;
/** Numerals of up to this many digits are exact in a double. */
const SAFE_DIGITS = 15;

/** The term for `(name ...args)`, where the name has a definition or a notation. Throws a `SortError`. */
export function applyName(name: Name, args: readonly Term[], context: NotationContext, macros: Macros): Term {
  let { definition } = name;
  if (!definition || context.indices.length > 0) return name.notation!(args, context);
  if (definition.overloaded || definition.overload || name.notation) definition = chooseOverload(name, args, context);
  if (!definition) return applyOpenMeaning(name, args, context);
  const { operator, term, domain } = definition;
  if (args.length !== domain.length) {
    throw new SortError(`${name} takes ${domain.length} argument${domain.length === 1 ? '' : 's'}, not ${args.length}`);
  }
  if (args.length === 0) return term!;
  if (operator)
    return takes(definition, args) ? context.terms.apply(operator, args) : applyCoercing(operator, args, context);
  const fitted = coerced(args, definition, context);
  if (!takes(definition, fitted)) throw new SortError(`${name} takes (${domain.join(' ')}), not (${sortsOf(args)})`);
  return macros.expand(term!, fitted, context.terms);
}

/** The definition that fits as the arguments are, or else after conversion. */
function chooseOverload(name: Name, args: readonly Term[], context: NotationContext): Definition | undefined {
  const candidates: Definition[] = [];
  for (let other = name.definition; other; other = other.overloaded) {
    if (other.overload) continue;
    if (other.domain.length === args.length && (context.sort ?? other.range) === other.range) candidates.push(other);
  }
  let fitting = candidates.filter((candidate) => takes(candidate, args));
  if (fitting.length === 0) fitting = candidates.filter((other) => takes(other, coerced(args, other, context)));
  if (fitting.length > 1) throw new SortError(`${name} is ambiguous: write (as ${name} ${fitting[0].range}), say`);
  return fitting[0];
}

/** Tries the meanings that have no fixed sorts: those from plugins' commands, newest first, then the language's. */
function applyOpenMeaning(name: Name, args: readonly Term[], context: NotationContext): Term {
  for (let other = name.definition; other; other = other.overloaded) {
    const term = other.overload?.(args, context);
    if (term) return term;
  }
  if (name.notation) return name.notation(args, context);
  throw new SortError(`no declaration of ${name} takes (${sortsOf(args)})`);
}

function takes({ domain }: Definition, args: readonly Term[]): boolean {
  for (let i = 0; i < args.length; i++) if (args[i].sort !== domain[i]) return false;
  return true;
}

function coerced(args: readonly Term[], { domain }: Definition, context: NotationContext): Term[] {
  return args.map((arg, i) => context.coerce(arg, domain[i]));
}

function sortsOf(args: readonly Term[]): string {
  return excerpt(args.map((arg) => arg.sort).join(' '));
}

/** Whether a word is a number. One with a minus sign is a symbol by the standard, but nobody means it so. */
export function isNumber(word: string): boolean {
  return NUMBER.test(word);
}

/** The term for the string or `#` literal that is next in the input. */
export function literalAt(input: Lexer, scope: Scope, terms: TermStore): Term {
  const word = input.spelling;
  const known = scope.language.literal(word, terms);
  const reason = known ? undefined : scope.request('literal', word);
  const term = known ?? scope.language.literal(word, terms);
  if (term) return term;
  if (reason || /^("|#b[01]+$|#x[\da-f]+$)/i.test(word)) {
    throw input.refusal(reason ?? `no theory reads the literal ${excerpt(word)}`);
  }
  const hint = lexicalHint(word);
  throw input.error(`${excerpt(word)} is not a number${hint ? `; ${hint}` : ''}`);
}

/** The value of a word that `isNumber`. */
export function numberOf(word: string): Rational {
  if (word.length > LIMITS.digits) throw new Unsupported(`this number is ${pastLimit('digits', 'digits')}`);
  const point = word.indexOf('.');
  const digits = point < 0 ? word : word.slice(0, point) + word.slice(point + 1);
  const places = point < 0 ? 0 : digits.length - point;
  // Adding 0 turns -0 into 0.
  if (digits.length <= SAFE_DIGITS) return Rational.of(Number(digits) + 0, 10 ** places);
  return Rational.from(BigInt(digits)).div(Rational.from(10n ** BigInt(places)));
}

export function isKnown(name: Name): boolean {
  return name.definition !== undefined || name.notation !== undefined;
}

/** The notation for `@U_0`, if that is the name: a member of a declared sort, as models write it. */
function abstractValue(scope: Scope, name: Name): Notation | undefined {
  const [, sortName, index] = /^@([^]*)_(\d{1,15})$/.exec(name.text) ?? [];
  if (index === undefined) return undefined;
  return (args, context) => {
    expectArity(name.text, args, 0);
    const sort = context.sort ?? scope.names.of(sortName).sort;
    if (!(sort instanceof Sort)) throw new SortError(`${name} needs its sort, as in (as ${name} U)`);
    if (sort.domain) throw new SortError(`${name} is no value of sort ${sort}`);
    return context.terms.value(new AbstractValue(sort, Number(index)), sort);
  };
}

/** Looks beyond the language's tables for a name's meaning. Returns the reason to refuse it, if one is known. */
export function seekSymbol(scope: Scope, name: Name): string | undefined {
  if ((name.notation = scope.language.symbol(name.text) ?? abstractValue(scope, name))) return undefined;
  const reason = scope.request('symbol', name.text);
  name.notation = scope.language.symbol(name.text);
  return reason;
}

/** The error for a name without a meaning: a refusal if there is a reason for one. */
export function unknownSymbol(input: Lexer, scope: Scope, name: Name, start: number, reason?: string): ScriptError {
  const { text } = name;
  const { language } = scope;
  if (name.refusal) return input.refusal(`${name} was refused: ${name.refusal}`, start);
  if (reason) return input.refusal(reason, start);
  const own = scope.candidates((other) => other.bound ?? other.definition);
  const known = own.concat([...language.symbols.keys()], 'let', 'forall', 'exists');
  return input.error(`unknown symbol ${name}${suggestion(text, known, language)}`, start);
}

/** The functions in scope, for plugins. */
export function functionsIn(scope: Scope, apply: (name: Name, args: readonly Term[]) => Term): Functions {
  return {
    apply(text, args) {
      const name = scope.names.of(text);
      if (!isKnown(name)) seekSymbol(scope, name);
      if (!isKnown(name)) throw new SortError(`unknown symbol ${name}`);
      return apply(name, args);
    },
    signatures(text) {
      const found: Definition[] = [];
      for (let other = scope.names.of(text).definition; other; other = other.overloaded) found.push(other);
      return found.filter(({ overload }) => !overload);
    },
  };
}
