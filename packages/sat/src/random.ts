/** Marsaglia's xorshift generator: the same seed gives the same search everywhere. */
export class Random {
  private readonly word = new Int32Array(1);

  constructor(seed: number) {
    this.word[0] = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  /** A number in [0, 1). */
  fraction(): number {
    let word = this.word[0];
    word ^= word << 13;
    word ^= word >>> 17;
    word ^= word << 5;
    this.word[0] = word;
    return (word >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }
}
