export {
  type Conflict,
  type FarkasTerm,
  IncrementalSimplex,
  type LinearConstraint,
  type LinearResult,
  type Relation,
  type SimplexCheckpoint,
  solveLinear,
} from '@dpllt/theory-arith';
export { type Bound, Dbm, type NumberKind, Octagon } from '@dpllt/theory-arith/domains';
