// What is kept in Redis. A job's id is a digest of what it asks, so whoever asks again finds the same job, or its result.
import type { Cube } from '../cubes/tree.js';
import type { Settings, Verdict } from '../messages.js';

/** A job's data. Many jobs are about one text, so that is stored apart. */
export interface Order {
  /** The digest that names the text's record. */
  readonly record: string;
  readonly theories: readonly string[];
  readonly settings: Settings;
  /** Without a cube, the text is a script to run. */
  readonly cube?: Cube;
}

export interface Result {
  /** The replies to a script, or the verdict on a cube. */
  readonly output?: string;
  readonly verdict?: Verdict;
  readonly seconds: number;
  readonly worker: string;
}

/** How long Redis keeps a result, and a text that nobody has come back for. */
export const KEEP_SECONDS = { result: 24 * 3600, record: 7 * 24 * 3600 };

/** A hash, with the field `text`, and a field for each job that is still wanted. A worker drops any other. */
export function recordKey(record: string): string {
  return `dpllt:record:${record}`;
}

/** The atoms that the job's first worker has proposed, as JSON. They outlast the job, as its parts' results do. */
export function atomsKey(jobId: string): string {
  return `dpllt:atoms:${jobId}`;
}

export function digest(...parts: unknown[]): string {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
