import { type IntStack, type Literal, type SatSolver, grown, variableOf } from '@dpllt/sat';

/** A clause is worth another search's time if it is this short, or has little glue and is not long. */
const SHORT = 8;
const GOOD = { glue: 4, size: 40 };

export interface Clause {
  readonly literals: readonly Literal[];
  readonly glue: number;
}

/** Clauses for other threads. If their literals are a `Lexicon`'s codes, its new entries come with them. */
export interface Packet {
  readonly entries: readonly (readonly [id: number, label: string, args: readonly number[]])[];
  readonly clauses: readonly Clause[];
}

/** Listens to a search, for the clauses to pass on and for the variables to split on. */
export class Learned {
  private clauses: Clause[] = [];
  /** By variable: its share of each clause so far. */
  private weights = new Float64Array(0);

  constructor(
    private readonly sat: SatSolver,
    private readonly keepsClauses = true,
  ) {
    sat.onLearn = (clause, glue) => this.note(clause, glue);
  }

  close(): void {
    this.sat.onLearn = undefined;
  }

  /** After `unsat` under assumptions: keeps the clause that rules those out. */
  noteRefutation(): void {
    this.clauses.push({ literals: this.sat.failedAssumptions().map((literal) => literal ^ 1), glue: 1 });
  }

  /** The good clauses since the last call. */
  take(): Clause[] {
    return this.clauses.splice(0);
  }

  /** The open variables that the conflicts have been about, the weightiest first. */
  ranking(): number[] {
    const { weights, sat } = this;
    const variables = [...weights.keys()].filter((variable) => weights[variable] > 0 && !sat.isFixed(variable));
    return variables.sort((a, b) => weights[b] - weights[a]);
  }

  forgetWeights(): void {
    this.weights.fill(0);
  }

  private note(clause: IntStack, glue: number): void {
    const { items, size } = clause;
    if (this.weights.length < this.sat.variableCount) this.weights = grown(this.weights, this.sat.variableCount);
    for (let i = 0; i < size; i++) this.weights[variableOf(items[i])] += 1 / size;
    const isGood = size <= SHORT || (glue <= GOOD.glue && size <= GOOD.size);
    if (isGood && this.keepsClauses) this.clauses.push({ literals: clause.toArray(), glue });
  }
}
