import { work } from '@dpllt/parallel/worker';
import { sessionMaker } from './replicas.js';
import { createInterpreter } from './script.js';
import { ON_DEMAND } from './theories.js';

work((theories) => ({
  createSession: sessionMaker(theories),
  createInterpreter: (host, seed) => createInterpreter({ ...host, library: () => ON_DEMAND }, { theories, seed }),
}));
