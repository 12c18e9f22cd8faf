export type { Law } from '@dpllt/core';
export {
  type AtomSource,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  checkConformance,
} from '@dpllt/testing/conformance';
export type { Oracle } from '@dpllt/testing/trial';
