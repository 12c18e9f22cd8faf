import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DPLLT } from './solvers.js';
import { table } from './table.js';

/** Solves a file with --proof and checks the result, within one time limit. Undefined unless the file is unsat. */
function isCertified(file: string, proof: string, timeoutSeconds: number): boolean | undefined {
  const [node, ...dpllt] = DPLLT.command;
  const options = { encoding: 'utf8', timeout: 1000 * timeoutSeconds, killSignal: 'SIGKILL' } as const;
  const start = performance.now();
  const solved = spawnSync(node, [...dpllt, `--deadline=${0.9 * timeoutSeconds}`, '--proof', proof, file], options);
  const isUnsat =
    /^(unsat|s UNSATISFIABLE)$/m.test(solved.stdout) || /:status\s+unsat/.test(readFileSync(file, 'utf8'));
  if (!isUnsat) return undefined;
  const middle = performance.now();
  const checked = spawnSync(node, [...dpllt, 'check', file, proof], options);
  const end = performance.now();
  const times = [middle - start, end - middle].map((time) => `${(time / 1000).toFixed(2)} s`).join(' + ');
  const outcome = solved.stderr.trim() || checked.stdout.trim().replaceAll('\n', '; ');
  console.error(`${times}, ${Math.ceil(statSync(proof).size / 1000)} KB, ${file}: ${outcome}`);
  return checked.status === 0 && end - start <= options.timeout;
}

/** How many of the unsat files below each folder get a certificate that is accepted with nothing trusted. */
export function benchCertificates(folders: readonly string[], timeoutSeconds: number, outFolder: string): string {
  mkdirSync(outFolder, { recursive: true });
  const suites = folders.map((folder) => ({
    name: basename(folder),
    outcomes: readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(smt2|cnf)$/.test(name))
      .sort()
      .flatMap((name) => isCertified(join(folder, name), join(outFolder, 'certificate'), timeoutSeconds) ?? []),
  }));
  if (suites.length > 1) suites.push({ name: 'all', outcomes: suites.flatMap(({ outcomes }) => outcomes) });
  const rows = suites.map(({ name, outcomes }) => {
    const certified = outcomes.filter(Boolean).length;
    return [
      name,
      outcomes.length,
      certified,
      outcomes.length ? `${Math.floor((100 * certified) / outcomes.length)}%` : '',
    ];
  });
  return table([['suite', 'unsat files', `solved and checked within ${timeoutSeconds} s`, 'share'], ...rows]);
}
