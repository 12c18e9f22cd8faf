import type { Goal } from '@dpllt/optimize/criterion';
import { optimize } from '@dpllt/optimize/optimize';
import { Incumbent, SharedSeries } from '../incumbent.js';
import type { Replica } from '../replica.js';
import type { Line } from './line.js';

/** A worker's side of an optimisation. It only tells of models and bounds: the caller sees when they meet. */
export async function pursue(replica: Replica, goals: readonly Goal[], variant: number, line: Line): Promise<void> {
  const incumbent = new Incumbent(goals);
  const series = new SharedSeries(replica.assertAll().session, line.limits, incumbent);
  const task = optimize(series, goals, {
    assumptions: [],
    variant,
    onModel: (model) => incumbent.noteModel(model),
    onStanding: (standing) => incumbent.noteStanding(standing),
  });
  const { status } = await line.run(task, () => {
    const latest = line.take().findLast(({ kind }) => kind === 'model');
    if (latest) incumbent.receive(latest, replica);
    incumbent.news(replica).forEach(line.send);
  });
  incumbent.news(replica, true).forEach(line.send);
  if (status === 'unsat') line.send({ kind: 'verdict', node: 0, verdict: { status } });
}
