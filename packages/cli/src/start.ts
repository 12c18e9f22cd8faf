// The entry that starts soonest: it reads a theory's code only when a script needs it.
import { lazyLibrary } from '@dpllt/solver/lazy';
import { run } from './run.js';

run(lazyLibrary());
