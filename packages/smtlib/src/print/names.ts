import { quoteSymbol } from '@dpllt/core';

export function quoteString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Hands out symbols that differ from each other and read back, keeping the wanted name where it can. */
export class UniqueNames {
  /** For each name in use, the last suffix that was tried on it. */
  private readonly taken = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    for (const name of reserved) this.taken.set(name, 0);
  }

  take(wanted: string): string {
    const stem = wanted.replaceAll('|', '_');
    let name = stem;
    while (this.taken.has(name)) {
      const suffix = this.taken.get(stem)! + 1;
      this.taken.set(stem, suffix);
      name = `${stem}!${suffix}`;
    }
    this.taken.set(name, 0);
    return quoteSymbol(name);
  }
}
