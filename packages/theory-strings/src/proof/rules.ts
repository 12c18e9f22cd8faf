import type { Signature } from '@dpllt/checker';

export const stringsRules: Signature = { name: 'strings' };
