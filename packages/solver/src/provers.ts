export { proofExtension } from '@dpllt/proof/extension';
export type { ProofSettings } from '@dpllt/proof/refute';
