import type { Lines } from './lines.js';

const PASSES = 2;

/** The power of two nearest to a positive number. Scaling by it loses no digit. */
export function powerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/**
 * Chooses scales for the variables that are new, so that entries come near 1. The entry a of a variable in a row
 * becomes a · scale[the row's slack] / scale[variable], and the variable's value is multiplied by its scale.
 */
export function chooseScales(
  byRow: Lines,
  byColumn: Lines,
  slackOf: readonly number[],
  fresh: readonly number[],
  scale: number[],
): void {
  const rowOfSlack = new Map(slackOf.map((slack, row) => [slack, row]));
  const scaleRow = (slack: number, row: number, isLast: boolean): void => {
    let least = Infinity;
    let most = 0;
    for (let entry = byRow.start[row]; entry < byRow.start[row + 1]; entry++) {
      if (byRow.index[entry] === slack) continue;
      const size = Math.abs(byRow.value[entry]) / scale[byRow.index[entry]];
      least = Math.min(least, size);
      most = Math.max(most, size);
    }
    if (most > 0) scale[slack] = 1 / powerOfTwo(isLast ? most : Math.sqrt(least * most));
  };
  const scaleColumn = (variable: number): void => {
    let least = Infinity;
    let most = 0;
    for (let entry = byColumn.start[variable]; entry < byColumn.start[variable + 1]; entry++) {
      const size = Math.abs(byColumn.value[entry]) * scale[slackOf[byColumn.index[entry]]];
      least = Math.min(least, size);
      most = Math.max(most, size);
    }
    if (most > 0) scale[variable] = powerOfTwo(Math.sqrt(least * most));
  };
  const slacks = fresh.filter((variable) => rowOfSlack.has(variable));
  const columns = fresh.filter((variable) => !rowOfSlack.has(variable));
  for (let pass = 0; pass < PASSES && columns.length > 0; pass++) {
    for (const slack of slacks) scaleRow(slack, rowOfSlack.get(slack)!, false);
    columns.forEach(scaleColumn);
  }
  for (const slack of slacks) scaleRow(slack, rowOfSlack.get(slack)!, true);
}
