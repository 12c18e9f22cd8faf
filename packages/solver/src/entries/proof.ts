export type { Certification, CertifyOptions } from '@dpllt/api/types';
export { certify } from '@dpllt/proof/certify';
