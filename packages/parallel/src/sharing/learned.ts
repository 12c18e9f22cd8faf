import { IntStack, type Literal, type SatSolver, grown, negate, variableOf } from '@dpllt/sat';

/** Every thread takes in what all others send, so the glue of a shared clause is at most this much over their number. */
const GLUE_FOR_ALL = 24;
const LEAST_GLUE_LIMIT = 3;
const SIZE_PER_GLUE = 12;

/** Clauses one after another, each as its size, its glue and its literals. */
export type Clauses = Int32Array;

/** `visit` gets each clause in an array that it may change, but not keep. */
export function forEachClause(clauses: Clauses, visit: (literals: Literal[], glue: number) => void): void {
  const literals: Literal[] = [];
  for (let at = 0; at < clauses.length; at += 2 + clauses[at]) {
    literals.length = 0;
    for (let i = 0; i < clauses[at]; i++) literals.push(clauses[at + 2 + i]);
    visit(literals, clauses[at + 1]);
  }
}

export class ClauseWriter {
  private readonly words = new IntStack();

  add(literals: ArrayLike<Literal>, size: number, glue: number): void {
    this.words.push(size);
    this.words.push(glue);
    for (let i = 0; i < size; i++) this.words.push(literals[i]);
  }

  /** The clauses since the last call. */
  take(): Clauses {
    const clauses = this.words.items.slice(0, this.words.size);
    this.words.size = 0;
    return clauses;
  }
}

/** Clauses for other threads. If their literals are a `Lexicon`'s codes, its new entries come with them. */
export interface Packet {
  readonly entries: readonly (readonly [id: number, label: string, args: readonly number[]])[];
  readonly clauses: Clauses;
}

/** Listens to a search, for the clauses to pass on and for the variables to split on. */
export class Learned {
  /** Those that are worth another thread's time. */
  readonly clauses = new ClauseWriter();
  private readonly maxGlue: number;
  /** By variable: its share of each clause so far. */
  private weights = new Float64Array(0);

  /** A search that has no other `threads` beside it keeps no clauses. */
  constructor(
    private readonly sat: SatSolver,
    threads = 1,
  ) {
    this.maxGlue = threads > 1 ? Math.max(LEAST_GLUE_LIMIT, GLUE_FOR_ALL / threads) : -1;
    sat.onLearn = (clause, glue) => this.note(clause, glue);
  }

  close(): void {
    this.sat.onLearn = undefined;
  }

  /** After `unsat` under assumptions: keeps the clause that rules those out. */
  noteRefutation(): void {
    const clause = this.sat.failedAssumptions().map(negate);
    this.clauses.add(clause, clause.length, 1);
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
    if (glue <= this.maxGlue && size <= SIZE_PER_GLUE * this.maxGlue) this.clauses.add(items, size, glue);
  }
}
