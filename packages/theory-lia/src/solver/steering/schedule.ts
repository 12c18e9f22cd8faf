import type { Trail } from '../domains/trail.js';

/**
 * - `plain`: the SAT core's own decisions and phases.
 * - `guided`: its decisions, with the phases of the best model.
 * - `floor`: the same as `plain`, after a guess that the objective is near its lower bound.
 * - `relaxed`: branch and cut.
 */
export type Method = 'plain' | 'guided' | 'floor' | 'relaxed';

const OPTIMISING: readonly Method[] = ['relaxed', 'guided', 'relaxed', 'floor'];
const SATISFYING: readonly Method[] = ['plain', 'relaxed'];

/** How much longer each turn is than the one before. */
const GROWTH = 1.15;
/** The relaxation is doing well if this share of its solves prune something. It is judged on no fewer than so many. */
const GOOD_SHARE = 0.15;
const LEAST_SOLVES = 50;

/** Whose turn it is. Turns are measured in work, so that a run can be repeated. */
export class Schedule {
  private readonly methods: readonly Method[];
  private turn = 0;
  private end: number;
  /** How long the relaxation's turns are, compared with the others. */
  private favour: number;
  private readonly favours: { least: number; first: number; most: number };
  /** The work that the relaxation has been granted and has not used. One solve can overdraw it. */
  private credit = 0;
  private before = { solves: 0, fruitful: 0 };

  constructor(
    private readonly trail: Trail,
    isOptimising: boolean,
    private length: number,
  ) {
    this.methods = isOptimising ? OPTIMISING : SATISFYING;
    this.favours = isOptimising ? { least: 0.5, first: 4, most: 8 } : { least: 0.03, first: 0.25, most: 2 };
    this.favour = this.favours.first;
    this.end = trail.work + this.lengthOfTurn();
  }

  get method(): Method {
    return this.methods[this.turn % this.methods.length];
  }

  get isOver(): boolean {
    return this.trail.work >= this.end;
  }

  /** Starts the next turn. The counts are of all solves of the relaxation, and of those that pruned something. The
   * relaxation sits out until it has saved up `price`. */
  pass(solves: number, fruitful: number, price: number): void {
    const { before } = this;
    if (solves >= before.solves + LEAST_SOLVES) {
      const isGood = fruitful - before.fruitful > GOOD_SHARE * (solves - before.solves);
      this.favour = isGood
        ? Math.min(this.favours.most, 2 * this.favour)
        : Math.max(this.favours.least, this.favour / 2);
      this.before = { solves, fruitful };
    }
    if (this.method === 'relaxed') this.credit = this.end - this.trail.work;
    do {
      this.turn++;
      this.length *= GROWTH;
      if (this.method === 'relaxed') this.credit += this.lengthOfTurn();
    } while (this.method === 'relaxed' && this.credit <= price && this.methods.length > 1);
    this.end = this.trail.work + (this.method === 'relaxed' ? this.credit : this.lengthOfTurn());
  }

  private lengthOfTurn(): number {
    return this.length * (this.method === 'relaxed' ? this.favour : 1);
  }
}
