export { bvPlugin } from './plugin.js';
