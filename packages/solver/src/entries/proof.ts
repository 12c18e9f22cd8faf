export type { Certification, CertifyOptions } from '../api/types.js';
export { certify } from '../proof/certify.js';
