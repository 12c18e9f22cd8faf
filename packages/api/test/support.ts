import { expect } from 'vitest';
import { and, bool, or } from 'dpllt';

/** The result, once its status has been found to be the expected one. */
export function having(status, result) {
  expect(result.status, result.reason).toBe(status);
  return result;
}

/** More pigeons than holes: short to state, and with a dozen holes hopeless to refute, unless it is stated with counts. */
export function pigeonhole(holes, pigeons = holes + 1) {
  const sits = Array.from({ length: pigeons }, (_, p) => Array.from({ length: holes }, (_, h) => bool(`p${p}h${h}`)));
  const housed = sits.map((choices) => or(choices));
  const alone = sits[0].map((_, h) =>
    and(sits.flatMap((one, p) => sits.slice(0, p).map((other) => or(one[h].not(), other[h].not())))),
  );
  return { housed, alone, all: [...housed, ...alone] };
}
