import { type BatchResult, resultOf } from '../batch.js';
import type { Settings } from '../messages.js';
import type { Desk, Office } from './desk.js';

export interface Batch {
  readonly scripts: readonly (string | (() => Promise<string | undefined>))[];
  /** The names of the plugins that are not built in. */
  readonly theories: readonly string[];
  readonly settings: Settings;
  shouldAbort(): string | undefined;
  onResult?(result: BatchResult, position: number): void;
}

/** Runs each script as one job. One that is a function is read when its turn comes, and left out if that gives nothing. */
export async function runOnQueue(office: Office, batch: Batch): Promise<BatchResult[]> {
  const { scripts, theories, settings } = batch;
  const results: BatchResult[] = [];
  const work = async (desk: Desk): Promise<string> => {
    // Scripts with the same text are one job.
    const positionsByJob = new Map<string, number[]>();
    for (const [position, script] of scripts.entries()) {
      const text = typeof script === 'string' ? script : await script();
      if (text === undefined) continue;
      const id = await desk.submit({ record: await desk.store(text, [theories, settings]), theories, settings });
      positionsByJob.set(id, [...(positionsByJob.get(id) ?? []), position]);
    }
    while (desk.openCount > 0) {
      for (const { id, result, fault } of await desk.news()) {
        const facts = result ? { seconds: result.seconds, worker: result.worker } : { reason: fault };
        for (const position of positionsByJob.get(id)!) {
          results[position] = resultOf(result?.output ?? '', facts);
          batch.onResult?.(results[position], position);
        }
      }
    }
    return 'it was left out';
  };
  const reason = await office.atDesk(work, batch.shouldAbort, (why) => why);
  return scripts.map((_, position) => results[position] ?? resultOf('', { reason }));
}
