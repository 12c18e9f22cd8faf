import type { Justification } from '@dpllt/core';

export const nonlinearJustification: Justification = {};
