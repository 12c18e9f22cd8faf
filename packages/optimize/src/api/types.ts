// The main entry exports every type in this file.
import type { Numeric, Rational } from '@dpllt/core';
import type { CheckOptions, Expr, Model, Unknown, Unsat, ValueOf } from '@dpllt/api';
import type { Int, Real } from '@dpllt/theory-arith/api';

/** What can be optimised: a number, or an expression of another sort that gives the number by which it is ordered. */
export type Measure = Int | Real | (Expr & { toObjective(): Int | Real });

export interface SoftOptions {
  /** What it costs to violate the constraint: a positive number, 1 by default. */
  readonly weight?: Numeric;
  /** Each group is an objective of its own. */
  readonly group?: string;
}

export interface OptimizeOptions extends Omit<CheckOptions, 'certify'> {
  /** Called with the first model, and with each better one. */
  readonly onModel?: (model: Model) => void;
}

/** A number to push down or up, or a group of soft constraints whose penalty is to be least. */
export type Objective = { readonly minimize: Measure } | { readonly maximize: Measure } | { readonly soft: string };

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
