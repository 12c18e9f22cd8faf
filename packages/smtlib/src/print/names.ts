import { quoteSymbol } from '@dpllt/core';

export function quoteString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** The symbols in a text, without their bars, among its other words. */
export function wordsOf(text: string): string[] {
  return [...text.matchAll(/\|([^|]*)\||[^\s()|]+/g)].map(([word, quoted]) => quoted ?? word);
}

/** Hands out symbols that differ from each other and read back, keeping the wanted name where it can. */
export class UniqueNames {
  /** For each name in use, the last suffix that was tried on it. */
  private readonly taken = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    for (const name of reserved) this.reserve(name);
  }

  reserve(name: string): void {
    if (!this.taken.has(name)) this.taken.set(name, 0);
  }

  take(wanted: string): string {
    // A bar would end the symbol, and a last backslash would keep it open.
    const stem = wanted.replace(/\||\\$/g, '_');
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
