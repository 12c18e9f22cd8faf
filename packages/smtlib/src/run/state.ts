import { LIMITS, pastLimit } from '../limits.js';
import type { Lexer } from '../read/lexer.js';
import { DECLARATIONS, type StateCommand } from './declarations.js';
import type { Script } from './script.js';

/** The logics whose only numbers are real. */
const REAL_LOGIC = /(RDL|[LN]RA)$/;

const SYNONYMS = new Map([
  ['interactive-mode', 'produce-assertions'],
  ['global-decls', 'global-declarations'],
]);

/** Options that are accepted, without effect, if they ask for what the solver does anyway. */
const FIXED_OPTIONS = new Map([
  ['incremental', /^(true|false)$/],
  ['produce-proofs', /^false$/],
  ['regular-output-channel', /^"stdout"$/],
  ['diagnostic-output-channel', /^"std(out|err)"$/],
]);

/** Reads a keyword as the name of an option; undefined if there is no such option. */
export function optionNamed(keyword: string, script: Script): string | undefined {
  const name = SYNONYMS.get(keyword.slice(1)) ?? keyword.slice(1);
  return script.option(name) === undefined ? undefined : name;
}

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

const setOption: StateCommand = (input, script) => {
  const { start } = input;
  const keyword = input.keyword();
  const name = optionNamed(keyword, script);
  if (!name) return FIXED_OPTIONS.get(keyword.slice(1))?.test(input.spelling) ? undefined : 'unsupported';
  const { options, assertions } = script;
  const old = script.option(name);
  const value = typeof old === 'boolean' ? readTruth(input) : typeof old === 'number' ? input.count() : input.string();
  input.end();
  if (value === old) return;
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
      script.assert({ formula, name: lastNamed?.term === formula ? lastNamed.name : undefined, text }, input.command);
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
    script.reader.numeralsAreDecimals = REAL_LOGIC.test(logic);
  },

  'set-info'(input) {
    input.keyword();
    if (!input.is(')')) input.skip();
    input.end();
  },

  'set-option': setOption,
};
