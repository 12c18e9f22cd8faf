import type { Cause, Premises, Side, Trail } from './trail.js';

/** factor · side + offset, with a positive factor: how a propagator sees a term such as 3 - 2x. */
export class View {
  /** Its negation. */
  readonly mirror: View;

  constructor(
    private readonly trail: Trail,
    readonly side: Side,
    readonly factor: number,
    readonly offset: number,
    mirror?: View,
  ) {
    this.mirror = mirror ?? new View(trail, side ^ 1, factor, -offset, this);
  }

  get least(): number {
    return this.at(this.trail.least[this.side]);
  }

  get most(): number {
    return this.at(this.trail.most(this.side));
  }

  /** Its value when its side has this one. */
  at(value: number): number {
    return this.factor * value + this.offset;
  }

  leastAt(size: number): number {
    return this.at(this.trail.leastAt(this.side, size));
  }

  raise(least: number, cause: Cause): boolean {
    const bound = (least - this.offset) / this.factor;
    return this.trail.tighten(this.side, this.isReal ? Math.floor(bound) : Math.ceil(bound), cause);
  }

  /** The weakest bound of the view that gives this bound of its side. */
  needFor(sideLeast: number): number {
    return this.isReal ? this.at(sideLeast) : this.at(sideLeast - 1) + 1;
  }

  cite(premises: Premises, least: number): void {
    premises.bound(this.side, Math.ceil((least - this.offset) / this.factor));
  }

  private get isReal(): boolean {
    return this.trail.isReal[this.side >> 1];
  }
}
