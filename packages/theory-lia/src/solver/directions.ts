import { type Budget, Rational, type Task, offerPause } from '@dpllt/core';
import { LinearSum, type Simplex, type Variables } from '@dpllt/theory-arith';
import { ConjunctionSolver, type Shape, type Verdict } from './conjunction/decide.js';
import type { Basis } from './lattice/basis.js';
import { Affine } from './linear/affine.js';
import { Space } from './linear/constraint.js';
import { Diophantine, type Rewritten } from './linear/diophantine.js';
import { Vertex } from './vertex.js';

/** Sums of Ints with integer coefficients. Splits on them retrace a refutation by the conjunction solver. */
export interface Directions {
  /** Those whose bounds it rounds once the equalities are put in. Of a useful split, one side fails at once. */
  readonly rounded: readonly LinearSum[];
  /** The coordinates of its reduced bases, the thinnest first. */
  readonly thin: readonly LinearSum[];
}

/** Notes each sum that comes to have a common factor, or that may have lost its reals. */
class WatchedEquations extends Diophantine {
  readonly roundable: Affine[] = [];

  constructor(private readonly vertex: Vertex) {
    super(vertex.space, vertex.budget);
  }

  override rewrite(original: Affine): Rewritten {
    const rewritten = super.rewrite(original);
    const content = rewritten.sum.content();
    const isNew = !content.equals(Rational.ONE) || this.vertex.space.realOf(original) !== undefined;
    if (isNew && !content.isZero()) this.roundable.push(rewritten.sum.times(content.inverse()));
    return rewritten;
  }
}

/** Notes each basis, and passes on as if its part had a solution. */
class Surveyor extends ConjunctionSolver {
  readonly bases: Basis[] = [];

  constructor(private readonly vertex: Vertex) {
    super(vertex.space, { left: 0, branches: 0 }, vertex.budget);
  }

  protected override *search({ basis }: Shape): Task<Verdict> {
    this.bases.push(basis);
    yield* offerPause(this.vertex.budget);
    return basis.pointAt(new Map());
  }
}

/** For a simplex in a checked state, whose bounds have no integer solution. */
export function* splitDirections(simplex: Simplex, variables: Variables, budget: Budget): Task<Directions> {
  const vertex = new Vertex(simplex, variables, budget);
  const equations = new WatchedEquations(vertex);
  const surveyor = new Surveyor(vertex);
  const constraints = vertex.bounded().map((variable) => vertex.constraintOf(variable));
  yield* surveyor.decide(constraints, vertex.point(), equations);
  const overTerms = (sums: readonly Affine[]): LinearSum[] =>
    sums
      .map((sum) => equations.expand(sum))
      .filter((sum) => sum.terms.size > 0 && vertex.space.realOf(sum) === undefined)
      .map(({ terms }) =>
        [...terms].reduce((sum, [leaf, rate]) => sum.addLeaf(variables.termOf(leaf)!, rate), new LinearSum()),
      );
  const thin = surveyor.bases.flatMap((basis) => coordinatesOf(basis, budget));
  return { rounded: overTerms(equations.roundable), thin: overTerms(thin) };
}

/** Inverts the basis: its integer coordinates as sums of its variables, the last first. */
function coordinatesOf(basis: Basis, budget: Budget): Affine[] {
  const { constraints, variables, vectors, realCount } = basis;
  const count = vectors.length;
  // Coordinate j is numbered j, and variable i is count + i. Equations are solved for reals, so the coordinates pose as such.
  const equations = new Diophantine(new Space((key) => key >= count), budget);
  const integers = [...vectors.keys()].slice(realCount);
  for (const i of integers) {
    const equation = new Affine([[count + i, Rational.MINUS_ONE]]);
    for (const j of integers) equation.addTerm(j, Rational.of(vectors[j][constraints.length + i]));
    equations.add(equation, []);
  }
  return integers
    .filter((j) => !basis.isIdle(j))
    .reverse()
    .map((j) => equations.rewrite(new Affine([[j, Rational.ONE]])).sum)
    .map(({ terms }) => new Affine([...terms].map(([key, rate]) => [variables[key - count], rate])));
}
