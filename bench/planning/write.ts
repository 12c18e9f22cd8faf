import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INDUSTRY } from './industry.js';
import { Plan, SPELLINGS } from './plan.js';
import { TEXTBOOK } from './textbook.js';

/** Writes each family at each size, as FAMILY/SIZE.smt2 with its twin FAMILY/SIZE.lp. The spellings take turns. */
export function writePlanning(folder: string, seed: number): void {
  for (const [name, { sizes, build }] of Object.entries({ ...TEXTBOOK, ...INDUSTRY })) {
    mkdirSync(join(folder, name), { recursive: true });
    for (const [index, size] of sizes.entries()) {
      // The minimal standard generator of Park and Miller.
      let state = 1000 * seed + size;
      const draw = (low: number, high: number): number =>
        low + ((state = (state * 48271) % 0x7fffffff) % (high - low + 1));
      const plan = new Plan(SPELLINGS[(seed + index) % SPELLINGS.length]);
      build(plan, size, draw);
      writeFileSync(join(folder, name, `${size}.smt2`), plan.toSmtLib());
      writeFileSync(join(folder, name, `${size}.lp`), plan.toLp());
    }
  }
}
