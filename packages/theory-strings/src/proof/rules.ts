import type { Signature } from '@dpllt/checker';
import { stringSignature } from '../language/index.js';

export const stringsRules: Signature = stringSignature;
