import type { Justification } from '@dpllt/core';

export const datatypesJustification: Justification = {};
