import { type DratStep, binarySteps, isBinaryDrat } from './binary-drat.js';
import { type Verdict, demand, judge, linesOf, unexpected } from './verdict.js';

const UNCLOSED = 'the last clause has no closing 0';

/** Literals are twice a variable's number, plus 1 if it is negated. The first two are watched; a deleted clause is empty. */
type Clause = number[];

/** A set of clauses under unit propagation. What it has propagated stays, as if it had been added as unit clauses. */
class Formula {
  isRefuted = false;
  private readonly variables = new Map<number, number>();
  private readonly byContent = new Map<string, Clause[]>();
  private readonly watches: Clause[][] = [];
  private readonly isFalse: boolean[] = [];
  /** The false literals, in order. */
  private readonly trail: number[] = [];

  /** DIMACS literals as a clause without repeats. Variables are numbered as they come. */
  clauseOf(literals: readonly number[]): Clause {
    const { variables } = this;
    return [...new Set(literals)].map((literal) => {
      if (!variables.has(Math.abs(literal))) {
        variables.set(Math.abs(literal), variables.size);
        this.watches.push([], []);
        this.isFalse.push(false, false);
      }
      return 2 * variables.get(Math.abs(literal))! + (literal < 0 ? 1 : 0);
    });
  }

  add(clause: Clause): void {
    const { isFalse } = this;
    const key = keyOf(clause);
    if (!this.byContent.get(key)?.push(clause)) this.byContent.set(key, [clause]);
    clause.sort((a, b) => Number(isFalse[a]) - Number(isFalse[b]));
    if (clause.length === 0 || isFalse[clause[0]]) this.isRefuted = true;
    else if (clause.length === 1 || isFalse[clause[1]]) this.isRefuted ||= this.conflictsIfFalse([clause[0] ^ 1]);
    else for (const watch of clause.slice(0, 2)) this.watches[watch].push(clause);
  }

  delete(clause: Clause): void {
    const key = keyOf(clause);
    const copies = this.byContent.get(key);
    if (!copies) return;
    copies.pop()!.length = 0;
    if (copies.length === 0) this.byContent.delete(key);
  }

  /** Whether the clause follows by unit propagation, or else all its resolvents on its first literal do (RAT). */
  admits(clause: Clause): boolean {
    if (this.isRefuted || this.implies(clause)) return true;
    // A false pivot resolves with a unit, and gives the clause itself.
    if (clause.length === 0 || this.isFalse[clause[0]]) return false;
    const opposite = clause[0] ^ 1;
    for (const copies of this.byContent.values()) {
      const [other] = copies;
      if (!other.includes(opposite)) continue;
      if (!this.implies(clause.concat(other.filter((literal) => literal !== opposite)))) return false;
    }
    return true;
  }

  private implies(clause: Clause): boolean {
    const { trail } = this;
    const height = trail.length;
    const hasConflict = this.conflictsIfFalse(clause);
    while (trail.length > height) this.isFalse[trail.pop()!] = false;
    return hasConflict;
  }

  /** Makes the literals false, and propagates. */
  private conflictsIfFalse(literals: readonly number[]): boolean {
    const { trail } = this;
    let next = trail.length;
    if (!literals.every((literal) => this.falsify(literal))) return true;
    while (next < trail.length) if (!this.visitWatches(trail[next++])) return true;
    return false;
  }

  /** Returns false if the literal is true. */
  private falsify(literal: number): boolean {
    if (this.isFalse[literal ^ 1]) return false;
    if (!this.isFalse[literal]) this.trail.push(literal);
    return (this.isFalse[literal] = true);
  }

  /** Returns false at a conflict. */
  private visitWatches(falsified: number): boolean {
    const { isFalse, watches } = this;
    const watching = watches[falsified];
    for (let i = watching.length - 1; i >= 0; i--) {
      const clause = watching[i];
      if (clause.length > 0) {
        const other = clause[0] ^ clause[1] ^ falsified;
        if (isFalse[other ^ 1]) continue;
        let at = 2;
        while (at < clause.length && isFalse[clause[at]]) at++;
        if (at === clause.length) {
          if (this.falsify(other ^ 1)) continue;
          return false;
        }
        clause[0] = other;
        clause[1] = clause[at];
        clause[at] = falsified;
        watches[clause[1]].push(clause);
      }
      watching[i] = watching[watching.length - 1];
      watching.pop();
    }
    return true;
  }
}

function keyOf(clause: Clause): string {
  return Int32Array.from(clause).sort().join();
}

/**
 * Checks every step of a DRAT proof. Bytes may be text or binary DRAT, where a step counts as a line. `literals` are the
 * problem's clauses, each ended by 0.
 */
export function checkDrat(literals: Iterable<number>, proof: string | Uint8Array): Verdict {
  if (typeof proof !== 'string' && !(proof instanceof Uint8Array)) {
    throw new TypeError('a DRAT proof is text or bytes: pass a string or a Uint8Array');
  }
  const formula = new Formula();
  let pending: number[] = [];
  for (const literal of literals) {
    if (literal !== 0) pending.push(literal);
    else formula.add(formula.clauseOf(pending.splice(0)));
  }

  let isComplete = false;
  const take = (step: DratStep | undefined): void => {
    demand(step, UNCLOSED);
    const clause = formula.clauseOf(step.literals);
    if (step.isDeletion) return formula.delete(clause);
    demand(formula.admits(clause), 'the clause follows neither by unit propagation nor as a RAT');
    isComplete ||= clause.length === 0;
    formula.add(clause);
  };

  let isDeletion = false;
  const readText = (line: string): void => {
    if (line === '' || line.startsWith('c')) return;
    for (const word of line.split(/\s+/)) {
      if (word === '0') {
        take({ isDeletion, literals: pending });
        [isDeletion, pending] = [false, []];
      } else if (word === 'd' && pending.length === 0 && !isDeletion) isDeletion = true;
      else if (/^-?[1-9]\d{0,14}$/.test(word)) pending.push(Number(word));
      else throw unexpected(word, 'a literal of a DRAT proof in text form');
    }
  };
  const conclude = (): Verdict => {
    demand(pending.length === 0 && !isDeletion, UNCLOSED);
    demand(isComplete, 'the proof ends before the empty clause');
    return { status: 'verified', refuted: [1], queryCount: 1, trusted: new Map() };
  };
  if (typeof proof !== 'string' && isBinaryDrat(proof)) return judge(binarySteps(proof), take, conclude);
  return judge(linesOf(typeof proof === 'string' ? proof : new TextDecoder().decode(proof)), readText, conclude);
}
