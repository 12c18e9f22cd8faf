export { isBinaryDrat } from './binary-drat.js';
export { type CheckerOptions, checkCertificate } from './check.js';
export { checkDrat } from './drat.js';
export { BUILT_IN, DEFAULT, DIFF, HEADER, nameOf, qualifiedNameOf } from './format.js';
export { isProof } from './recognise.js';
export type { Verdict } from './verdict.js';
