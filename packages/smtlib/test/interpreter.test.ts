import { finish } from '@dpllt/core';
import { describe, expect, test } from 'vitest';
import { interpreter, parseReply, repliesTo } from './support.js';

const error = (cause) => expect.stringMatching(new RegExp(`^\\(error "line \\d+ column \\d+: .*${cause}`));

describe('commands', () => {
  test('print-success acknowledges whatever has no other reply', () => {
    const text = `(set-option :print-success true)(set-logic ALL)(set-option :colour red)(declare-const p Bool)(push)
      (assert p)(check-sat)(echo "a ""b""")(pop)(assert q)(reset)(assert true)(set-option :print-success true)(exit)(echo "late")`;
    const ok = 'success';
    expect(repliesTo(text)).toEqual([
      ok,
      ok,
      'unsupported',
      ok,
      ok,
      ok,
      'sat',
      '"a ""b"""',
      ok,
      error('q'),
      ok,
      ok,
      ok,
    ]);
  });

  test('a script cannot name a file to write', () => {
    const text =
      '(set-option :regular-output-channel "out.txt")(set-option :diagnostic-output-channel "stderr")(echo "")';
    expect(repliesTo(text)).toEqual(['unsupported', '""']);
  });

  test('get-info and get-option', () => {
    const text = `(get-info :name)(get-info :error-behavior)(push 2)(get-info :assertion-stack-levels)(get-info :mood)
      (set-option :timeout 250)(get-option :timeout)(get-option :print-success)(get-option :constructor)`;
    expect(repliesTo(text).join(' ')).toBe(
      '(:name "dpllt") (:error-behavior continued-execution) (:assertion-stack-levels 2) unsupported 250 false unsupported',
    );
    expect(parseReply(repliesTo('(check-sat)(get-info :all-statistics)')[1])).toContain(':conflicts');
  });

  test('a model defines every declared symbol, and reads back', () => {
    const assertions = `(assert (= |a "b"; (c)| (- 1.5)))(assert (= (f 1 true) 2))(assert (= (f 2 |assert|) (- 3)))`;
    const [, model] = repliesTo(`(declare-const |a "b"; (c)| Real)(declare-const |assert| Bool)(declare-const || Int)
      (declare-fun f (Real Bool) Real)(define-fun g () Int 1)${assertions}(check-sat)(get-model)`);
    expect(parseReply(model).map(([, name]) => name)).toEqual(['|a "b"; (c)|', '|assert|', '||', 'f']);
    expect(repliesTo(`${model.slice(1, -1)}${assertions}(check-sat)`)).toEqual(['sat']);
  });

  test('get-value, get-assignment and get-assertions repeat what was written', () => {
    const text = `(set-option :produce-assertions true)(declare-const x Real)
      (assert (! (= (! (* 2   x) :named twice) ; why not
        1) :named half))(check-sat)(get-value ( |x| (let ((y x)) (> y 1))))(get-assignment)(get-assertions)`;
    expect(repliesTo(text).slice(1)).toEqual([
      '((|x| (/ 1.0 2.0))\n ((let ((y x)) (> y 1)) false))',
      '((half true))',
      '((! (= (! (* 2 x) :named twice) 1) :named half))',
    ]);
  });

  test('unsat assumptions and cores hold only what was used', () => {
    const text = `(set-option :produce-unsat-cores true)(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)
      (assert (! (or q r) :named idle))(assert (! (=> p q) :named |p gives q|))
      (check-sat-assuming (r p (not q)))(get-unsat-assumptions)(get-unsat-core)(check-sat)`;
    let labels;
    const afterCheck = (_, outcome) => (labels ??= outcome.labels);
    const replies = repliesTo(text, { extensions: [{ afterCheck }] });
    expect(replies).toEqual(['unsat', '(p (not q))', '(|p gives q|)', 'sat']);
    expect(labels.map(({ start, end }) => text.slice(start, end))).toEqual([
      '(assert (! (=> p q) :named |p gives q|))',
    ]);
  });

  test('a query says why it has nothing to give', () => {
    const text = `(get-model)(check-sat)(get-unsat-assumptions)(assert (! false :named no))(get-value (true))(check-sat)
      (get-model)(get-unsat-core)(set-option :produce-unsat-cores true)`;
    expect(repliesTo(text)).toEqual([
      error('check-sat must come first'),
      'sat',
      error('the last answer was sat'),
      error('the assertions have changed'),
      'unsat',
      error('the last answer was unsat'),
      error('set-option :produce-unsat-cores true'),
      error('must be set before'),
    ]);
  });

  test('simplify rewrites a term', () => {
    expect(repliesTo('(declare-const p Bool)(simplify (and p (or true p) (< 1 2)))')).toEqual(['p']);
  });
});

