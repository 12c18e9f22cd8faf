import type { Limits, Task } from '@dpllt/core';
import type { AsyncOptions, Statistics } from './types.js';

/** Short enough for an abort to feel immediate, and long enough for the pauses to cost nothing. */
const SLICE_MS = 12;
const PROGRESS_INTERVAL_MS = 100;

/** The limits of a run that `drive` pauses. */
export function asyncLimits(timeoutMs: number | undefined, signal: AbortSignal | undefined): Limits {
  return { timeoutMs, sliceMs: SLICE_MS, shouldAbort: () => (signal?.aborted ? 'aborted' : undefined) };
}

/** A function to call at every pause, which reports progress about ten times a second. */
export function progressReporter(onProgress: AsyncOptions['onProgress'], statistics: () => Statistics): () => void {
  const startedAt = performance.now();
  let reportedAt = startedAt;
  return () => {
    const now = performance.now();
    if (now < reportedAt + PROGRESS_INTERVAL_MS) return;
    reportedAt = now;
    onProgress?.({ elapsedMs: now - startedAt, statistics: statistics() });
  };
}

/** Runs a task to its end, letting the event loop turn between its slices. `onPause` is called after each turn. */
export async function drive<T>(task: Task<T>, onPause: () => void): Promise<T> {
  try {
    for (;;) {
      // A task may yield early, and each of its parts times its own slice: so half a slice is reason enough to pause.
      const pauseAt = performance.now() + SLICE_MS / 2;
      do {
        const step = task.next();
        if (step.done) return step.value;
      } while (performance.now() < pauseAt);
      await nextTurn();
      onPause();
    }
  } finally {
    task.return(undefined as T);
  }
}

/** Browsers delay `setTimeout` by 4 ms, and by a second in a hidden tab; a message arrives at once. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
