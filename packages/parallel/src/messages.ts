// What threads tell each other. All of it is plain data, and problems and models are SMT-LIB text.
import type { Cnf } from '@dpllt/sat';
import type { Cube } from './cubes/tree.js';
import type { PackedModel } from './models.js';
import type { Packet } from './sharing/learned.js';

/** Declarations and assertions, as `printScript` writes them. */
export interface Problem {
  readonly script: string;
  /** The names of the plugins that it needs. */
  readonly theories: readonly string[];
  /** The order in which to make its terms, for a solver that will trade clauses. */
  readonly order?: Int32Array;
}

export type Verdict =
  /** A model that is more than tables cannot travel. One of clauses is a list of DIMACS literals. */
  | { readonly status: 'sat'; readonly model?: PackedModel | number[] }
  /** The core lists positions of tracked assertions. */
  | { readonly status: 'unsat'; readonly core?: readonly number[] }
  | { readonly status: 'unknown'; readonly reason: string };

/** How one check is bounded, and a script run. */
export interface Settings {
  readonly timeoutMs?: number;
  readonly maxSteps?: number;
  readonly seed?: number;
  /** Print the model after each `sat`. */
  readonly models?: boolean;
  /** Start with `:produce-unsat-cores` true. */
  readonly cores?: boolean;
}

/** Its terms are the arguments of the problem's last assertions, which only carry them. */
export type PackedGoal =
  { readonly kind: 'minimize' | 'maximize' } | { readonly kind: 'soft'; readonly weights: readonly string[] };

export type Assignment =
  /** Search along with others, on the cubes that the mail names. */
  | { readonly kind: 'search'; readonly problem: Problem }
  | { readonly kind: 'clauses'; readonly cnf: Cnf }
  /** Refute a problem, and say which of the tracked assertions that takes. */
  | { readonly kind: 'core'; readonly problem: Problem; readonly tracked: readonly number[] }
  | { readonly kind: 'optimize'; readonly problem: Problem; readonly goals: readonly PackedGoal[] }
  /** The last two come from a queue, and are done alone. */
  | { readonly kind: 'cube'; readonly problem: Problem; readonly cube: Cube }
  | { readonly kind: 'script'; readonly problem: Problem };

export type Job = Assignment & {
  readonly settings: Settings;
  /** The worker's place in its team, from 1; 0 if it has none. */
  readonly number: number;
  /** The size of that team, counting the caller. */
  readonly threads: number;
  /** The URLs of modules that export plugins. */
  readonly modules: readonly string[];
};

export type Mail =
  | { readonly kind: 'learned'; readonly from: number; readonly packet: Packet }
  /** Turn to this cube. Mail about it bears its number, which for the whole problem is 0. */
  | { readonly kind: 'cube'; readonly node: number; readonly cube: Cube }
  | { readonly kind: 'atoms'; readonly node: number; readonly atoms: readonly string[] }
  | { readonly kind: 'verdict'; readonly node: number; readonly verdict: Verdict }
  /** A better model with its costs, and for each goal a cost that no model undercuts. */
  | { readonly kind: 'model'; readonly model: PackedModel; readonly costs: readonly string[] }
  | { readonly kind: 'floors'; readonly floors: readonly (string | undefined)[] }
  | { readonly kind: 'output'; readonly output: string }
  /** The last mail of a job that has failed. */
  | { readonly kind: 'failure'; readonly reason: string };

/** A worker's jobs are numbered, since mail about one may still be on its way when the next starts. */
export interface Envelope {
  readonly serial: number;
  /** From the caller, 'end' asks to stop; from the worker, it says that it has. */
  readonly content: { readonly job: Job } | Mail | 'end';
}
