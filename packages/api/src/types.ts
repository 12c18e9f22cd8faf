import type { Limits, Plugin, Task, TraceEvent } from '@dpllt/core';
import type { Bool, Expr, ValueOf } from './expr.js';
import type { Model } from './model.js';

export interface SolverOptions {
  /** Theory plugins, besides the built-in ones and those that expressions carry. */
  readonly theories?: readonly Plugin[];
  /** Varies the search. The same seed gives the same run. */
  readonly seed?: number;
  /** Check every call to a theory against the contract, and throw a `PluginError` at the first fault. It is slow. */
  readonly debug?: boolean;
  /** Called at each step of the search; `describeEvent` puts an event into words. */
  readonly trace?: (event: TraceEvent) => void;
}

export interface SearchOptions {
  /** Formulas that hold for this call only. */
  readonly assumptions?: readonly Bool[];
  /** After this many milliseconds the answer is unknown, for the reason 'timeout'. */
  readonly timeoutMs?: number;
}

export interface CheckOptions extends SearchOptions {
  /** Shrink the core until nothing can be left out of it. That takes about one more check for each member. */
  readonly minimalCore?: boolean;
  /** Pass `certify` from 'dpllt/proof' to get a certificate with unsat. */
  readonly certify?: Certify;
}

export interface CertifyOptions extends Pick<SolverOptions, 'theories' | 'seed'> {
  /** The time for each check-sat. */
  readonly timeoutMs?: number;
}

export interface Certification {
  /** Undefined if no check-sat was refuted. */
  readonly certificate: string | undefined;
  /** The check-sat commands that it does not cover, counted from 1, each with the reason. */
  readonly omitted: ReadonlyMap<number, string>;
}

export interface Certify {
  (script: string, options?: CertifyOptions): Certification;
  /** @internal */
  certifying(script: string, options: CertifyOptions, limits: Limits): Task<Certification>;
}

export interface AsyncOptions<P extends Progress = Progress> {
  /** Once it is aborted the answer is unknown, for the reason 'aborted'. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: P) => void;
}

export interface Progress {
  readonly elapsedMs: number;
  readonly statistics: Statistics;
}

/** Counters over the solver's life, such as `conflicts` and `decisions`. The theories in use add their own. */
export type Statistics = Readonly<Record<string, number>>;

export type Sat = {
  readonly status: 'sat';
  readonly model: Model;
};

/** The unnamed assertions, those named in `core`, and the `failedAssumptions` cannot all hold. */
export type Unsat = {
  readonly status: 'unsat';
  readonly core: string[];
  readonly failedAssumptions: Bool[];
  /** Whether `minimalCore` was asked for, and there was time to finish it. */
  readonly isMinimal: boolean;
  /** With `certify`: a certificate for `toSmtLib({ assumptions })`, or else why there is none. */
  readonly certificate?: string;
  readonly whyUncertified?: string;
};

export type Unknown = {
  readonly status: 'unknown';
  readonly reason: string;
};

export type CheckResult = Sat | Unsat | Unknown;

/** An expression that has this value in every model. The assumptions in `because` are enough to force it. */
export type Consequence<E extends Expr = Expr> = {
  readonly expr: E;
  readonly value: ValueOf<E>;
  readonly because: Bool[];
};

export type ConsequencesResult<E extends Expr = Expr> = (Sat & { readonly forced: Consequence<E>[] }) | Unsat | Unknown;
