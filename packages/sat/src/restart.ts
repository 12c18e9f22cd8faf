import type { State } from './state.js';

const FAST_WINDOW = 32;
const SLOW_WINDOW = 8192;
/** Restart when the recent glue exceeds the usual glue by this factor (Biere and Fröhlich, 2015). */
const MARGIN = 1.1;
const MIN_INTERVAL = 2;
/** The conflicts of the first stretch of `alternating`, and the unit of Luby's sequence in its stable stretches. */
const FIRST_STRETCH = 1000;
const STABLE_INTERVAL = 512;

/** The term of 1, 1, 2, 1, 1, 2, 4, ... at `index`, from 1 (Luby, Sinclair and Zuckerman, 1993). */
export function luby(index: number): number {
  for (;;) {
    const power = 2 ** (31 - Math.clz32(index));
    if (index === 2 * power - 1) return power;
    index -= power - 1;
  }
}

/** Says when to restart. */
export class RestartSchedule {
  /** Whether restarts follow a fixed sequence just now, and not the moving averages. */
  stable: boolean;
  private fastGlue = 0;
  private slowGlue = 0;
  private samples = 0;
  private conflictsSinceRestart = 0;
  private sequenceIndex = 1;
  private interval = 0;
  private stretches = 0;
  private stretchEnd = FIRST_STRETCH;

  constructor(private readonly state: State) {
    this.stable = state.options.restarts === 'luby' || state.options.restarts === 'geometric';
    this.rewind();
  }

  /** Begins the sequence of intervals again. */
  rewind(): void {
    this.sequenceIndex = 1;
    this.nextInterval();
  }

  noteConflict(glue: number): void {
    this.conflictsSinceRestart++;
    this.samples++;
    this.fastGlue += (glue - this.fastGlue) / Math.min(this.samples, FAST_WINDOW);
    this.slowGlue += (glue - this.slowGlue) / Math.min(this.samples, SLOW_WINDOW);
  }

  get due(): boolean {
    if (this.stretchIsOver) return true;
    return this.conflictsSinceRestart >= this.interval && (this.stable || this.fastGlue > MARGIN * this.slowGlue);
  }

  noteRestart(): void {
    this.state.statistics.restarts++;
    this.sequenceIndex++;
    if (this.stretchIsOver) {
      this.stable = !this.stable;
      this.stretchEnd = this.samples + FIRST_STRETCH * (1 + (++this.stretches >> 1)) ** 2;
      this.sequenceIndex = 1;
    }
    this.nextInterval();
  }

  private get stretchIsOver(): boolean {
    return this.samples >= this.stretchEnd && this.state.options.restarts === 'alternating';
  }

  private nextInterval(): void {
    const { restarts, restartInterval, restartFactor } = this.state.options;
    this.conflictsSinceRestart = 0;
    if (!this.stable) this.interval = MIN_INTERVAL;
    else if (restarts === 'geometric') this.interval = restartInterval * restartFactor ** (this.sequenceIndex - 1);
    else this.interval = (restarts === 'luby' ? restartInterval : STABLE_INTERVAL) * luby(this.sequenceIndex);
  }
}
