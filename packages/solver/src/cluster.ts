import type { Plugin, Task } from '@dpllt/core';
import { asyncLimits, checkOptions, drive } from '@dpllt/api';
import type { BatchResult } from '@dpllt/parallel/batch';
import { type ConnectionOptions, type CubeProgress, Office, checkerAt, runOnQueue } from '@dpllt/parallel/cluster';
import { createInterpreter } from './script.js';
import { ON_DEMAND } from './theories.js';

const OPTIONS = ['theories', 'timeoutMs', 'seed', 'signal'];

export interface ClusterOptions {
  /** Plugins that the scripts use. Only their names travel: each worker must have been started with them. */
  readonly theories?: readonly Plugin[];
  /** The time for each check, after which its answer is `unknown`. */
  readonly timeoutMs?: number;
  readonly seed?: number;
  /** Withdraws the jobs that are left. Their answer is `unknown`. */
  readonly signal?: AbortSignal;
}

/** A connection to a queue, through which its workers run scripts. */
export class Cluster {
  /** Rejects with a `QueueError` if the queue cannot be used. */
  static async connect(url: string, options: ConnectionOptions = {}): Promise<Cluster> {
    checkOptions('connect', options, ['onWarning']);
    return new Cluster(await Office.open(url, options));
  }

  private constructor(
    /** @internal */
    private readonly office: Office,
  ) {}

  /** Runs each script on one of the workers. The results are in the order of the scripts. */
  async runBatch(
    scripts: readonly string[],
    options: ClusterOptions & { readonly onResult?: (result: BatchResult, position: number) => void } = {},
  ): Promise<BatchResult[]> {
    if (!Array.isArray(scripts) || scripts.some((script) => typeof script !== 'string')) {
      throw new TypeError('runBatch takes the texts of scripts, as a list of strings');
    }
    checkOptions('runBatch', options, [...OPTIONS, 'onResult']);
    const { theories = [], timeoutMs, seed, signal, onResult } = options;
    return runOnQueue(this.office, {
      scripts,
      theories: theories.map(({ name }) => name),
      settings: { timeoutMs, seed },
      shouldAbort: asyncLimits(undefined, signal).shouldAbort!,
      onResult,
    });
  }

  /** Runs a script here and returns its replies, as `runScriptAsync` does, but the workers solve each check, as cubes. */
  async runScript(
    text: string,
    options: ClusterOptions & { readonly onProgress?: (progress: CubeProgress) => void } = {},
  ): Promise<string> {
    if (typeof text !== 'string') throw new TypeError('runScript takes the text of a script, as a string');
    checkOptions('runScript', options, [...OPTIONS, 'onProgress']);
    const { theories, timeoutMs, seed, signal, onProgress } = options;
    let replies = '';
    let awaited: Promise<unknown> | undefined;
    const script = createInterpreter(
      {
        write: (reply) => (replies += reply),
        limits: () => asyncLimits(timeoutMs, signal),
        library: () => ON_DEMAND,
        check: checkerAt(this.office, { waitFor: (promise) => (awaited = promise), onProgress }),
      },
      { theories, seed },
    );
    const task = script.feed(text);
    function* untilAwaiting(): Task<boolean> {
      for (awaited = undefined; !awaited; yield) if (task.next().done) return false;
      return true;
    }
    while (await drive(untilAwaiting(), () => undefined)) await awaited;
    script.end();
    return replies;
  }

  /** Calls in progress end with `unknown`. */
  close(): Promise<void> {
    return this.office.close();
  }
}
