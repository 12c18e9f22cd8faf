export { stringsPlugin } from './plugin.js';
