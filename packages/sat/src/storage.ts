/** A longer copy of a typed array, padded with zeros. */
export function grown<T extends Int8Array | Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(array);
  return copy;
}

/** A stack of 32-bit integers: `items[0..size)`. A push may replace `items`. */
export class IntStack {
  items = new Int32Array(16);
  size = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = grown(this.items, 2 * this.size);
    this.items[this.size++] = item;
  }

  pop(): number {
    return this.items[--this.size];
  }

  toArray(): number[] {
    return copyRange(this.items, 0, this.size);
  }
}

export function copyRange(items: Int32Array, start: number, end: number): number[] {
  const copy: number[] = [];
  for (let i = start; i < end; i++) copy.push(items[i]);
  return copy;
}
