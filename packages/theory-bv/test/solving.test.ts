import { Random } from '@dpllt/core';
import { Solver, array, declareFunction, exists, filledArray, forall, int, runScript } from 'dpllt';
import { asSigned, bitVec, bitVecSort, bitVecValue, intToBitVec } from 'dpllt/bv';
import { checkCertificate } from 'dpllt/checker';
import { certify } from 'dpllt/proof';
import { describe, expect, it } from 'vitest';

const [x, y, z] = ['x', 'y', 'z'].map((name) => bitVec(name, 32));
const byte = bitVec('byte', 8);

function solverOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver;
}

const check = (...formulas) => solverOf(...formulas).check();
const declare = (width, names) => [...names].map((name) => `(declare-const ${name} (_ BitVec ${width}))`).join('');
const valueOf = (term) => runScript(`(check-sat) (get-value (${term}))`).split(`${term} `)[1].slice(0, -3);

describe('the typed API', () => {
  it("computes as JavaScript's operators do", () => {
    const random = new Random(1);
    const edges = [0, 1, -1, 31, 2 ** 31 - 1, -(2 ** 31)];
    const number = () => (random.below(2) ? edges[random.below(6)] : random.below(2 ** 32) | 0);
    const { model } = check();
    for (let round = 0; round < 100; round++) {
      const [a, b] = [number(), number() || 7];
      const word = bitVecValue(a, 32);
      const pairs = [
        [word.add(b), a + b],
        [word.sub(b).neg(), b - a],
        [word.mul(b), Math.imul(a, b)],
        [word.sdiv(b), a / b],
        [word.srem(b), a % b],
        [word.smod(b), a - b * Math.floor(a / b)],
        [word.udiv(b), (a >>> 0) / (b >>> 0)],
        [word.urem(b), (a >>> 0) % (b >>> 0)],
        [word.and(b).or(word.not().xor(b)), (a & b) | (~a ^ b)],
        [word.shl(b & 31), a << b],
        [word.lshr(b & 31), a >>> b],
        [word.ashr(b & 31), a >> b],
        [word.rotateLeft(b & 31), (a << b) | (a >>> -b)],
        [word.rotateRight(b & 31), (a >>> b) | (a << -b)],
        [word.extract(15, 8).signExtend(24), (a << 16) >> 24],
        [word.extract(7, 0).repeat(2).zeroExtend(8).concat(bitVecValue(1, 8)), (a & 255) * 0x10100 + 1],
      ];
      expect(pairs.map(([expr]) => asSigned(model.get(expr), 32))).toEqual(pairs.map(([, n]) => BigInt(n | 0)));
      const [u, v] = [a >>> 0, b >>> 0];
      const truths = [
        ...['slt', 'sle', 'sgt', 'sge'].map((name, i) => [name, [a < b, a <= b, a > b, a >= b][i]]),
        ...['ult', 'ule', 'ugt', 'uge'].map((name, i) => [name, [u < v, u <= v, u > v, u >= v][i]]),
        ['saddOverflows', ((a + b) | 0) !== a + b],
        ['ssubOverflows', ((a - b) | 0) !== a - b],
        ['smulOverflows', Math.imul(a, b) !== a * b],
        ['sdivOverflows', a / b === 2 ** 31],
        ['uaddOverflows', u + v >= 2 ** 32],
        ['usubOverflows', u < v],
        ['umulOverflows', u * v >= 2 ** 32],
      ];
      expect(truths.map(([name]) => [name, model.get(word[name](b))])).toEqual(truths);
    }
  });

  it('refuses a number that does not fit, and words of different widths', () => {
    expect(check(byte.eq(-128), byte.add(255).eq(127)).model.get(byte)).toBe(128n);
    expect(() => byte.add(256)).toThrow('add: 256 does not fit in 8 bits');
    expect(() => byte.eq(-129n)).toThrow(RangeError);
    expect(() => byte.mul(1.5)).toThrow('mul expects a safe integer or a bigint, not 1.5');
    expect(() => bitVecValue(2 ** 60, 64)).toThrow('safe integer');
    expect(() => byte.add(x)).toThrow('add expects sort (_ BitVec 8), not x of sort (_ BitVec 32)');
    expect(() => byte.extract(8, 0)).toThrow('needs 8 > high >= low');
    expect(() => byte.concat(1)).toThrow('concat expects a bit-vector');
    for (const width of [0, 1.5, 65537, '8']) expect(() => bitVec('w', width)).toThrow('from 1 to 65536 bits');
  });

  it('prints expressions, and scripts that read back', () => {
    const formula = x.add(y.mul(3)).and(y.not()).slt(byte.signExtend(24));
    expect(`${formula}`).toBe('(x + y * 3) & ~y <s sign_extend[24](byte)');
    expect(runScript(solverOf(formula, x.extract(3, 0).eq(5)).toSmtLib())).toBe('sat\n');
  });

  it('combines with functions, arrays and integers', () => {
    const Word = bitVecSort(32);
    const [f, memory, n] = [declareFunction('f', [Word], Word), array('memory', Word, bitVecSort(8)), int('n')];
    expect(check(x.xor(y).eq(0), f(x.add(1)).neq(f(y.add(1)))).status).toBe('unsat');
    expect(check(x.ult(y), memory.store(x, byte).select(y).neq(memory.select(y))).status).toBe('unsat');
    const { model } = check(
      n.eq(x.toSignedInt().mul(3)),
      n.lt(-1000),
      x.and(0xff).eq(0x11),
      intToBitVec(n, 8).eq(byte),
    );
    expect(model.get(n)).toBe(3n * asSigned(model.get(x), 32));
    expect(model.get(byte)).toBe(0x33n);
    const [a, b] = [x, y].map((word) => word.toUnsignedInt());
    expect(
      check(n.eq(a.add(b)), n.lt(2 ** 32), x.add(y).toUnsignedInt().add(int('m')).lt(n), int('m').ge(0)).status,
    ).toBe('unsat');
  });

  it('has scopes, cores and solutions', () => {
    const solver = solverOf(byte.mul(byte).eq(17));
    expect([...solver.solutions([byte])].map((model) => model.get(byte)).sort((a, b) => Number(a - b))).toEqual([
      23n,
      105n,
      151n,
      233n,
    ]);
    solver.push();
    solver.assert(byte.ult(100), { name: 'small' });
    solver.assert(byte.bit(0), { name: 'odd' });
    solver.assert(byte.bit(3), { name: 'eight' });
    expect(solver.check({ minimalCore: true }).core).toEqual(['small', 'eight']);
    solver.pop();
    expect(solver.check().status).toBe('sat');
  });

  it('optimises with and without a sign', () => {
    const solver = solverOf(byte.mul(byte).eq(17));
    expect([solver.minimize(byte).value, solver.maximize(byte).value]).toEqual([23n, 233n]);
    const signed = byte.toSignedInt();
    expect([solver.minimize(signed).value, solver.maximize(signed).value]).toEqual([-105n, 105n]);
  });
});

