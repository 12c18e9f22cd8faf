// Lets Node import TypeScript, through ts-node.
import { register } from 'node:module';

// `npm run typecheck` checks the types; to do so again here would take seconds.
process.env.TS_NODE_TRANSPILE_ONLY = 'true';
register('ts-node/esm', import.meta.url);
