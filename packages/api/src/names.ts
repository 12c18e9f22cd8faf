import { type Operator, Sort } from '@dpllt/core';
import type { Declaration } from './head.js';

/** A user's symbol, and the operator that stands for it in terms. */
export interface Declared {
  readonly declaration: Declaration;
  readonly operator: Operator;
}

/** The user's symbols and sorts at one time, newest first. It never changes, so a model can keep it at no cost. */
export type Declarations = { readonly meaning: Declared | Sort; readonly older: Declarations } | undefined;

/** What the user's names mean to one solver: its declarations, indexed. */
export class Names {
  readonly symbols = new Map<Declaration['identity'], Declared>();
  readonly sorts = new Map<string, Sort>();

  constructor(public declarations?: Declarations) {
    for (let each = declarations; each; each = each.older) this.index(each.meaning);
  }

  /** The name must be free. */
  declare(meaning: Declared | Sort): void {
    this.declarations = { meaning, older: this.declarations };
    this.index(meaning);
  }

  symbolsSince(earlier: Declarations): Declared[] {
    const symbols: Declared[] = [];
    for (let each = this.declarations; each !== earlier; each = each!.older) {
      if (!(each!.meaning instanceof Sort)) symbols.push(each!.meaning);
    }
    return symbols;
  }

  backtrack(earlier: Declarations): void {
    for (; this.declarations !== earlier; this.declarations = this.declarations!.older) {
      const { meaning } = this.declarations!;
      if (meaning instanceof Sort) this.sorts.delete(meaning.name);
      else this.symbols.delete(meaning.declaration.identity);
    }
  }

  private index(meaning: Declared | Sort): void {
    if (meaning instanceof Sort) this.sorts.set(meaning.name, meaning);
    else this.symbols.set(meaning.declaration.identity, meaning);
  }
}
