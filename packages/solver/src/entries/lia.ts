export { type LinearConstraint, type Relation } from '@dpllt/theory-arith';
export { type MixedIntegerResult, branchAndBound, smallSolutionBound } from '@dpllt/theory-lia';
