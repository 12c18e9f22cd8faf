import type { Budget, Limits, Task } from '@dpllt/core';

/** Runs tasks inside a theory's call. One that a pause interrupts goes on when the repeated call asks the same again. */
export class Errand<Subject, Result> {
  private paused: { subject: Subject; budget: Budget; task: Task<Result> } | undefined = undefined;

  constructor(private readonly isSame: (a: Subject, b: Subject) => boolean = Object.is) {}

  run(subject: Subject, budget: Budget, begin: () => Task<Result>): Result {
    const { paused } = this;
    const task = paused?.budget === budget && this.isSame(paused.subject, subject) ? paused.task : begin();
    for (;;) {
      this.paused = undefined;
      const step = task.next();
      if (step.done) return step.value;
      this.paused = { subject, budget, task };
      budget.poll();
    }
  }
}

export const OUT_OF_EFFORT = 'a subproblem was too hard';

/** Limits for a check within another. A unit of effort is some tens of microseconds, but does not depend on the clock. */
export function withEffort(effort: number, budget: Budget): Limits {
  let spent = 0;
  const shouldAbort = (): string | undefined => {
    budget.enforce();
    return ++spent > effort ? OUT_OF_EFFORT : undefined;
  };
  return { ...budget.nested(), shouldAbort };
}

/** Polls once for each unit of effort, since polls are what the limits count. */
export function charge(budget: Budget, effort: number): void {
  for (let spent = 0; spent < effort; spent++) budget.enforce();
}
