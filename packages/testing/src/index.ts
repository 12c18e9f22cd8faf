export {
  type AtomSource,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  testConformance,
} from './conformance.js';
export type { Oracle } from './trial.js';
