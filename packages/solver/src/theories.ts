import type { Plugin } from '@dpllt/core';
import { bvPlugin } from '@dpllt/theory-bv';
import { nonlinearPlugin } from '@dpllt/theory-nonlinear';
import { linkInstantiation } from '@dpllt/theory-quantifiers/general';
import { stringsPlugin } from '@dpllt/theory-strings';
import { datatypesPlugin } from '@dpllt/theory-datatypes';

linkInstantiation();

/** The built-in theories that a solver takes up when a problem first uses them. Scripts know them all. */
export const ON_DEMAND: readonly Plugin[] = [bvPlugin, datatypesPlugin, stringsPlugin, nonlinearPlugin];
