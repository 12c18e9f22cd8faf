import type { Sort } from '@dpllt/core';

/** The sort, and all that its values are made of. */
export function partsOf(sort: Sort): Set<Sort> {
  const parts = new Set([sort]);
  for (const part of parts) for (const inner of part.parts) parts.add(inner);
  return parts;
}

/** Whether its values mean the same in every model: none has a member of an uninterpreted sort in it. */
export function isAbsolute(sort: Sort): boolean {
  return [...partsOf(sort)].every(({ domain }) => domain);
}
