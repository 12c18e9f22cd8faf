export {
  type Numeric,
  PluginError,
  Rational,
  SortError,
  type TraceEvent,
  Unsupported,
  describeEvent,
} from '@dpllt/core';
export {
  type Func,
  type Member,
  type SortOf,
  array,
  arraySort,
  bool,
  declareFunction,
  declareSort,
  filledArray,
  fromOperator,
  fromSort,
  int,
  real,
} from '@dpllt/api/declare';
export { IncompleteError } from '@dpllt/api/enumerate';
export {
  type ArrayExpr,
  Bool,
  type BoolLike,
  type Expr,
  Int,
  type NumberLike,
  type Operand,
  Real,
  type Table,
  type ValueOf,
} from '@dpllt/api/expr';
export type { Model } from '@dpllt/api/model';
export {
  and,
  atLeast,
  atMost,
  distinct,
  exactly,
  exists,
  forall,
  implies,
  ite,
  not,
  or,
  substitute,
  sum,
} from '@dpllt/api/operators';
export { Solver } from '@dpllt/api/solver';
export type {
  AsyncOptions,
  CheckOptions,
  CheckResult,
  Objective,
  OptimizeOptions,
  OptimizeResult,
  Progress,
  SearchOptions,
  SolverOptions,
} from '@dpllt/api/types';
export { ScriptError } from '@dpllt/smtlib';
export { eliminateQuantifiers } from '@dpllt/theory-quantifiers/api';
export { type RunScriptOptions, type ScriptAnswer, runScript, runScriptAsync } from '../run-script.js';
