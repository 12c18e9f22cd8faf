export type { Law } from '@dpllt/core';
export {
  type AtomSource,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  checkConformance,
} from '../testing/conformance.js';
export type { Oracle } from '../testing/trial.js';
