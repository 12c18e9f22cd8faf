import { Operator, type Sort } from '@dpllt/core';

/** The user's symbols and sorts at one time, newest first. It never changes, so a model can keep it at no cost. */
export type Declarations = { readonly meaning: Operator | Sort; readonly older: Declarations } | undefined;

/** What the user's names mean to one solver: its declarations, indexed by name. */
export class Names {
  readonly symbols = new Map<string, Operator>();
  readonly sorts = new Map<string, Sort>();

  constructor(public declarations?: Declarations) {
    for (let each = declarations; each; each = each.older) this.index(each.meaning);
  }

  /** The name must be free. */
  declare(meaning: Operator | Sort): void {
    this.declarations = { meaning, older: this.declarations };
    this.index(meaning);
  }

  backtrack(earlier: Declarations): void {
    for (; this.declarations !== earlier; this.declarations = this.declarations!.older) {
      const { meaning } = this.declarations!;
      (meaning instanceof Operator ? this.symbols : this.sorts).delete(meaning.name);
    }
  }

  private index(meaning: Operator | Sort): void {
    if (meaning instanceof Operator) this.symbols.set(meaning.name, meaning);
    else this.sorts.set(meaning.name, meaning);
  }
}
