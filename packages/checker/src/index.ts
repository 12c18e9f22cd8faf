export { isBinaryDrat } from './binary-drat.js';
export { checkRefutations } from './check.js';
export { checkDrat } from './drat.js';
export { HEADER, type Signature, formulasOf, languageOf, nameOf, qualifiedNameOf } from './format.js';
export { isProof } from './recognise.js';
export { Rulebook } from './rulebook.js';
export type { Verdict } from './verdict.js';
export { Vocabulary } from './vocabulary.js';
