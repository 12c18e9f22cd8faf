export { datatypesPlugin } from './plugin.js';
