import '../unbundled.js';

export { PluginError, Rational, SortError, Unsupported, describeEvent } from '@dpllt/core';
export type { Numeric, TraceEvent } from '@dpllt/core';
export { Bool, Expr, IncompleteError, Model, and, bool, implies, not, or, substitute } from '@dpllt/api';
export { declareFunction, fresh, fromOperator, fromSort } from '@dpllt/api';
export type { BoolLike, Func, Member, Operand, SortOf, Table, ValueOf } from '@dpllt/api';
export type { AsyncOptions, CheckOptions, Progress, SearchOptions, SolverOptions, Statistics } from '@dpllt/api';
export type { CheckResult, Consequence, ConsequencesResult, Sat, Unknown, Unsat } from '@dpllt/api';
export type {
  Best,
  Measure,
  Objective,
  OptimizeOptions,
  OptimizeProgress,
  OptimizeResult,
  ParetoOptions,
  ResultsOf,
  SoftOptions,
  Standing,
  Stopped,
  ValuesOf,
} from '@dpllt/optimize/api';
export { ScriptError } from '@dpllt/smtlib';
export { Algebraic, Int, type NumberLike, Real, distinct, int, ite, real, sum } from '@dpllt/theory-arith/api';
export { ArrayExpr, array, arraySort, filledArray } from '@dpllt/theory-arrays/api';
export { atLeast, atMost, exactly } from '@dpllt/theory-lia/api';
export { type QuantifierOptions, exists, forall, lambda, recursiveFunction } from '@dpllt/theory-quantifiers/api';
export { declareSort, eliminateQuantifiers, simplify } from '../api.js';
export { type RunScriptOptions, type ScriptAnswer, runScript, runScriptAsync } from '../run-script.js';
export { Solver } from '../solver.js';
