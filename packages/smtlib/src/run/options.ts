import type { OptionValue } from '@dpllt/core';

export const DEFAULT_OPTIONS = {
  'print-success': false,
  'global-declarations': false,
  'produce-models': true,
  'produce-assignments': false,
  'produce-assertions': false,
  'produce-unsat-cores': false,
  'produce-unsat-assumptions': false,
  'minimal-unsat-cores': false,
  'random-seed': 0,
  /** Milliseconds for each check, and for each other command that computes; 0 is no limit. */
  timeout: 0,
  /** Polls of the budget for each check; 0 is no limit. */
  'reproducible-resource-limit': 0,
  'regular-output-channel': 'stdout',
  'diagnostic-output-channel': 'stderr',
  incremental: true,
  'produce-proofs': false,
  verbosity: 0,
};

/** What `set-option` sets, by name without the colon. A plugin's option is here once it has been set. */
export type ScriptOptions = typeof DEFAULT_OPTIONS & Record<string, OptionValue>;

/** An extension's option. Its value is a word as it is written, less any quotes. */
export interface WordOption {
  readonly first: string;
  /** What it takes, for the error. */
  readonly expected: string;
  accepts(word: string): boolean;
}

const SYNONYMS = new Map([
  ['interactive-mode', 'produce-assertions'],
  ['global-decls', 'global-declarations'],
  ['smt.core.minimize', 'minimal-unsat-cores'],
  ['sat.core.minimize', 'minimal-unsat-cores'],
  ['smt.random_seed', 'random-seed'],
  ['sat.random_seed', 'random-seed'],
]);

export function optionNamed(keyword: string): string {
  return SYNONYMS.get(keyword.slice(1)) ?? keyword.slice(1);
}
