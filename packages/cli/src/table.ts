import type { BatchResult } from '@dpllt/parallel/batch';
import { withoutPasswords } from './system.js';

export type FileResult = { readonly file: string } & BatchResult;

const STATUSES = ['sat', 'unsat', 'unknown', 'error'] as const;

/** Such as "3 sat, 1 unknown". */
export function tally(results: readonly BatchResult[]): string {
  const counts = STATUSES.map((status) => [results.filter((result) => result.status === status).length, status]);
  return counts.flatMap(([count, status]) => (count ? `${count} ${status}` : [])).join(', ');
}

export function printTable(results: readonly FileResult[], seconds: number): string {
  const rows = results.map(({ file, status, answers, seconds, error, reason }) => {
    const notes = [answers.length > 1 ? `the last of ${answers.length} checks` : undefined, reason, error];
    return [withoutPasswords(file), status, seconds?.toFixed(2) ?? '', notes.filter(Boolean).join('; ')];
  });
  const width = rows.reduce((widest, [file]) => Math.max(widest, file.length), 'file'.length);
  const lines = [['file', 'answer', 'seconds', ''], ...rows].map(([file, status, time, note]) =>
    `${file.padEnd(width)}  ${status.padEnd(7)}  ${time.padStart(7)}  ${withoutPasswords(note)}`.trimEnd(),
  );
  const files = `${results.length} file${results.length === 1 ? '' : 's'}`;
  return `${lines.join('\n')}\n${files} in ${seconds.toFixed(1)} s: ${tally(results)}\n`;
}

export function printJson(results: readonly FileResult[]): string {
  const hide = (key: string, value: unknown): unknown =>
    typeof value === 'string' && key !== 'output' ? withoutPasswords(value) : value;
  return `${JSON.stringify(results, hide, 2)}\n`;
}
