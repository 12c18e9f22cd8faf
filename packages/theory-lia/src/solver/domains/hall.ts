import type { Literal } from '@dpllt/core';
import type { Network } from './network.js';
import type { Cause, Premises } from './trail.js';
import type { View } from './view.js';

/**
 * Raises the lower bounds of views that must all differ. If k of them lie within k values, those form a *Hall interval*,
 * which any other must skip. In order of their upper bounds, each takes the first free value that it can; a run of taken
 * values that ends at the upper bound in hand is such an interval. Returns false on a conflict.
 */
export function skipHallIntervals({ trail }: Network, views: View[], guard: Literal): boolean {
  const mosts = sortByMost(views);
  /** The runs of taken values, and the Hall intervals, each in ascending order. */
  const [starts, ends]: number[][] = [[], []];
  const intervals: HallInterval[] = [];
  trail.work += 8 * views.length;
  for (let i = 0; i < views.length; i++) {
    const view = views[i];
    let { least } = view;
    for (const interval of intervals) {
      if (least < interval.start || least > interval.end) continue;
      if (!view.raise(interval.end + 1, new HallInterval(views, guard, interval.start, interval.end, view)))
        return false;
      least = view.least;
    }
    if (least === -Infinity || mosts[i] === Infinity) continue;
    let run = ends.length;
    while (run > 0 && ends[run - 1] >= least - 1) run--;
    if (run < ends.length && starts[run] <= least) {
      ends[run]++;
    } else {
      starts.splice(run, 0, least);
      ends.splice(run, 0, least);
    }
    if (run + 1 < ends.length && starts[run + 1] === ends[run] + 1) {
      ends.splice(run, 1);
      starts.splice(run + 1, 1);
    }
    if (ends[run] !== mosts[i]) continue;
    while (intervals.length > 0 && intervals[intervals.length - 1].start >= starts[run]) intervals.pop();
    intervals.push(new HallInterval(views, guard, starts[run], ends[run], view));
  }
  return true;
}

/** By insertion, since the order changes little between calls. Returns the upper bounds as they are now. */
function sortByMost(views: View[]): number[] {
  const mosts: number[] = [];
  for (let i = 0; i < views.length; i++) {
    const view = views[i];
    const { most } = view;
    let at = i;
    for (; at > 0 && mosts[at - 1] > most; at--) {
      views[at] = views[at - 1];
      mosts[at] = mosts[at - 1];
    }
    views[at] = view;
    mosts[at] = most;
  }
  return mosts;
}

class HallInterval implements Cause {
  constructor(
    private readonly views: readonly View[],
    private readonly guard: Literal,
    readonly start: number,
    readonly end: number,
    private readonly skipper: View,
  ) {}

  explain(premises: Premises, entry: number): void {
    const { start, end, skipper } = this;
    premises.literal(this.guard);
    skipper.cite(premises, start);
    let missing = end - start + 1;
    for (const view of this.views) {
      if (view === skipper || view.leastAt(entry) < start || view.mirror.leastAt(entry) < -end) continue;
      view.cite(premises, start);
      view.mirror.cite(premises, -end);
      if (--missing === 0) break;
    }
  }
}
