import type { Plugin } from '@dpllt/core';
import { type ConformanceOptions, type ConformanceReport, testConformance } from '@dpllt/testing';
import { createSession, solveAfresh } from '../strategy.js';

export type { Law } from '@dpllt/core';
export {
  type AtomSource,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  type Oracle,
} from '@dpllt/testing';

/** Plays random sequences of calls on a plugin's theory, and throws a `ConformanceError` if it breaks a law. */
export function checkConformance(plugin: Plugin, options: ConformanceOptions): ConformanceReport {
  return testConformance(plugin, options, {
    createSession: (observer) => createSession({ theories: [plugin], debug: true, observer }),
    solveAfresh: (formulas) => solveAfresh(formulas, [plugin]),
  });
}
