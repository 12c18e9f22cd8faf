import { type Budget, type Task, resuming } from '@dpllt/core';

/** Pauses a task here if its slice of time is over. It polls just once, so the task gets on however short the slices are. */
export function offerPause(budget: Budget): Task<void> {
  let polls = 0;
  return resuming(budget, () => {
    if (polls++ === 0) budget.poll();
  });
}