describe('SMT-LIB', () => {
  it.each([
    ['(bvudiv #x5 #x0)', '#xf'],
    ['(bvurem #x5 #x0)', '#x5'],
    ['(bvsdiv #x5 #x0)', '#xf'],
    ['(bvsdiv #xb #x0)', '#x1'],
    ['(bvsrem #xb #x0)', '#xb'],
    ['(bvsmod #xb #x0)', '#xb'],
    ['(bvadd #b001 #b010 (_ bv12 3))', '#b111'],
    ['(concat #b1 #xA #b0)', '#b110100'],
    ['(concat (bvredor #x2) (bvredand #x7))', '#b10'],
    ['(+ (bv2nat #xf) (bv2int #xf) (ubv_to_int #xf) (sbv_to_int #xf))', '44'],
    ['((_ bv2int 4) #xf)', '15'],
    ['(concat ((_ int2bv 4) (- 1)) ((_ int_to_bv 4) 18))', '#xf2'],
  ])('%s is %s', (term, value) => expect(valueOf(term)).toBe(value));

  it.each([
    ['(declare-const w (_ BitVec 65537))', 'from 1 to 65536 bits, not 65537'],
    ['(declare-const w (_ BitVec 0))', 'from 1 to 65536 bits, not 0'],
    ['(assert (= #b0 ((_ repeat 4000000000) #b0)))', 'not 4000000000'],
    ['(assert (= #b0 (_ bv1 99999999999)))', 'not 99999999999'],
    ['(assert (= #b0 ((_ extract 4 0) #x0)))', 'needs 4 > high >= low'],
    ['(assert (bvult #x0 #b0))', 'bvult takes two bit-vectors of one width, not ((_ BitVec 4) (_ BitVec 1))'],
    ['(assert (= #x0 (extract #x0)))', 'extract takes 2 indices, not 0'],
  ])('refuses %s, and goes on', (command, message) => {
    const [error, answer] = runScript(`${command} (check-sat)`).split('\n');
    expect(error).toMatch(/^\(error "line 1 column \d+: /);
    expect(error).toContain(message);
    expect(answer).toMatch(/^(sat|unknown)$/);
  });

  it('optimises a word', () => {
    const script = `${declare(8, 'x')} (assert (bvult (bvmul x #x03) #x05)) (maximize x) (check-sat) (get-objectives)`;
    expect(runScript(script)).toMatch(/^sat\n.*\(x #xac\)/s);
  });

  it('takes terms of any depth', () => {
    const depth = 4000;
    const chain = `${'(bvadd y (bvnot (bvor x '.repeat(depth)}x${')))'.repeat(depth)}`;
    expect(runScript(`${declare(2, 'xy')} (assert (= ${chain} #b01)) (check-sat)`)).toBe('sat\n');
  });
});

it('loses no value of a word that it narrows to its bounds', () => {
  const nibble = bitVec('nibble', 4);
  const numbers = Array.from({ length: 16 }, (_, i) => i - 8);
  for (const least of numbers) {
    for (const greatest of numbers.filter((number) => number >= least)) {
      const lower = least % 2 === 0 || least === -8 ? nibble.sge(least) : nibble.sgt(least - 1);
      const upper = greatest % 2 !== 0 ? nibble.sle(greatest) : nibble.slt(greatest + 1);
      const limit = greatest % 3 === 0 ? 5 : 15;
      const found = [...solverOf(lower, upper, nibble.ule(limit)).solutions([nibble])];
      const expected = numbers.filter((number) => number >= least && number <= greatest && (number & 15) <= limit);
      expect(found, `${least} to ${greatest}`).toHaveLength(expected.length);
    }
  }
});

describe('quantifiers', () => {
  const [i, j] = ['i', 'j'].map((name) => bitVec(name, 32));
  const memory = array('memory', bitVecSort(32), bitVecSort(8));
  const isCleared = forall([i], i.ult(z).implies(memory.select(x.add(i)).eq(0)));
  // At values alone, each of these takes billions of instances.
  const answerTo = (formulas) => solverOf(...formulas).check({ timeoutMs: 60_000 });

  it.each([
    ['a sum', [forall([i], i.mul(7).add(x).neq(y))]],
    ['a mask', [x.and(y).eq(y), forall([i], i.and(x).neq(y))]],
    ['an interval', [x.ult(y), x.add(1).ult(y), forall([i], i.add(z).ule(x).or(i.add(z).uge(y)))]],
    ['two variables', [forall([i, j], i.add(j).neq(x).or(j.xor(z).neq(y)))]],
    [
      'two halves',
      [
        forall(
          [i],
          i
            .extract(15, 0)
            .neq(x.extract(31, 16))
            .or(i.extract(31, 16).neq(y.extract(15, 0))),
        ),
      ],
    ],
    ['an offset into an array', [isCleared, y.sub(x).ult(z), memory.select(y).eq(1)]],
  ])('refutes %s by an instance at a term', (_, formulas) => expect(answerTo(formulas).status).toBe('unsat'));

  it('finds the coefficients of a formula, and evaluates quantifiers in the model', () => {
    const isSame = forall([i], i.mul(x).add(y).eq(i.shl(3).sub(i.not())));
    const { model } = answerTo([isSame]);
    expect([x, y, isSame, exists([i], i.mul(2).eq(y))].map((each) => model.get(each))).toEqual([9n, 1n, true, false]);
  });

  it('has a certificate for an instance', () => {
    const solver = solverOf(forall([i], i.add(x).neq(y)));
    expect(checkCertificate(solver.toSmtLib(), solver.check({ certify }).certificate).status).toBe('verified');
  });
});

it('makes abstracted products obey an equality that multiplying out decides', () => {
  const assertions = '(assert (bvult (bvmul x y) z)) (assert (bvult z (bvmul y x)))';
  expect(runScript(`${declare(64, 'xyz')} ${assertions} (check-sat)`, { simplify: false })).toBe('unsat\n');
});

describe('wide words', () => {
  const [a, b] = ['a', 'b'].map((name) => bitVec(name, 4096));

  it('finds models without the circuit of a product', () => {
    const { model } = check(a.mul(b).eq(1), a.ugt(1), b.ugt(1));
    expect(BigInt.asUintN(4096, model.get(a) * model.get(b))).toBe(1n);
  });

  it('tells the overflow of a product at widths that cannot be doubled', () => {
    const [big, two] = [1n << 39_998n, 2n].map((value) => bitVecValue(value, 40_000));
    const [p, q] = ['p', 'q'].map((name) => bitVec(name, 40_000));
    const overflows = (formula, factor) => check(p.eq(factor), q.eq(two), formula).status === 'sat';
    expect([big, big.neg()].map((factor) => overflows(p.smulOverflows(q), factor))).toEqual([true, false]);
    expect([big, big.shl(1)].map((factor) => overflows(p.umulOverflows(q), factor))).toEqual([false, true]);
  });

  it('stops at a limit, and stays usable', () => {
    const solver = new Solver();
    solver.push();
    solver.assert(
      a
        .mul(b)
        .lshr(2000)
        .eq(a.udiv(b).xor(a.mul(a)).not()),
    );
    solver.assert(a.mul(b).ult(a.urem(b)));
    expect(solver.check({ timeoutMs: 1 })).toMatchObject({ status: 'unknown', reason: 'timeout' });
    solver.pop();
    solver.assert(a.add(1).eq(0));
    expect(solver.check().model.get(a)).toBe((1n << 4096n) - 1n);
  });
});

describe('certificates', () => {
  const n = int('n');
  const filled = (value) => filledArray(bitVecSort(32), bitVecSort(8), value);
  it.each([
    ['a circuit', [byte.and(byte.sub(1)).ugt(byte)]],
    ['a division', [byte.udiv(7).mul(7).ugt(byte)]],
    ['products that distribute', [x.mul(y.add(z)).neq(z.mul(x).add(x.mul(y)))]],
    ['an abstracted remainder', [y.neq(0), x.urem(y).uge(y)]],
    ['products of equal factors', [x.ule(z), z.ule(x), x.mul(y).ult(y.mul(z))]],
    ['commuted products', [x.mul(y).ult(z), z.ult(y.mul(x))]],
    ['a constant memory', [filled(0).store(x, 1).store(y, 1).eq(filled(1))]],
    ['integers', [x.toUnsignedInt().lt(n), n.lt(y.toUnsignedInt()), y.ult(x)]],
  ])('verifies %s with nothing trusted', (_, formulas) => {
    const solver = solverOf(...formulas);
    const { certificate } = solver.check({ certify });
    expect(checkCertificate(solver.toSmtLib(), certificate).status).toBe('verified');
  });

  it('rejects a lemma that has one formula negated', () => {
    const script = `${declare(4, 'x')} (assert (= (bvmul x x) #xd)) (check-sat)`;
    const lines = certify(script).certificate.split('\n');
    const lemmas = [...lines.keys()].filter((i) => /^c\d+ plugin \S+ \S+ .*:/.test(lines[i]));
    expect(lemmas.length).toBeGreaterThan(5);
    for (const i of lemmas) {
      const weakened = lines.with(
        i,
        lines[i].replace(/plugin (-?)/, (_, sign) => (sign ? 'plugin ' : 'plugin -')),
      );
      expect(checkCertificate(script, weakened.join('\n'))).toMatchObject({ status: 'rejected', line: i + 1 });
    }
  });
});
