import { type NotationContext, Rational, SortError, type Term, applyCoercing } from '@dpllt/core';
import { type ScriptError, excerpt } from '../errors.js';
import { LIMITS, pastLimit } from '../limits.js';
import { foreignFeature, lexicalHint, suggestion } from './hints.js';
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
  if (definition && (definition.overloaded || name.notation)) definition = chooseOverload(name, args, context);
  if (!definition) return name.notation!(args, context);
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

/** The definition that fits as the arguments are, or else after conversion. Undefined leaves it to the language. */
function chooseOverload(name: Name, args: readonly Term[], context: NotationContext): Definition | undefined {
  const candidates: Definition[] = [];
  for (let other = name.definition; other; other = other.overloaded) {
    if (other.domain.length === args.length && (context.sort ?? other.range) === other.range) candidates.push(other);
  }
  let fitting = candidates.filter((candidate) => takes(candidate, args));
  if (fitting.length === 0) fitting = candidates.filter((other) => takes(other, coerced(args, other, context)));
  if (fitting.length > 1) throw new SortError(`${name} is ambiguous: write (as ${name} ${fitting[0].range}), say`);
  if (fitting.length === 0 && !name.notation) throw new SortError(`no declaration of ${name} takes (${sortsOf(args)})`);
  return fitting[0];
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

/** The value of the literal that is next in the input. */
export function numberAt(input: Lexer): Rational {
  const word = input.spelling;
  if (!isNumber(word)) {
    if (/^#(b[01]+|x[\da-f]+)$/i.test(word)) throw input.refusal(`bit-vectors are not supported: ${excerpt(word)}`);
    const hint = lexicalHint(word);
    throw input.error(`${excerpt(word)} is not a number${hint ? `; ${hint}` : ''}`);
  }
  if (word.length > LIMITS.digits) throw input.refusal(`this number is ${pastLimit('digits', 'digits')}`);
  const point = word.indexOf('.');
  const digits = point < 0 ? word : word.slice(0, point) + word.slice(point + 1);
  const places = point < 0 ? 0 : digits.length - point;
  // Adding 0 turns -0 into 0.
  if (digits.length <= SAFE_DIGITS) return Rational.of(Number(digits) + 0, 10 ** places);
  return Rational.from(BigInt(digits)).div(Rational.from(10n ** BigInt(places)));
}

/** The error for a name without a meaning: a refusal if it is likely to have one for other solvers. */
export function unknownSymbol(input: Lexer, scope: Scope, name: Name, start: number): ScriptError {
  const { text } = name;
  const refusal = name.refusal ?? (text.startsWith('is-') ? scope.names.of(text.slice(3)).refusal : undefined);
  if (refusal) return input.refusal(`${name} was refused: ${refusal}`, start);
  const feature = foreignFeature(text);
  if (feature) return input.refusal(feature, start);
  const own = scope.candidates((other) => other.bound ?? other.definition);
  const known = own.concat([...scope.language.symbols.keys()], 'let', 'forall', 'exists');
  return input.error(`unknown symbol ${name}${suggestion(text, known)}`, start);
}
