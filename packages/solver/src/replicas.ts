import type { Plugin } from '@dpllt/core';
import type { SessionMaker } from '@dpllt/parallel/replica';
import { createSession } from './strategy.js';
import { ON_DEMAND } from './theories.js';

/** Makes sessions for problems that other solvers have written down, with these plugins besides the built-in ones. */
export function sessionMaker(plugins: readonly Plugin[] = []): SessionMaker {
  return (theories, settings) => {
    const session = createSession<number>({ ...settings, theories: plugins });
    for (const plugin of ON_DEMAND) if (theories.includes(plugin.name)) session.use(plugin);
    return session;
  };
}
