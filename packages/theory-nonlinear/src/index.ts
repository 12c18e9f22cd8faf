export { nonlinearPlugin } from './plugin.js';
export { nonlinearTheories } from './theories.js';
