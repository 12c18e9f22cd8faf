import type { OptionValue } from '@dpllt/core';
import { LIMITS, pastLimit } from '../limits.js';
import type { Lexer } from '../read/lexer.js';
import { DECLARATIONS, type StateCommand } from './declarations.js';
import { type WordOption, optionNamed } from './options.js';
import type { Script } from './script.js';

/** The logics whose only numbers are real. */
const REAL_LOGIC = /(RDL|[LN]RA)$/;

function readTruth(input: Lexer): boolean {
  const truth = input.isWord('true');
  if (!truth && !input.isWord('false')) throw input.expected('true or false');
  input.advance();
  return truth;
}

function readLevelCount(input: Lexer): number {
  const count = input.is(')') ? 1 : input.count();
  input.end();
  return count;
}

/** Reads a value of the same kind as `old`. A count too large to hold exactly is as good as the largest. */
function readOptionValue(input: Lexer, old: OptionValue): OptionValue {
  if (typeof old === 'boolean') return readTruth(input);
  if (typeof old === 'number') return Math.min(input.count(), Number.MAX_SAFE_INTEGER);
  return input.is('symbol') ? input.symbol('a word').text : input.string();
}

function readWord(input: Lexer, { expected, accepts }: WordOption): string {
  const word = input.spelling.replace(/^"(.*)"$/, '$1');
  if (!accepts(word)) throw input.expected(expected);
  input.advance();
  return word;
}

/** Whether an option can change to this value. The interpreter writes no diagnostics, so any standard stream does there. */
function isSupported(name: string, value: OptionValue, { host }: Script): boolean {
  if (!name.endsWith('-output-channel')) return name !== 'produce-proofs';
  if (value === 'stdout' || (value === 'stderr' && name === 'diagnostic-output-channel')) return true;
  return host.openChannel?.(String(value)) !== undefined;
}

const setOption: StateCommand = (input, script) => {
  const { start } = input;
  const keyword = input.keyword();
  const name = optionNamed(keyword);
  const old = script.option(name);
  if (old === undefined) return 'unsupported';
  const { options, assertions } = script;
  const wordOption = script.wordOption(name);
  const value = wordOption ? readWord(input, wordOption) : readOptionValue(input, old);
  input.end();
  if (value === old) return;
  if (!isSupported(name, value, script)) return 'unsupported';
  const comesTooLate =
    (name === 'produce-unsat-cores' && assertions.some((assertion) => assertion.name !== undefined)) ||
    (name === 'produce-assertions' && assertions.length > 0);
  if (value && comesTooLate) throw input.error(`${keyword} must be set before the assertions`, start);
  options[name] = value;
  if (name === 'random-seed' && assertions.length === 0 && script.depth === 0) script.renewSession();
};

/** The commands that need no solver, by name. */
export const STATE_COMMANDS: Readonly<Record<string, StateCommand>> = {
  ...DECLARATIONS,

  assert: (input, script) =>
    script.constrain(input, () => {
      const { start } = input;
      const formula = script.readFormula(input);
      const { lastNamed } = script.reader;
      const text = script.options['produce-assertions'] ? input.echo(start) : undefined;
      input.end();
      const assertion = { formula, name: lastNamed?.term === formula ? lastNamed.name : undefined, text };
      script.assert(assertion, input.command);
      script.polymorphism?.notice(assertion, input, start);
    }),

  push(input, script) {
    const { start } = input;
    const count = readLevelCount(input);
    if (script.depth + count > LIMITS.levels) throw input.refusal(`this goes ${pastLimit('levels', 'levels')}`, start);
    script.push(count);
  },

  pop(input, script) {
    const start = input.is(')') ? input.command.start : input.start;
    const count = readLevelCount(input);
    if (count > script.depth) throw input.error(`cannot pop ${count}: the stack's depth is ${script.depth}`, start);
    script.pop(count);
  },

  'reset-assertions'(input, script) {
    input.end();
    script.resetAssertions();
  },

  reset(input, script) {
    input.end();
    script.reset();
  },

  /** Every logic is taken, since the solver goes by the formulas themselves. */
  'set-logic'(input, script) {
    const { start } = input;
    const logic = input.symbol('the name of a logic, such as QF_LIA').text;
    input.end();
    if (script.logic !== undefined) throw input.error('the logic is already set; (reset) starts afresh', start);
    script.logic = logic;
    script.builder.numeralsAreDecimals = REAL_LOGIC.test(logic);
  },

  'set-info'(input) {
    input.keyword();
    if (!input.is(')')) input.skip();
    input.end();
  },

  'set-option': setOption,
};
