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
} from '../api/declare.js';
export { IncompleteError } from '../api/enumerate.js';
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
} from '../api/expr.js';
export type { Model } from '../api/model.js';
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
} from '../api/operators.js';
export { Solver } from '../api/solver.js';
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
} from '../api/types.js';
export { ScriptError } from '@dpllt/smtlib';
export { eliminateQuantifiers } from '../quantifiers/expression.js';
export { type RunScriptOptions, type ScriptAnswer, runScript, runScriptAsync } from '../api/run-script.js';
