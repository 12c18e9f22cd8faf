import type { Trail } from '../domains/trail.js';

/** A way to search. */
export interface Method {
  /** Whether the relaxation bounds each node and chooses the branches. If not, the SAT core decides. */
  readonly isRelaxed: boolean;
  /** The first decisions: a guess that the objective is near its lower bound, part of the best model, or extreme values. */
  readonly opening?: 'hope' | 'neighbourhood' | 'extremes';
  /** The length of its turns, compared with the others: at first, and the limits within which success moves it. */
  readonly weights: readonly [least: number, first: number, most: number];
}

const OPTIMISING: readonly Method[] = [
  { isRelaxed: true, weights: [1, 1, 5] },
  { isRelaxed: true, opening: 'neighbourhood', weights: [0.3, 1, 4] },
  { isRelaxed: false, weights: [0.3, 1, 6] },
  { isRelaxed: true, opening: 'hope', weights: [0.3, 1.5, 3] },
  { isRelaxed: false, opening: 'hope', weights: [0.1, 0.3, 3] },
];
const SATISFYING: readonly Method[] = [
  { isRelaxed: false, weights: [1, 1, 1] },
  { isRelaxed: false, opening: 'extremes', weights: [0.15, 0.6, 0.6] },
  { isRelaxed: true, weights: [0.03, 0.25, 2] },
];

/** How much longer the turns of each round are than those of the one before. */
const GROWTH = 1.3;
/** How much longer the turns that find models are, if those are favoured. */
const FAVOUR = 8;

/** Whose turn it is. Turns are measured in work, so that a run can be repeated. */
export class Schedule {
  favoursModels = false;
  round = 0;
  private readonly methods: readonly Method[];
  private readonly weights: number[];
  /** By method: the work that it has been granted and has not used. One solve of the relaxation can overdraw that. */
  private readonly credits: number[];
  private turn = 0;
  private end: number;

  constructor(
    private readonly trail: Trail,
    isOptimising: boolean,
    private readonly length: number,
  ) {
    this.methods = isOptimising ? OPTIMISING : SATISFYING;
    this.weights = this.methods.map(({ weights }) => weights[1]);
    this.credits = this.methods.map(() => 0);
    this.end = trail.work + length * this.weights[0];
  }

  get method(): Method {
    return this.methods[this.turn];
  }

  get isOver(): boolean {
    return this.trail.work >= this.end;
  }

  private get favour(): number {
    const { isRelaxed, opening } = this.method;
    return this.favoursModels && (opening === 'neighbourhood' || !(isRelaxed || opening)) ? FAVOUR : 1;
  }

  /** Starts the next turn. `priceOf` says how much work a method has to save up first; it may be infinite. */
  pass(hasSucceeded: boolean, priceOf: (method: Method) => number): void {
    const { weights, credits, trail } = this;
    const [least, , most] = this.method.weights;
    weights[this.turn] = hasSucceeded
      ? Math.min(most, 2 * weights[this.turn])
      : Math.max(least, weights[this.turn] / 2);
    // The first method has no debts, since its first solve and its cuts serve the others too.
    credits[this.turn] = Math.max(this.end - trail.work, this.method === OPTIMISING[0] ? 0 : -Infinity);
    for (let price = Infinity; credits[this.turn] <= price;) {
      this.turn = (this.turn + 1) % this.methods.length;
      if (this.turn === 0) this.round++;
      price = priceOf(this.method);
      if (price < Infinity) credits[this.turn] += this.length * GROWTH ** this.round * weights[this.turn] * this.favour;
    }
    this.end = trail.work + credits[this.turn];
  }
}
