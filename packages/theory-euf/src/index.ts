export { eufPlugin } from './theory.js';
