export { decideQuantified, quantifierPlugin } from './plugin.js';
