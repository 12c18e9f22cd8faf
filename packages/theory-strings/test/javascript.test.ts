// Holds `matches` and the methods against JavaScript's own. For a long run: RUNS=5000 SEED=7 npx vitest run PATH
import { Random } from '@dpllt/sat';
import { Solver, Unsupported, int, substitute } from 'dpllt';
import { Str, matches, string } from 'dpllt/strings';
import { describe, expect, it } from 'vitest';

const RUNS = Number(process.env.RUNS ?? 60);
const random = new Random(Number(process.env.SEED ?? 1));
const pick = (choices) => choices[random.below(choices.length)];
const several = (most, make) => Array.from({ length: random.below(most + 1) }, make);
const textOver = (pieces, most) => several(most, () => pick(pieces)).join('');

const [s, t, u] = ['s', 't', 'u'].map(string);
const [i, j] = ['i', 'j'].map(int);
const anyModel = new Solver().check().model;

/** Fixes a string without an equation that would only be substituted. */
const spelt = (unknown, text) => [unknown.length.eq(text.length), unknown.startsWith(text)];

function solve(formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver.check(process.env.RUNS ? { timeoutMs: 3000 } : {});
}

describe('matches', () => {
  const LETTERS = [
    'a',
    'a',
    'b',
    'b',
    'A',
    'k',
    '\u212a',
    '\u017f',
    '1',
    ' ',
    '\n',
    '😀',
    '\ud83d',
    '\ude00',
    '\uffff',
  ];
  const ATOMS =
    String.raw`a a a b b A K s . . \d \w \W \s \S [ab] [^a] [^] [] [a-z] [^\W1] \n 😀 [😀a] \ud83d \ude00 \p{Lu}`.split(
      ' ',
    );
  const COUNTS = ['*', '+', '?', '*?', '{2}', '{0,2}', '{2,}', '{2,3}'];

  function pattern(depth) {
    const element = () => {
      const roll = random.below(depth > 0 ? 10 : 6);
      if (roll < 5) return pick(ATOMS) + (random.below(3) ? '' : pick(COUNTS));
      if (roll < 6) return pick(['^', '$', '\\b', '\\B']);
      if (roll < 8) return `(${pick(['', '?:'])}${pattern(depth - 1)})${pick(['', ...COUNTS])}`;
      return `(?${pick(['=', '!', '<=', '<!'])}${pattern(depth - 1)})`;
    };
    return Array.from({ length: random.below(4) ? 1 : 2 }, () => several(3, element).join('')).join('|');
  }

  function someRegExp() {
    const flags = [...'imsuy'].filter((flag) => random.below(flag === 'y' ? 12 : 4) === 0).join('');
    const source = random.below(3) ? pattern(2) : `^(?:${pattern(2)})$`;
    return new RegExp(flags.includes('u') ? source : source.replaceAll('\\p{Lu}', 'B'), flags);
  }

  const passes = (regexp, text) => new RegExp(regexp).test(text);

  it('agrees with test on given strings, and finds strings on either side', { timeout: 0 }, () => {
    for (let run = 0; run < RUNS; run++) {
      const regexp = someRegExp();
      const formula = matches(s, regexp);
      const samples = Array.from({ length: 12 }, () => textOver(LETTERS, 5));
      for (const outcome of [true, false]) {
        const side = outcome ? formula : formula.not();
        const { status, model } = solve([side]);
        const fitting = samples.filter((text) => passes(regexp, text) === outcome);
        const about = `${regexp} ${outcome} ${JSON.stringify(fitting)}`;
        if (status === 'sat')
          expect(passes(regexp, model.get(s)), `${about} ${JSON.stringify(model.get(s))}`).toBe(outcome);
        else expect([status, fitting], about).toEqual(['unsat', []]);
        for (const text of samples) {
          const value = anyModel.get(substitute(side, [[s, text]]));
          expect(value, `${regexp} on ${JSON.stringify(text)}`).toBe(fitting.includes(text));
        }
        expect(solve([side, ...spelt(s, samples[0])]).status, about).toBe(
          fitting.includes(samples[0]) ? 'sat' : 'unsat',
        );
      }
    }
  });

  it.each([
    [/(a)\1/, 'the back-reference \\1'],
    [/(?<x>a)\k<x>/, 'the back-reference \\k<x>'],
    [new RegExp('[a--b]', 'v'), 'the flag v'],
    [Object.assign(/a/g, { lastIndex: 1 }), 'a lastIndex other than 0'],
    [new RegExp(`${'('.repeat(101)}a${')'.repeat(101)}`), 'nested over 100 deep'],
  ])('refuses %s by name', (regexp, name) => {
    expect(() => matches(s, regexp)).toThrow(Unsupported);
    expect(() => matches(s, regexp)).toThrow(name);
  });

  it('takes large counts and nested complements in its stride', () => {
    expect(solve([matches(s, /^[a-z]{1,1000}@\d{1,1000}$/), s.length.eq(1900)]).model.get(s)).toHaveLength(1900);
    expect(solve([matches(s, /^(\w{1,1000}\.){1,1000}$/), s.length.eq(3000)]).status).toBe('sat');
    expect(solve([matches(s, /^a{1,1000}$/), matches(s, /^a{0,1001}$/).not()]).status).toBe('unsat');
    expect(solve([matches(s, /a.{200}$/), matches(s, /b.{200}$/)]).status).toBe('unsat');
    expect(solve([matches(s, /a.{0,1000}b/).not(), matches(s, /a.*b/)]).model.get(s).length).toBeGreaterThan(1002);
    expect(solve([matches(s, /^(?!(?!(?!.*a.{40}$)))/s), matches(s, /ab{40}$/), s.length.le(41)]).status).toBe('unsat');
  });
});

