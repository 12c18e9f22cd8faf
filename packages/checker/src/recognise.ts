import { binarySteps, isBinaryDrat } from './binary-drat.js';
import { Rejection } from './verdict.js';

const CERTIFICATE = /^dpllt-certificate \d+\r?\n/;
const DRAT_LINE = /^(d )?(-?[1-9]\d* )*0\r?$/;

/**
 * Whether a file that starts with these bytes is empty or a proof: a certificate, or DRAT in either form. A few kilobytes
 * will do, and may end within a step. In doubt it says no, since the caller is about to overwrite the file.
 */
export function isProof(head: Uint8Array): boolean {
  if (head.length === 0) return true;
  if (isBinaryDrat(head)) {
    try {
      return [...binarySteps(head)][0] !== undefined;
    } catch (error) {
      if (error instanceof Rejection) return false;
      throw error;
    }
  }
  const text = new TextDecoder().decode(head);
  if (CERTIFICATE.test(text)) return true;
  const lines = text.split('\n');
  const unfinished = lines.pop()!;
  return lines.length > 0 && lines.every((line) => DRAT_LINE.test(line)) && /^d?[-\d \r]*$/.test(unfinished);
}
