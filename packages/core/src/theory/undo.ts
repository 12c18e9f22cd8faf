/** A value that backtracking restores. */
export interface UndoableCell<T> {
  get(): T;
  set(value: T): void;
}

/** A list that backtracking shortens again. */
export interface UndoableList<T> extends Iterable<T> {
  readonly length: number;
  at(index: number): T | undefined;
  push(item: T): void;
}

/** A map whose changes backtracking takes back. */
export interface UndoableMap<K, V> extends Iterable<[K, V]> {
  readonly size: number;
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): void;
  delete(key: K): void;
}

/** A set whose changes backtracking takes back. */
export interface UndoableSet<T> extends Iterable<T> {
  readonly size: number;
  has(item: T): boolean;
  add(item: T): void;
  delete(item: T): void;
}

/**
 * A log of changes, and containers that write to it. Keep all that depends on the asserted literals in them, and a
 * theory's `checkpoint` and `backtrack` are the trail's. What `claim` and `register` learn belongs elsewhere, since
 * backtracking does not take atoms back.
 */
export class Trail {
  private readonly undos: (() => void)[] = [];

  checkpoint(): number {
    return this.undos.length;
  }

  backtrack(token: number): void {
    while (this.undos.length > token) this.undos.pop()!();
  }

  /** For state of your own: `undo` runs when the search goes back past this point. */
  onBacktrack(undo: () => void): void {
    this.undos.push(undo);
  }

  cell<T>(initial: T): UndoableCell<T> {
    let current = initial;
    return {
      get: () => current,
      set: (value) => {
        const previous = current;
        this.onBacktrack(() => (current = previous));
        current = value;
      },
    };
  }

  list<T>(): UndoableList<T> {
    const items: T[] = [];
    const undo = (): unknown => items.pop();
    return {
      get length() {
        return items.length;
      },
      at: (index) => items.at(index),
      push: (item) => {
        this.onBacktrack(undo);
        items.push(item);
      },
      [Symbol.iterator]: () => items.values(),
    };
  }

  map<K, V>(): UndoableMap<K, V> {
    const entries = new Map<K, V>();
    const remember = (key: K): void => {
      const previous = entries.get(key) as V;
      this.onBacktrack(entries.has(key) ? () => entries.set(key, previous) : () => entries.delete(key));
    };
    return {
      get size() {
        return entries.size;
      },
      get: (key) => entries.get(key),
      has: (key) => entries.has(key),
      set: (key, value) => {
        remember(key);
        entries.set(key, value);
      },
      delete: (key) => {
        remember(key);
        entries.delete(key);
      },
      [Symbol.iterator]: () => entries.entries(),
    };
  }

  set<T>(): UndoableSet<T> {
    const items = this.map<T, true>();
    return {
      get size() {
        return items.size;
      },
      has: items.has,
      add: (item) => items.set(item, true),
      delete: items.delete,
      *[Symbol.iterator]() {
        for (const [item] of items) yield item;
      },
    };
  }
}
