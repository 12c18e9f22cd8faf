import { Int, Solver, array, int, runScript } from 'dpllt';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { Str, UnicodeString, matches, string, stringsPlugin } from 'dpllt/strings';
import { checkConformance } from 'dpllt/testing';
import { describe, expect, it } from 'vitest';

const HEADER = `${[...'xyzw'].map((name) => `(declare-const ${name} String)`).join('')}(declare-const i Int)`;
const scriptOf = (formulas) => `${HEADER}${formulas.map((formula) => `(assert ${formula})`).join('')}(check-sat)`;
const solve = (...formulas) => runScript(scriptOf(formulas)).trim();
const valueOf = (term) => runScript(`(check-sat)(get-value (${term}))`).trim().slice(`sat\n((${term} `.length, -2);
const re = (word) => `(str.to_re "${word}")`;

describe('the language', () => {
  it.each([
    ['(str.len "\\u{1F600}\\ud83d\\ude00")', '3'],
    ['(str.len "\\u{30000}\\x41\\u12")', '17'],
    ['(str.++ "a""b" (_ char #x5c) "u0041" "\\u{0}")', '"a""b\\u{5c}u0041\\u{0}"'],
    ['(str.substr "abc" (- 1) 3)', '""'],
    ['(str.substr "abc" 1 100000000000000000000)', '"bc"'],
    ['(str.indexof "abc" "" 3)', '3'],
    ['(str.indexof "abc" "" 4)', '(- 1)'],
    ['(str.replace "abc" "" "x")', '"xabc"'],
    ['(str.replace_all "aaa" "aa" "b")', '"ba"'],
    ['(str.replace_all "abc" "" "x")', '"abc"'],
    [`(str.replace_re "baa" (re.* ${re('a')}) "x")`, '"xbaa"'],
    [`(str.replace_re_all "baa" (re.* ${re('a')}) "x")`, '"bxx"'],
    ['(str.to_int "00123456789012345678901")', '123456789012345678901'],
    ['(str.to_int "-1")', '(- 1)'],
    ['(str.from_code 196607)', '"\\u{2ffff}"'],
    ['(str.from_code 196608)', '""'],
    ['(str.<= "a" "a" "ab" "b")', 'true'],
    ['(str.in_re "" ((_ re.loop 2 1) re.all))', 'false'],
    ['(str.in_re "b" (re.range "a" "cc"))', 'false'],
    [`(= (re.* (re.opt ${re('a')})) (re.opt (re.+ ${re('a')})))`, 'true'],
    [`(= (re.* ${re('a')}) (re.+ ${re('a')}))`, 'false'],
  ])('%s is %s', (term, value) => expect(valueOf(term)).toBe(value));

  it('prints values that read back the same', () => {
    for (const code of [0, 10, 34, 92, 127, 255, 0xd800, 0xffff, 0x10000, 0x2ffff]) {
      const term = `(str.++ (str.from_code ${code}) "u{41}")`;
      expect(valueOf(`(= ${valueOf(term)} ${term})`)).toBe('true');
    }
  });

  it.each([
    ['(str.at x "a")', 'str.at takes (String Int), not (String String)'],
    ['(str.len i)', 'str.len cannot be applied to (Int)'],
    ['(_ char #x30000)', 'end at #x2ffff'],
    ['(str.utf16 "\\u{10000}")', 'end at #xffff'],
    ['(str.in_re x (re.ahead re.all))', 'OpenRegex'],
  ])('refuses %s, and goes on', (term, message) => {
    const reply = runScript(scriptOf([`(= ${term} ${term})`]));
    expect(reply).toContain(message);
    expect(reply).toMatch(/^\(error "line 1 column \d+: .*\nsat\n$/);
  });
});

describe('the solver', () => {
  it.each([
    ['a length outside a period', `(str.in_re x (re.* ${re('abc')}))`, '(= (str.len x) (+ (* 3 i) 1))'],
    ['a period at a huge length', `(str.in_re x (re.* ${re('ab')}))`, '(= (str.len x) 10000000001)'],
    ['an equation that shifts for ever', '(= (str.++ x "a" y) (str.++ y "b" x))'],
    ['a letter that one side lacks', '(= (str.++ x x y) (str.++ y "aaa" x))', '(str.contains x "b")'],
    ['containment that is not transitive', '(str.contains x y)', '(str.contains y z)', '(not (str.contains x z))'],
    ['a cycle in the order', '(str.< x y z)', '(str.<= z x)'],
    ['a dash among digits', '(str.in_re x (re.+ (re.range "0" "9")))', '(= (str.at x i) "-")'],
    [
      'a substring that no word has',
      `(str.in_re x (re.+ (re.union ${re('ab')} ${re('c')})))`,
      `(str.in_re (str.substr x i 9) (re.++ ${re('a')} (re.+ ${re('c')})))`,
    ],
    ['two spellings of one language', `(distinct (str.to_re x) (re.* (re.opt ${re('a')})) (re.* ${re('a')}))`],
    ['a second first occurrence', '(str.contains (str.substr x 0 (str.indexof x "ab" 0)) "ab")'],
    ['a bracket after escaping', '(str.contains (str.replace_all x "<" "&lt;") "<")'],
    [
      'a numeral that does not come back',
      '(str.prefixof "1" x)',
      '(>= (str.to_int x) 0)',
      '(distinct (str.from_int (str.to_int x)) x)',
    ],
    ['a small number with a long numeral', '(str.suffixof "479" x)', '(<= 0 (str.to_int x) 400)'],
    [
      'an unknown that two memberships share',
      `(str.in_re (str.++ x "c" y) (re.++ (re.* ${re('aa')}) ${re('c')} (re.* ${re('b')})))`,
      `(str.in_re (str.++ y x) (re.++ (re.* ${re('b')}) ${re('a')} (re.* ${re('aa')})))`,
    ],
    ['a numeral with a last digit that cannot be', '(= (str.to_int (str.++ y "3")) (+ (* 7 (str.to_int y)) 1234))'],
    ['an unknown in a regular expression', '(str.in_re x (re.++ (str.to_re y) re.all))', '(not (str.prefixof y x))'],
  ])('refutes %s', (_, ...formulas) => expect(solve(...formulas)).toBe('unsat'));

  it.each([
    ['a long string', `(str.in_re x (re.* ${re('ab')}))`, '(= (str.len x) 20000)'],
    ['a word that commutes', '(= (str.++ x y) (str.++ y x))', '(distinct x y "")', '(str.contains x "ab")'],
    ['digits by arithmetic', '(= (str.to_int x) (+ (* 7 (str.to_int y)) 1233))', '(= x (str.++ y "3"))'],
    ['a replaced match', `(= (str.replace_re_all x (re.+ ${re('a')}) "bc") "bcbcd")`, '(str.contains x "a")'],
    ['strings between two others', '(str.< "ab" x y "ab\\u{1}")', '(distinct x y z)'],
  ])('finds %s', (_, ...formulas) => expect(solve(...formulas)).toBe('sat'));

  it('takes a named definition of a regular expression', () => {
    const script = `(set-option :produce-unsat-cores true)${HEADER}(declare-const r RegLan)
      (assert (! (= r (re.+ ${re('a')})) :named definition))(assert (! (str.in_re x r) :named member))(check-sat)
      (assert (! (str.prefixof "b" y) :named idle))(assert (! (str.prefixof "b" x) :named start))(check-sat)(get-unsat-core)`;
    expect(runScript(script)).toBe('sat\nunsat\n(definition member start)\n');
  });

  it('says which limit it has met', () => {
    const reason = (formula) => runScript(`${scriptOf([formula])}(get-info :reason-unknown)`);
    expect(reason('(= (str.len x) 10000000000)')).toMatch(/^unknown\n.*over 1000000 characters/);
    expect(reason(`(and (= (str.len x) 100000000000000000003) (str.in_re x (re.* ${re('abc')})))`)).toMatch(
      /^unknown\n.*over 1000000/,
    );
    const nested = `${'(re.* (re.++ (str.to_re "a") '.repeat(3000)}re.allchar${'))'.repeat(3000)}`;
    expect(reason(`(str.in_re x ${nested})`)).toMatch(/nested over 400 deep/);
  });

  it('reports the lemmas that a certificate takes on trust', () => {
    const script = scriptOf([`(str.in_re x (re.* ${re('ab')}))`, '(str.contains x "aa")']);
    const verdict = checkCertificate(script, certify(script).certificate);
    expect(verdict.status).toBe('trusted');
    expect([...verdict.trusted.keys()]).toEqual(['strings']);
  });

  it('passes the conformance kit', () => {
    const [sort] = stringsPlugin.sorts;
    const [concat, contains] = ['str.++', 'str.contains'].map((name) =>
      stringsPlugin.operators.find((each) => each.name === name),
    );
    const atom = ({ terms, pick, constant }) => {
      const leaf = () =>
        pick([constant(pick(['x', 'y']), sort), stringsPlugin.grammar.literal(pick(['"a"', '"ab"']), terms)]);
      const sides = [terms.apply(concat, [constant('z', sort), leaf()]), leaf()];
      return pick([terms.eq(...sides), terms.apply(contains, sides)]);
    };
    expect(() => checkConformance(stringsPlugin, { atom, runs: 5 })).not.toThrow();
  });
});

describe('with the rest of the API', () => {
  const [s, t] = ['s', 't'].map(string);

  it('lists solutions', () => {
    const solver = new Solver();
    solver.assert([matches(s, /^[ab]{1,2}$/), s.neq('ab')]);
    expect([...solver.solutions([s])].map((model) => model.get(s)).sort()).toEqual(['a', 'aa', 'b', 'ba', 'bb']);
  });

  it('keeps strings in arrays, and optimises their lengths', () => {
    const [names, ages, k] = [array('names', Int, Str), array('ages', Str, Int), int('k')];
    const solver = new Solver();
    solver.assert([
      names.select(k).eq(s.concat('!')),
      ages.select(s).gt(ages.select(t)),
      t.startsWith(s),
      s.includes('ab'),
    ]);
    const { value, model } = solver.minimize(t.length);
    expect([value, model.get(names.select(k))]).toEqual([3n, 'ab!']);
  });

  it('writes a script that means the same, and reads the strings of one', () => {
    const solver = new Solver();
    solver.assert([matches(s, /\bab/i), s.length.eq(2), s.replaceAll('', '-').neq('-a-b-'), s.charCodeAt(1).gt(90)]);
    expect(runScript(`${solver.toSmtLib()}(check-sat)(get-value (s))`)).toContain('(str.utf16 "Ab")');
    solver.addSmtLib('(declare-const u String)(assert (= (str.to_code u) 128512))');
    expect(solver.check().model.get(UnicodeString.constant('u'))).toBe('😀');
  });
});
