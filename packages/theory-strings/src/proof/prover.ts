import type { Justification } from '@dpllt/core';

export const stringsJustification: Justification = {};
