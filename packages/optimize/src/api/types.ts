import type { Numeric, Rational } from '@dpllt/core';
import type { Bool, CheckOptions, Expr, Model, Progress, SearchOptions, Unknown, Unsat, ValueOf } from '@dpllt/api';
import type { Int, Real } from '@dpllt/theory-arith/api';
import type { Standing } from '../progress.js';

export type { Standing };

/** What can be optimised: a number, or an expression of another sort that gives the number by which it is ordered. */
export type Measure = Int | Real | (Expr & { toObjective(): Int | Real });

export interface SoftOptions {
  /** What it costs to violate the constraint: 1 by default. A negative weight rewards a violation. */
  readonly weight?: Numeric;
  /** Each group is an objective of its own. */
  readonly group?: string;
}

export interface OptimizeOptions extends Omit<CheckOptions, 'certify'> {
  /** Called with the first model, and with each better one. */
  readonly onModel?: (model: Model, standing: Standing) => void;
  /** Stop once the value is proven to be within this part of the optimum: 0.01 is one per cent. */
  readonly gap?: Numeric;
  /** Where to start: a model of a similar problem, or formulas such as `x.eq(3)`. What does not fit is ignored. */
  readonly hint?: Model | readonly Bool[];
}

export interface OptimizeProgress extends Progress {
  /** There is none until the first model is found. */
  readonly standing?: Standing;
}

/** `timeoutMs` is for the whole front. */
export type ParetoOptions = SearchOptions;

/** A number to push down or up, or a group of soft constraints whose penalty is to be least. */
export type Objective<M extends Measure = Int | Real> =
  { readonly minimize: M } | { readonly maximize: M } | { readonly soft: string };

/** What each of a list of objectives is worth in a model. */
export type ValuesOf<Objectives extends readonly Objective<Measure>[]> = {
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
  | (Unknown & (Stopped<V> | { readonly [K in keyof Stopped<V>]?: undefined }));

/** The best model of a search that ended early. */
export type Stopped<V> = Best<V> & {
  /** The first objective that is not proven optimal: its position, or the name of a soft group that is not listed. */
  readonly objective?: number | string;
  /** No model is better than this in that objective. */
  readonly bound?: Rational;
};

/** A result for each of a list of objectives. */
export type ResultsOf<Objectives extends readonly Objective<Measure>[]> = {
  -readonly [K in keyof Objectives]: OptimizeResult<ValuesOf<Objectives>[K]>;
};
