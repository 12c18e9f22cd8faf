import type { Host, Literal } from '@dpllt/core';
import { Explainer } from './explainer.js';
import { Thresholds } from './thresholds.js';
import { type Cause, type Propagator, type Side, Trail } from './trail.js';

/** How propagation ended. It is `creeping` if it was given up, as when x < y and y < x push each other up for ever. */
export type Outcome = 'quiet' | 'conflict' | 'creeping';

/** One round of propagation may make this many entries, and this many more for each variable. */
const MAX_ENTRIES = { fixed: 4000, perVariable: 20 };

/** A propagator that came when the trail had this size, and so has not seen the states before. */
interface Latecomer {
  readonly propagator: Propagator;
  size: number;
}

/** Runs the propagators on the trail, and passes bounds to and from the SAT core as literals. */
export class Network {
  readonly trail = new Trail();
  readonly thresholds = new Thresholds(this.trail);
  readonly explainer = new Explainer(this.trail, this.thresholds);
  /** While it is set, what follows is about to be undone, so the SAT core must not hear of it. */
  isOnTrial = false;

  private readonly sideWatchers: (Propagator[] | undefined)[] = [];
  private readonly literalWatchers: (Propagator[] | undefined)[] = [];
  private readonly cheap = new Queue();
  private readonly costly = new Queue();
  /** In ascending order of size. */
  private readonly latecomers: Latecomer[] = [];
  /** The watchers have been told of the entries before this one. */
  private head = 0;
  private hasImplied = false;

  constructor(readonly host: Host) {}

  watch(side: Side, propagator: Propagator): void {
    listOf(this.sideWatchers, side).push(propagator);
  }

  watchLiteral(literal: Literal, propagator: Propagator): void {
    listOf(this.literalWatchers, literal).push(propagator);
  }

  wake(propagator: Propagator): void {
    if (!propagator.isQueued) (propagator.isCostly ? this.costly : this.cheap).push(propagator);
  }

  /** Runs a new propagator now, and again in each earlier state that the search goes back to. */
  introduce(propagator: Propagator): void {
    this.wake(propagator);
    if (!this.trail.isAtLevelZero) this.latecomers.push({ propagator, size: this.trail.size });
  }

  /** Ties a literal to a bound, either of which may hold already. */
  addThreshold(side: Side, rank: number, literal: Literal): void {
    const { trail, thresholds } = this;
    for (const clause of thresholds.add(side, rank, literal)) this.host.addDefinition(clause);
    const opposite = thresholds.opposite(side, rank);
    const isOpen = trail.least[side] < rank && trail.least[side ^ 1] < opposite;
    if (isOpen && !trail.isTrue(literal) && !trail.isTrue(literal ^ 1)) return;
    const agree = (way: Side, wayRank: number, wayLiteral: Literal): boolean =>
      trail.isTrue(wayLiteral)
        ? trail.tighten(way, Math.floor(wayRank), undefined)
        : trail.least[way] < wayRank || this.imply(wayLiteral, thresholds, way, wayRank);
    const propagate = (): boolean => agree(side, rank, literal) && agree(side ^ 1, opposite, literal ^ 1);
    this.introduce({ isQueued: false, isCostly: false, propagate });
  }

  /** Takes in a literal from the SAT core. Returns false on a conflict. */
  hear(literal: Literal): boolean {
    if (!this.trail.isTrue(literal)) this.trail.assign(literal, undefined);
    return this.applyMeanings(literal);
  }

  /** Hands a literal to the SAT core. Returns false on a conflict. The cause finds `detail` and `bound` on the trail. */
  imply(literal: Literal, cause: Cause, detail = 0, bound = 0): boolean {
    if (this.trail.isTrue(literal)) return true;
    if (!this.trail.assign(literal, cause, detail, bound)) return false;
    if (this.isOnTrial) return this.host.truthOf(literal) !== false;
    this.host.propagate(literal);
    this.hasImplied = true;
    return true;
  }

  /** If it has implied literals, it leaves the costly propagators for the next call. */
  propagate(): Outcome {
    const { trail, cheap, costly } = this;
    const limit = trail.size + MAX_ENTRIES.fixed + MAX_ENTRIES.perVariable * trail.variableCount;
    this.hasImplied = false;
    while (this.notify()) {
      if (trail.size > limit) {
        cheap.clear();
        return 'creeping';
      }
      const propagator = cheap.pop() ?? (this.hasImplied ? undefined : costly.pop());
      if (!propagator) return 'quiet';
      if (!propagator.propagate()) break;
    }
    return 'conflict';
  }

  backtrack(size: number): void {
    const { trail, latecomers, explainer } = this;
    trail.backtrack(size);
    this.head = Math.min(this.head, size);
    this.cheap.clear();
    this.costly.clear();
    if (explainer.root && size < explainer.root.size) explainer.root = undefined;
    for (let i = latecomers.length - 1; i >= 0 && latecomers[i].size > size; i--) {
      this.wake(latecomers[i].propagator);
      latecomers[i].size = size;
    }
    if (trail.isAtLevelZero) latecomers.length = 0;
  }

  private applyMeanings(literal: Literal): boolean {
    const meanings = this.thresholds.meaningsOf(literal);
    for (let i = 0; i < meanings.length; i += 2) {
      if (!this.trail.tighten(meanings[i], meanings[i + 1], undefined)) return false;
    }
    return true;
  }

  /** Wakes the watchers of the new entries, and implies the strongest literal of each bound: clauses give the weaker. */
  private notify(): boolean {
    const { trail, thresholds } = this;
    for (; this.head < trail.size; this.head++) {
      const side = trail.subjects[this.head];
      if (side < 0) {
        this.wakeAll(this.literalWatchers, trail.literalAt(this.head));
        continue;
      }
      if (trail.latest[side] !== this.head) continue;
      this.wakeAll(this.sideWatchers, side);
      const index = trail.causes[this.head] ? thresholds.countUpTo(side, trail.least[side]) - 1 : -1;
      if (index < 0) continue;
      if (!this.imply(thresholds.literalsOf(side)[index], thresholds, side, thresholds.ranksOf(side)[index]))
        return false;
    }
    return true;
  }

  private wakeAll(lists: readonly (Propagator[] | undefined)[], index: number): void {
    const watchers = index >= 0 && index < lists.length ? lists[index] : undefined;
    if (watchers) for (let i = 0; i < watchers.length; i++) this.wake(watchers[i]);
  }
}

class Queue {
  private readonly items: Propagator[] = [];
  private head = 0;
  private tail = 0;

  push(propagator: Propagator): void {
    propagator.isQueued = true;
    this.items[this.tail++] = propagator;
  }

  pop(): Propagator | undefined {
    if (this.head === this.tail) return undefined;
    const propagator = this.items[this.head++];
    if (this.head === this.tail) this.head = this.tail = 0;
    propagator.isQueued = false;
    return propagator;
  }

  clear(): void {
    while (this.pop());
  }
}

function listOf(lists: (Propagator[] | undefined)[], index: number): Propagator[] {
  while (lists.length <= index) lists.push(undefined);
  return (lists[index] ??= []);
}