describe('state', () => {
  test('a failed command leaves nothing behind', () => {
    const text = `(declare-const p Bool)(assert (let ((p false)) (and (! p :named a) (let ((b p) (c oops)) b))))
      (assert false extra)(declare-const z Int Int)(pop 1)
      (declare-const a Int)(declare-const z Int)(assert p)(assert b)(check-sat)`;
    expect(repliesTo(text)).toEqual([
      error('oops'),
      error('extra'),
      error('Int'),
      error('pop'),
      error('symbol b'),
      'sat',
    ]);
  });

  test('pop and reset-assertions drop declarations, unless they are global', () => {
    const body = '(declare-const p Bool)(push 3)(declare-sort S)(pop 1)(declare-const s S)(reset-assertions)(assert p)';
    expect(repliesTo(body)).toEqual([error('unknown sort S'), error('unknown symbol p')]);
    expect(repliesTo(`(set-option :global-declarations true)${body}(check-sat (not p))`)).toEqual(['unsat']);
  });

  test('definitions outlive the collection of popped terms and names', () => {
    const { script, replies } = interpreter();
    script.run('(declare-const x Real)(define-fun above ((a Real)) Bool (> (+ a 1) (* 2 x)))(assert (= x 1))');
    for (let i = 0; i < 2000; i++) script.run(`(push)(declare-const y${i} Real)(assert (above y${i}))(pop)`);
    script.run('(define-fun both ((a Real)) Bool (and (above a) (above x)))(check-sat (above 2))(check-sat (both 2))');
    expect(replies).toEqual(['sat', 'unsat']);
    expect(script.scope.names.all().length).toBeLessThan(200);
    expect(script.terms.size).toBeLessThan(2000);
  });
});

test('get-model gives up a large model when it is told to, but not a small one', () => {
  const limits = (work) => (work === 'command' ? { shouldAbort: () => 'enough' } : {});
  const declare = (count) => Array.from({ length: count }, (_, i) => `(declare-const p${i} Bool)`).join('');
  const replyFor = (count) => repliesTo(`${declare(count)}(check-sat)(get-model)`, { limits })[1];
  expect(replyFor(100)).toContain('(define-fun p99 () Bool false)');
  expect(replyFor(3000)).toEqual(error('stopped: enough'));
});

