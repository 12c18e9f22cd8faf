import { work } from '@dpllt/parallel/work';
import { createSession } from './strategy.js';
import { ON_DEMAND } from './theories.js';

work((theories, settings) => {
  const session = createSession<number>(settings);
  for (const plugin of ON_DEMAND) if (theories.includes(plugin.name)) session.use(plugin);
  return session;
});
