import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CnfSolver, DimacsError, parseDimacs } from '../src/index.js';

test.each([
  ['plain', 'c hello\np cnf 3 2\n1 -2 0\n3 0\n'],
  ['with a byte-order mark and CRLF', '\ufeffc hello\r\np cnf 3 2\r\n1 -2 0\r\n3 0\r\n'],
  ['with CR alone', 'c hello\rp cnf 3 2\r1 -2 0\r3 0'],
  ["with SATLIB's ending", 'p cnf 3  2 \n 1 -2 0\n3 0\n%\n0\n\n'],
  ['with clauses across lines and comments', 'P CNF\t3 2\n+1 c one\n-2\n0 3\nc two\n0\x1a'],
])('reads a file %s', (_, text) => {
  const literals = Int32Array.of(1, -2, 0, 3, 0);
  expect(parseDimacs(text)).toEqual({ variableCount: 3, clauseCount: 2, literals, warnings: [] });
});

test.each([
  ['p cnf 1 1\n2 0', 'announces 1 variables, but variable 2 occurs'],
  ['p cnf 2 5\n2 0', 'announces 5 clauses, but there are 1'],
  ['p cnf 2 1\n2', 'no closing 0'],
  ['2 0', 'no header'],
])('warns of %j', (text, warning) => {
  const cnf = parseDimacs(text);
  expect([cnf.variableCount, [...cnf.literals]]).toEqual([2, [2, 0]]);
  expect(cnf.warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['p cnf 2 1\r\n1 2x 0', 'line 2 column 3: expected a literal or 0, found "2x"'],
  ['1 - 2 0', 'line 1 column 3: expected a literal or 0, found "-"'],
  ['1 \u22122 0', 'write a plain "-"'],
  ['p wcnf 2 1', 'line 1 column 3: expected "p cnf VARIABLES CLAUSES", found the format "wcnf"'],
  ['p cnf 2\n1 0', 'line 1 column 8: expected the number of clauses, found none'],
  ['p cnf 2 1 0\n1 0', 'line 1 column 11: the header has two counts, but "0" follows'],
  ['p cnf 99999999999 1', 'line 1 column 7: the number of variables is past the limit of 50000000'],
  ['p cnf 1 99999999999', 'line 1 column 9: the number of clauses is past the limit of 500000000'],
  ['\n4294967297 0', 'line 2 column 1: the variable is past the limit'],
  ['p cnf 1 1\np cnf 1 1', 'line 2 column 1: a second header'],
  ['p cnf 2 1\na 1 0', 'quantifiers are not supported'],
  ['p cnf 2 1\nx1 2 0', 'XOR clauses are not supported'],
  ['1 0\n% note\n-1 0', 'line 3 column 1: text after the closing "%"'],
])('refuses %j', (text, message) => {
  expect(() => parseDimacs(text)).toThrow(message);
});

test('any text gives well-formed clauses or an error inside the text', () => {
  const pieces = ['p cnf 3 2\n', 'p', 'cnf', 'c', '%', '0', '-', '\n', '\r', ' ', ' 0\n', '1', ' -2 ', '1e9', '\ufeff'];
  const piece = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
  );
  const property = fc.property(fc.array(piece, { maxLength: 15 }), (parts) => {
    const text = parts.join('');
    let cnf;
    try {
      cnf = parseDimacs(text);
    } catch (error) {
      const line = text.split(/\r\n|\r|\n/)[error.line - 1];
      return error instanceof DimacsError && error.column >= 1 && error.column <= line.length + 1;
    }
    const { literals, clauseCount, variableCount } = cnf;
    const zeros = literals.filter((literal) => literal === 0).length;
    return zeros === clauseCount && !literals.at(-1) && literals.every((l) => Math.abs(l) <= variableCount);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test('a poll can end the reading and the loading of a large file, and the solver stays usable', () => {
  const text = '1 -2 3 0\n'.repeat(20_000);
  const poll = () => {
    throw new Error('enough');
  };
  const solver = new CnfSolver();
  expect(() => parseDimacs(text, { poll })).toThrow('enough');
  expect(() => solver.addCnf(parseDimacs(text), { poll })).toThrow('enough');
  expect(solver.solve({ assumptions: [-1, 2, -3] }).status).toBe('unsat');
});
