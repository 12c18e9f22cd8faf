import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Contender, run } from './solvers.js';
import { table } from './table.js';

const lines = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');
const declare = (count: number, sort: string): string => lines(count, (i) => `(declare-const x${i} ${sort})`);

/** Scripts whose work is linear in their size. */
const FAMILIES: Record<string, { size: number; script(size: number): string }> = {
  'equality chain': {
    size: 10_000,
    // Equalities between applications cannot be substituted away, so congruence closure has to follow them.
    script: (size) => `(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U) U) ${declare(size + 1, 'U')}
      ${lines(size, (i) => `(assert (= (f x${i}) (f x${i + 1})))`)}
      (assert (distinct (g (f x0)) (g (f x${size})))) (check-sat)`,
  },
  'difference chain': {
    size: 10_000,
    script: (size) => `${declare(size + 1, 'Int')}
      ${lines(size, (i) => `(assert (>= (- x${i + 1} x${i}) ${1 + (i % 3)}))`)}
      (assert (< (- x${size} x0) ${size})) (check-sat)`,
  },
  'sparse LP': {
    size: 2_000,
    script: (size) => `${declare(size + 2, 'Real')}
      ${lines(size + 2, (i) => `(assert (<= 0 x${i} 10))`)}
      ${lines(size, (i) => `(assert (<= ${3 + (i % 7)} (+ x${i} (* 2 x${i + 1}) (* 3 x${i + 2})) 40))`)} (check-sat)`,
  },
  'incremental session': {
    size: 2_000,
    script: (size) => `${declare(2, 'Int')} (assert (<= 0 x0 x1 100))
      ${lines(size, (i) => `(push 1) (declare-const y Int) (assert (< x0 (+ x1 (* 2 y)) ${i % 150})) (assert (> y ${i % 90})) (check-sat) (pop 1)`)}`,
  },
};

/** Time and memory on each family at one size and at ten times that. */
export async function benchScaling(
  contenders: readonly Contender[],
  timeoutSeconds: number,
  outFolder: string,
): Promise<string> {
  const able = contenders.filter(({ formats }) => formats.includes('smt2'));
  const rows = [['family', 'size', ...able.map(({ name }) => name)]];
  const file = join(outFolder, 'generated.smt2');
  mkdirSync(outFolder, { recursive: true });
  for (const [name, family] of Object.entries(FAMILIES)) {
    for (const size of [family.size, 10 * family.size]) {
      writeFileSync(file, `(set-logic ALL)\n${family.script(size)}\n`);
      const row = [name, size.toLocaleString('en')];
      for (const contender of able) {
        const { answer, seconds, megabytes } = await run(contender, file, timeoutSeconds);
        row.push(
          answer ? `${seconds.toFixed(2)} s${megabytes ? `, ${megabytes} MB` : ''}` : `over ${timeoutSeconds} s`,
        );
      }
      rows.push(row);
    }
  }
  return table(rows);
}
