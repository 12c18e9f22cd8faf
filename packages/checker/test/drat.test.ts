import { CnfSolver, Random } from '@dpllt/sat';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkDrat, isProof } from '../src/index.js';

const flat = (clauses) => clauses.flatMap((clause) => [...clause, 0]);

function solve(clauses) {
  const lines = [];
  const solver = new CnfSolver({ proof: (line) => lines.push(line) });
  for (const clause of clauses) solver.addClause(clause);
  return { isUnsat: solver.solve().status === 'unsat', proof: lines.join('') };
}

function randomClauses(random, variables, count, size = () => 3) {
  const literal = () => (1 + random.below(variables)) * (random.below(2) ? 1 : -1);
  return Array.from({ length: count }, () => Array.from({ length: size() }, literal));
}

test("accepts the solver's proofs, and none of them for a satisfiable part of the problem", () => {
  const random = new Random(1);
  let refuted = 0;
  for (const variables of [5, 10, 20, 40, 80, 120, 160].flatMap((count) => [count, count, count])) {
    const clauses = randomClauses(random, variables, 5 * variables);
    const { isUnsat, proof } = solve(clauses);
    expect(checkDrat(flat(clauses), proof).status).toBe(isUnsat ? 'verified' : 'rejected');
    if (!isUnsat) continue;
    refuted++;
    while (solve(clauses).isUnsat) clauses.length = Math.floor(0.9 * clauses.length);
    expect(checkDrat(flat(clauses), proof).status).toBe('rejected');
  }
  expect(refuted).toBeGreaterThan(10);
});

test('no sequence of additions and deletions refutes a satisfiable problem', () => {
  const random = new Random(2);
  let admitted = 0;
  for (let round = 0; round < 300; round++) {
    const clauses = randomClauses(random, 4, 7, () => 1 + random.below(3));
    if (solve(clauses).isUnsat) continue;
    const present = [...clauses];
    let proof = '';
    for (const clause of randomClauses(random, 5, 30, () => 1 + random.below(2))) {
      if (random.below(3) === 0) proof += `d ${present[random.below(present.length)].join(' ')} 0\n`;
      const longer = `${proof}${clause.join(' ')} 0\n`;
      if (!checkDrat(flat(clauses), longer).reason.includes('ends before')) continue;
      proof = longer;
      present.push(clause);
      admitted++;
    }
    expect(checkDrat(flat(clauses), `${proof}0\n`).status).toBe('rejected');
  }
  expect(admitted).toBeGreaterThan(1000);
});

const SQUARE = flat([
  [1, 2],
  [1, -2],
  [-1, 2],
  [-1, -2],
]);

test('accepts a definition of a new variable, which is a RAT', () => {
  expect(checkDrat(SQUARE, 'c 9 is 1 and 2\n-9 1 0\n-9 2 0\n9 -1\n-2 0\n1 0 0\n').status).toBe('verified');
});

test.each([
  ['', 1, 'ends before'],
  ['0', 1, 'neither'],
  ['d 1 2 0\n1 0\n0', 2, 'neither'],
  ['1 0\n0\n2', 3, 'closing 0'],
  ['1 0\na\x02\0', 2, 'text form'],
])('rejects %j', (proof, line, reason) => {
  expect(checkDrat(SQUARE, proof)).toEqual({ status: 'rejected', line, reason: expect.stringContaining(reason) });
});

test('any text gets a verdict', () => {
  const word = fc.oneof(
    fc.constantFrom('d', '0', '\n', 'c', '-0', '1e9', '9'.repeat(15), '9'.repeat(99)),
    fc.integer({ min: -3, max: 3 }),
    fc.string(),
  );
  const isRejected = (words) => expect(checkDrat([1, 2, 0, -1, 0], words.join(' ')).status).toBe('rejected');
  fc.assert(
    fc.property(fc.array(word, { size: 'medium' }), (words) => void isRejected(words)),
    { seed: 1, numRuns: 1000 },
  );
});

const bytesOf = (text) => new TextEncoder().encode(text);

function toBinary(proof) {
  const encode = (code) => (code < 128 ? [code] : [128 + (code % 128), ...encode(Math.floor(code / 128))]);
  const steps = proof.match(/.+/g).map((line) => {
    const literals = line.match(/-?\d+/g).map(Number);
    return [line[0] === 'd' ? 100 : 97, ...literals.flatMap((each) => encode(2 * Math.abs(each) + (each < 0)))];
  });
  return Uint8Array.from(steps.flat());
}

const [X, Y] = [16, 2 ** 40];
const CORNERS = flat([X, -X].flatMap((x) => [Y, -Y].map((y) => [x, y])));

test.each([`${X} 0\n0\n`, `d ${X} 7 0\n-${Y} 0\n0\n`, `d ${X} ${Y} 0\n${X} 0\n0\n`, `${X} 0\n`, '0\n'])(
  'bytes in either form get the verdict of the text %j',
  (proof) => {
    expect(checkDrat(CORNERS, toBinary(proof))).toEqual(checkDrat(CORNERS, proof));
    expect(checkDrat(CORNERS, bytesOf(proof))).toEqual(checkDrat(CORNERS, proof));
  },
);

test.each([
  [[97, 32, 0, 97], 2, 'no closing 0'],
  [[97, 32, 0, 98, 0], 2, 'offset 3'],
  [[97, 1, 0], 1, 'variable 0'],
  [[97, 128, 0, 0], 1, 'variable 0'],
  [[97, ...Array(9).fill(255), 1, 0], 1, 'too large'],
])('a broken binary proof %j is rejected', (bytes, line, reason) => {
  expect(checkDrat(CORNERS, Uint8Array.from(bytes))).toMatchObject({ line, reason: expect.stringContaining(reason) });
});

test('a proof is known by its first bytes, wherever they are cut', () => {
  const drat = '1 -200 0\nd 3 0\n-1000 0\n0\n';
  for (const bytes of [bytesOf(drat), toBinary(drat), bytesOf('dpllt-certificate 1\nquery 1\n')]) {
    for (let end = bytes.length - 8; end <= bytes.length; end++) expect(isProof(bytes.subarray(0, end))).toBe(true);
  }
  expect(isProof(new Uint8Array())).toBe(true);
  const others = [
    '(assert p)\n',
    'p cnf 1 1\n1 0\n',
    'c 0\n',
    'a note\n',
    'dear 0\n',
    '1 2 3\n',
    '10\n',
    '1 0\nx',
    '\n',
  ];
  expect([...others, 'a\0 \0n\0'].filter((text) => isProof(bytesOf(text)))).toEqual([]);
});
