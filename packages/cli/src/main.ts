// The entry that shares the library's chunks, as it must when a plugin imports the library.
import { ON_DEMAND } from '@dpllt/solver/theories';
import { run } from './run.js';

run(() => ON_DEMAND);
