import type { Plugin } from '@dpllt/core';
import { bvPlugin } from '@dpllt/theory-bv';

/** The built-in theories that a solver takes up when a problem first uses them. Scripts know them all. */
export const ON_DEMAND: readonly Plugin[] = [bvPlugin];
