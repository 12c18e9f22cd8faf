import type { Task } from '@dpllt/core';

/** A task that may call others of its kind to any depth: it yields the callee, and is resumed when that has ended. */
export type Recursion<T> = Generator<Recursion<void> | void, T, void>;

/** `yield* call(callee)` is `yield* callee`, but takes no room on the call stack. */
export function* call<T>(callee: Recursion<T>): Recursion<T> {
  let result!: T;
  yield (function* (): Recursion<void> {
    result = yield* callee;
  })();
  return result;
}

/** Runs a recursion on a stack of its own. */
export function* unwind<T>(root: Recursion<T>): Task<T> {
  const stack: Recursion<unknown>[] = [root];
  for (;;) {
    const step = stack.at(-1)!.next();
    if (!step.done && step.value) stack.push(step.value);
    else if (!step.done) yield;
    else if (stack.pop() === root) return step.value as T;
  }
}
