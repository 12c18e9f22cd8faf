import { IntStack, grown } from '@dpllt/core';

/** A set of variables that one reader has yet to look at. */
export class ChangeLog {
  private readonly variables = new IntStack();
  private isListed = new Uint8Array(16);

  note(variable: number): void {
    if (variable >= this.isListed.length) this.isListed = grown(this.isListed, 2 * variable);
    if (this.isListed[variable] === 1) return;
    this.isListed[variable] = 1;
    this.variables.push(variable);
  }

  /** Empties the log. */
  take(): number[] {
    const taken = this.variables.toArray();
    this.variables.size = 0;
    for (const variable of taken) this.isListed[variable] = 0;
    return taken;
  }
}
