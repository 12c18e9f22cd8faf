import type { Term } from '@dpllt/core';
import type { Name } from './names.js';

/** The names that open `let`s, forms and parameter lists bind, in order, each with the term that it meant before. */
export class BindingStack {
  readonly names: Name[] = [];
  private readonly hidden: (Term | undefined)[] = [];

  /** The name keeps its meaning until the caller sets `bound`. */
  push(name: Name): Name {
    this.names.push(name);
    this.hidden.push(name.bound);
    return name;
  }

  shrinkTo(height: number): void {
    while (this.names.length > height) this.names.pop()!.bound = this.hidden.pop();
  }
}
