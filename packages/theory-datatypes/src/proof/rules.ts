import type { Signature } from '@dpllt/checker';

export const datatypesRules: Signature = { name: 'datatypes' };
