const PAGE_BITS = 6;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/**
 * A map that is copied in a sixty-fourth of its size. A map and its forks number their keys together, and keep the
 * entries in pages, which they share until one of them writes.
 */
export class ForkableMap<Key, Entry> {
  /** By page: whether no fork has it. */
  private isOwn: boolean[] = [];

  constructor(
    private readonly numbers = new Map<Key, number>(),
    private readonly pages: (Entry | undefined)[][] = [],
  ) {}

  get(key: Key): Entry | undefined {
    const number = this.numbers.get(key);
    return number === undefined ? undefined : this.pages[number >> PAGE_BITS]?.[number & PAGE_MASK];
  }

  set(key: Key, entry: Entry | undefined): void {
    const { numbers, pages } = this;
    let number = numbers.get(key);
    if (number === undefined) numbers.set(key, (number = numbers.size));
    const page = number >> PAGE_BITS;
    if (!this.isOwn[page]) pages[page] = pages[page]?.slice() ?? [];
    this.isOwn[page] = true;
    pages[page][number & PAGE_MASK] = entry;
  }

  /** In the order in which their keys first came. */
  values(): Entry[] {
    return this.pages.flat().filter((entry) => entry !== undefined) as Entry[];
  }

  fork(): ForkableMap<Key, Entry> {
    this.isOwn = [];
    return new ForkableMap(this.numbers, this.pages.slice());
  }
}
