export type { Certification, CertifyOptions } from '@dpllt/api/types';
export { certify } from '../provers.js';