describe('refusals', () => {
  const onUnknown = (_, word) => (/^(str\.|Float|String)/.test(word) ? `the host lacks ${word}` : undefined);

  test.each([
    ['(assert (= (^ x x) 2))', 'the exponent'],
    ['(assert (= (^ x 300) 2))', 'degree 300 is past the limit'],
    ['(assert (= #b01 #b10))', 'the literal #b01'],
    ['(assert (= (_ bv1 8) (_ bv2 8)))', 'indexed symbol bv1'],
    ['(assert (= "a" "b"))', 'the literal'],
    ['(assert (< (str.len s) 0))', 'the host lacks str.len'],
    ['(declare-const v (_ BitVec 8))(define-fun d () Bool (= v v))(assert (not d))', 'indexed sort BitVec'],
    ['(declare-const v Float32)(assert (distinct v v))', 'the host lacks Float32'],
    ['(declare-datatypes ((T 0)) (((a) (b))))(declare-const t T)(assert (= a t))', 'declare-datatypes'],
    ['(define-fun-rec g ((a Real)) Real (+ (g a) 1))', 'define-fun-rec'],
  ])('%s', (commands, feature) => {
    const text = `(declare-const x Real)(push)${commands}(check-sat)(get-info :reason-unknown)
      (check-sat false)(pop)(check-sat)`;
    const replies = repliesTo(text, { onUnknown });
    expect(replies.splice(-4)).toEqual(['unknown', expect.stringContaining(feature), 'unsat', 'sat']);
    expect(replies.length).toBeGreaterThan(0);
    for (const reply of replies) expect(reply).toEqual(error(feature));
  });

  test('a refused declaration that nothing uses does no harm', () => {
    expect(repliesTo('(declare-const s String)(check-sat)', { onUnknown })).toEqual([error('String'), 'sat']);
  });

  test('a global name from a refused assertion stays refused', () => {
    const text = `(set-option :global-declarations true)(push)(assert (! (= "a" "b") :named same))(pop)
      (check-sat)(assert same)(check-sat)`;
    expect(repliesTo(text)).toEqual([error('literal'), 'sat', error('same was refused'), 'unknown']);
  });
});

describe('driving', () => {
  test('a command is answered as soon as its last parenthesis arrives', () => {
    const { script, replies } = interpreter();
    finish(script.feed('(echo "a)'));
    finish(script.feed('"'));
    expect(replies).toEqual([]);
    finish(script.feed(')(check-'));
    expect(replies).toEqual(['"a)"']);
  });

  test('an extension adds commands, with state that follows the stack, and takes over checks', () => {
    const wishes = [];
    const extension = {
      commands: {
        wish(input, script) {
          const formula = script.readFormula(input);
          input.end();
          wishes.push(formula);
          script.whenPopped(() => wishes.pop());
        },
        fail() {
          throw new TypeError('broken');
        },
      },
      check: (script, assumptions, limits) => script.session.checking([...assumptions, ...wishes], limits),
    };
    const replies = repliesTo('(push)(wish false)(check-sat)(pop)(fail)(check-sat)', { extensions: [extension] });
    expect(replies).toEqual(['unsat', error('broken'), 'sat']);
  });

  test("the script's limit on a check tightens the host's", () => {
    const { script } = interpreter({ limits: () => ({ timeoutMs: 100 }) });
    const timeoutAfter = (ms) => (script.run(`(set-option :timeout ${ms})`), script.limits().timeoutMs);
    expect([50, 500, 0].map(timeoutAfter)).toEqual([50, 100, 100]);
  });
});

test('a bar after a backslash does not end a symbol, wherever the chunks are cut', () => {
  const text = String.raw`(declare-const |a\|b| Bool)(declare-const |c\\| Bool)(assert (and |a\|b| |c\\|))(check-sat)(get-value (|a\|b|))`;
  const { script, replies } = interpreter();
  for (const character of text) Array.from(script.feed(character));
  expect(replies).toEqual(['sat', String.raw`((|a\|b| true))`]);
});

test("replies go to the host's channel until the script turns back", () => {
  const elsewhere = [];
  const openChannel = (name) => (name === 'stderr' ? (text) => elsewhere.push(text) : undefined);
  const text = `(set-option :regular-output-channel "stderr")(get-option :regular-output-channel)
    (set-option :regular-output-channel "stdout")(get-option :diagnostic-output-channel)
    (set-option :random-seed 99999999999999999999999)(get-option :random-seed)`;
  expect(repliesTo(text, { openChannel })).toEqual(['"stderr"', '9007199254740991']);
  expect(elsewhere).toEqual(['"stderr"\n']);
});