describe('the methods', () => {
  const text = (most) => textOver(['a', 'a', 'b', '😀', '\ud83d'], most);
  const template = () => textOver(['x', '$', '$', '&', '`', "'", '1'], 4);
  const position = () => random.below(12) - 4;
  const CALLS = {
    concat: () => [text(2), text(2)],
    startsWith: () => [text(2), position()],
    endsWith: () => [text(2), position()],
    includes: () => [text(2), position()],
    indexOf: () => [text(2), position()],
    slice: () => [position(), position()],
    charAt: () => [position()],
    replace: () => [text(1), template()],
    replaceAll: () => [text(1), template()],
  };
  const plain = (value) => (typeof value === 'bigint' ? Number(value) : value);

  it.each(Object.keys(CALLS))('%s means what it means in JavaScript', { timeout: 0 }, (name) => {
    for (let run = 0; run < RUNS / 6; run++) {
      const subject = text(4);
      const args = CALLS[name]();
      if (typeof args.at(-1) === 'number' && random.below(4) === 0) args.pop();
      const expected = subject[name](...args);
      const about = JSON.stringify([subject, ...args]);
      expect(plain(anyModel.get(Str.value(subject)[name](...args))), about).toBe(expected);

      const operands = args.map((arg, k) => (random.below(2) ? arg : typeof arg === 'string' ? [t, u][k] : [i, j][k]));
      const call = s[name](...operands);
      const pins = operands.flatMap((operand, k) => {
        if (operand === args[k]) return [];
        return typeof args[k] === 'string' ? spelt(operand, args[k]) : operand.between(args[k], args[k]);
      });
      expect(solve([...spelt(s, subject), ...pins, call.eq(expected)]).status, about).toBe('sat');
      expect(solve([...spelt(s, subject), ...pins, call.neq(expected)]).status, about).toBe('unsat');

      const { status, model } = solve([call.eq(expected), s.length.eq(subject.length)]);
      expect(status, about).toBe('sat');
      const found = operands.map((operand) => (typeof operand === 'object' ? plain(model.get(operand)) : operand));
      expect(model.get(s)[name](...found), about).toBe(expected);
    }
  });

  it('counts, orders and bounds code units', () => {
    expect(anyModel.get(Str.value('a😀').length)).toBe(3n);
    expect(anyModel.get(Str.value('😀').lt('\uffff'))).toBe(true);
    expect(solve([s.length.eq(1), s.gt('\uffff')]).status).toBe('unsat');
    expect(solve([s.charCodeAt(0).gt(0xffff)]).status).toBe('unsat');
    expect(solve([matches(s, /^\uffff$/), s.neq('\uffff')]).status).toBe('unsat');
    expect(
      solve([matches(s, /^.$/u), s.length.eq(2)])
        .model.get(s)
        .codePointAt(0),
    ).toBeGreaterThan(0xffff);
  });

  it('cuts positions to whole numbers, and refuses what it cannot mean', () => {
    expect(anyModel.get(Str.value('abc').slice(-1.5, Infinity))).toBe('c');
    expect(anyModel.get(Str.value('abc').slice(NaN, 1))).toBe('a');
    expect(() => s.replace(/a/, 'b')).toThrow('replace takes a string, not a RegExp');
    expect(() => s.concat(1)).toThrow('concat expects sort Utf16String, not 1');
    expect(() => matches(s, 'a')).toThrow("matches expects a RegExp, not 'a'");
  });

  it('prints as JavaScript', () => {
    expect(`${matches(s.slice(1).concat('"'), /a+/i).and(s.length.gt(2))}`).toBe(
      'matches(s.slice(1).concat("\\""), /a+/i) and s.length > 2',
    );
  });
});
