import type { Cnf } from '@dpllt/sat';
import type { PackedModel } from './models.js';

/** What a worker is to solve. */
export type Problem = { readonly cnf: Cnf } | ScriptProblem;

export interface ScriptProblem {
  readonly script: string;
  /** The names of the plugins that it needs. */
  readonly theories: readonly string[];
  /** The positions of the assertions that can appear in the core. */
  readonly tracked: readonly number[];
}

/** The one message that a worker gets. Workers are numbered from 1. */
export interface Job {
  readonly problem: Problem;
  readonly seed: number;
  readonly number: number;
}

/** A worker's answer to a script. The core lists positions of assertions. */
export type ScriptReply =
  | { readonly status: 'sat'; readonly model: PackedModel }
  | { readonly status: 'unsat'; readonly core: readonly number[] };
