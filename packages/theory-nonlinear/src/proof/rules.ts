import type { Signature } from '@dpllt/checker';

export const nonlinearRules: Signature = { name: 'nonlinear' };
