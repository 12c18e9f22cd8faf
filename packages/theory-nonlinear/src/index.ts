export { nonlinearPlugin } from './plugin.js';
export { nonlinearTheories } from './solver/theory.js';
