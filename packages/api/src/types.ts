import type { Limits, Numeric, Plugin, Rational, Task, TraceEvent } from '@dpllt/core';
import type { Bool, Int, Real, ValueOf } from './expr.js';
import type { Model } from './model.js';

export interface SolverOptions {
  /** Theory plugins, besides the built-in ones. */
  readonly theories?: readonly Plugin[];
  /** Varies the search. The same seed gives the same run. */
  readonly seed?: number;
  /** Check every call to a theory against the contract, and throw a `PluginError` at the first fault. It is slow. */
  readonly debug?: boolean;
  /** Called at each step of the search; `describeEvent` puts an event into words. */
  readonly trace?: (event: TraceEvent) => void;
}

export interface SoftOptions {
  /** What it costs to violate the constraint: a positive number, 1 by default. */
  readonly weight?: Numeric;
  /** Each group is an objective of its own. */
  readonly group?: string;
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

export interface OptimizeOptions extends Omit<CheckOptions, 'certify'> {
  /** Called with the first model, and with each better one. */
  readonly onModel?: (model: Model) => void;
}

export interface AsyncOptions {
  /** Once it is aborted the answer is unknown, for the reason 'aborted'. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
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

/** A number to push down or up, or a group of soft constraints whose penalty is to be least. */
export type Objective =
  { readonly minimize: Int | Real } | { readonly maximize: Int | Real } | { readonly soft: string };

/** What each of a list of objectives is worth in a model. */
export type ValuesOf<Objectives extends readonly Objective[]> = {
  -readonly [K in keyof Objectives]: Objectives[K] extends { minimize: infer E } | { maximize: infer E }
    ? ValueOf<E>
    : Rational;
};

/** The best model that was found. `V` is what the objective is worth in it. */
export type Best<V> = {
  readonly model: Model;
  readonly value: V;
  /** The total weight of the soft constraints that the model violates. */
  readonly penalty: Rational;
};

/** For 'unbounded' and 'not-attained', `objective` is the position of the first objective that has no optimum. */
export type OptimizeResult<V> =
  | (Best<V> & { readonly status: 'optimal' })
  | (Best<V> & { readonly status: 'unbounded'; readonly objective: number })
  /** Models come as close to `bound` as one likes, but none reaches it. */
  | (Best<V> & { readonly status: 'not-attained'; readonly objective: number; readonly bound: Rational })
  | Unsat
  | (Unknown & (Best<V> | { readonly [K in keyof Best<V>]?: undefined }));
