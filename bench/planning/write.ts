import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAMILIES } from './families.js';
import { Plan } from './plan.js';

/** Writes each family at each size, as FAMILY/SIZE.smt2 with its twin FAMILY/SIZE.lp. */
export function writePlanning(folder: string, seed: number): void {
  for (const [name, { sizes, build }] of Object.entries(FAMILIES)) {
    mkdirSync(join(folder, name), { recursive: true });
    for (const size of sizes) {
      // The minimal standard generator of Park and Miller.
      let state = 1000 * seed + size;
      const draw = (low: number, high: number): number =>
        low + ((state = (state * 48271) % 0x7fffffff) % (high - low + 1));
      const plan = new Plan();
      build(plan, size, draw);
      writeFileSync(join(folder, name, `${size}.smt2`), plan.toSmtLib());
      writeFileSync(join(folder, name, `${size}.lp`), plan.toLp());
    }
  }
}
