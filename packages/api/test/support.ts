import { expect } from 'vitest';
import { atMost, bool, or } from 'dpllt';

/** The result, once its status has been found to be the expected one. */
export function having(status, result) {
  expect(result.status, result.reason).toBe(status);
  return result;
}

/** More pigeons than holes: short to state, and with a dozen holes hopeless to refute. */
export function pigeonhole(holes, pigeons = holes + 1) {
  const sits = Array.from({ length: pigeons }, (_, p) => Array.from({ length: holes }, (_, h) => bool(`p${p}h${h}`)));
  const housed = sits.map((choices) => or(choices));
  const alone = sits[0].map((_, h) =>
    atMost(
      sits.map((choices) => choices[h]),
      1,
    ),
  );
  return { housed, alone, all: [...housed, ...alone] };
}
