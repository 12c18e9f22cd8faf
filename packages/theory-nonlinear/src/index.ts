export { nonlinearPlugin } from './plugin.js';
