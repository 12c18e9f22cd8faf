export { certifying } from './certify.js';
export { refutingExtension } from './extension.js';
export type { Assembly, Refutation } from './refute.js';
