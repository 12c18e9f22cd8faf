// With the lengths that arithmetic has chosen, every string is a row of cells, and the links say which cells are equal.
// A breadth-first search from the cells whose characters are known divides all cells into trees. Where two trees with
// different characters touch, the path between their roots is a conflict.
//
// The lemma is not about these lengths. Along the path the position is a linear term, and the lemma says only that it
// stays within each string that the path enters. So one lemma refutes all lengths that bring the two characters together,
// and it needs no new strings. This is lemmas on demand (Brummayer and Biere) with strings as arrays.
import { EQ, type Term } from '@dpllt/core';
import type { LinearSum } from '@dpllt/theory-arith';
import { minus, plus, sumOf } from '../language/builder.js';
import { type Chars, constantOf } from '../language/word.js';
import type { Context } from './context.js';
import type { Link } from './facts.js';

const LEMMAS_PER_ROUND = 12;
const CELLS_PER_POLL = 1024;

export const UNKNOWN = -1;

interface Row {
  readonly term: Term;
  readonly start: number;
  readonly length: number;
  readonly moves: Move[];
}

/** A link, taken in one direction. */
interface Step {
  readonly link: Link;
  readonly isInward: boolean;
}

/** A step, with its offset as it is now. */
interface Move extends Step {
  readonly target: Row;
  readonly shift: number;
}

/** Where a cell is, as a term, under the conditions. */
export interface Trace {
  readonly position: LinearSum;
  readonly conditions: readonly Term[];
  /** If the character is known from a `str.to_code`, and not from a constant: that term. */
  readonly code: Term | undefined;
}

export class Cells {
  private readonly rows = new Map<Term, Row>();
  private readonly rowOf: Row[] = [];
  /** By cell: the root of its tree, the cell before it, and the move from there. */
  readonly roots: Int32Array;
  private readonly parents: Int32Array;
  private readonly arrivals: (Move | undefined)[];
  /** By root. */
  readonly chars: Int32Array;
  private readonly codes = new Map<number, Term>();
  /** By link, the first place where it joins different characters. */
  private readonly clashes = new Map<Link, [cell: number, move: Move, next: number]>();

  constructor(
    private readonly c: Context,
    lengths: ReadonlyMap<Term, number>,
    links: readonly Link[],
    codes: readonly Term[],
  ) {
    const { rows, rowOf } = this;
    for (const [term, length] of lengths) {
      const row = { term, start: rowOf.length, length, moves: [] };
      rows.set(term, row);
      for (let k = 0; k < length; k++) rowOf.push(row);
    }
    let end = 0;
    for (const link of links) {
      const [inner, outer] = [rows.get(link.inner)!, rows.get(link.outer)!];
      const offset = link.isAfterPrevious ? end : c.valueOf(link.offset);
      end = offset + inner.length;
      if (inner.length === 0) continue;
      inner.moves.push({ link, isInward: false, target: outer, shift: offset });
      outer.moves.push({ link, isInward: true, target: inner, shift: -offset });
    }
    this.roots = new Int32Array(rowOf.length).fill(UNKNOWN);
    this.chars = new Int32Array(rowOf.length).fill(UNKNOWN);
    this.parents = new Int32Array(rowOf.length);
    this.arrivals = new Array<Move | undefined>(rowOf.length);

    for (const { term, start } of rows.values()) this.chars.set(constantOf(term) ?? [], start);
    for (const code of codes) {
      const { start, length } = rows.get(code.args[0])!;
      if (length !== 1) continue;
      this.chars[start] = c.valueOf(code);
      this.codes.set(start, code);
    }
    this.spread([...rowOf.keys()].filter((cell) => this.chars[cell] !== UNKNOWN));
    for (const cell of rowOf.keys()) if (this.roots[cell] === UNKNOWN) this.spread([cell]);
  }

  has(term: Term): boolean {
    return this.rows.has(term);
  }

  /** For each position, the root of its tree. */
  rootsOf(term: Term): Int32Array {
    const { start, length } = this.rows.get(term)!;
    return this.roots.subarray(start, start + length);
  }

  charsOf(term: Term): Chars {
    return Array.from(this.rootsOf(term), (root) => this.chars[root]);
  }

  /** Adds a lemma for each of the shortest conflicts. */
  refuteClashes(): void {
    for (const [cell, move, next] of [...this.clashes.values()].slice(0, LEMMAS_PER_ROUND))
      this.refute(cell, move, next);
  }

  trace(term: Term, index: number): Trace {
    const cell = this.rows.get(term)!.start + index;
    return this.follow(this.roots[cell], this.pathTo(cell));
  }

  /** Conditions that keep the cells of these terms in their trees, by fixing every length and offset on the way. */
  pin(terms: readonly Term[], pinCode: (code: Term) => Term[]): Term[] {
    const { w } = this.c;
    const [conditions, links, seen] = [[] as Term[], new Set<Link>(), new Set<number>()];
    const fix = (sum: LinearSum): unknown => conditions.push(w.equal(sum, this.c.valueOf(sum)));
    for (const term of terms) {
      const { start, length } = this.rows.get(term)!;
      fix(w.length(term));
      for (let k = 0; k < length; k++) seen.add(start + k);
    }
    for (const cell of seen) {
      if (this.codes.has(cell)) conditions.push(...pinCode(this.codes.get(cell)!));
      if (!this.arrivals[cell]) continue;
      links.add(this.arrivals[cell].link);
      seen.add(this.parents[cell]);
    }
    for (const { inner, offset, premise } of links) {
      conditions.push(premise);
      fix(offset);
      fix(w.length(inner));
    }
    return conditions;
  }

  private spread(queue: number[]): void {
    const { roots, chars, rowOf } = this;
    for (const root of queue) roots[root] = root;
    for (const cell of queue) {
      const { start, moves } = rowOf[cell];
      for (const move of moves) {
        const index = cell - start + move.shift;
        if (index < 0 || index >= move.target.length) continue;
        const next = move.target.start + index;
        if (roots[next] === UNKNOWN) {
          roots[next] = roots[cell];
          this.parents[next] = cell;
          this.arrivals[next] = move;
          queue.push(next);
        } else if (chars[roots[next]] !== chars[roots[cell]] && !this.clashes.has(move.link)) {
          this.clashes.set(move.link, [cell, move, next]);
        }
      }
      if (cell % CELLS_PER_POLL === 0) this.c.host.budget.enforce();
    }
  }

  private pathTo(cell: number): Step[] {
    const path: Move[] = [];
    for (; this.arrivals[cell]; cell = this.parents[cell]) path.push(this.arrivals[cell]!);
    return path.reverse();
  }

  private follow(root: number, path: readonly Step[]): Trace {
    const { w } = this.c;
    const code = this.codes.get(root);
    const conditions = code ? [w.atMost(0, code)] : [];
    let position = sumOf(root - this.rowOf[root].start);
    for (const { link, isInward } of path) {
      conditions.push(link.premise);
      position = (isInward ? minus : plus)(position, link.offset);
      if (!isInward || isEquation(link)) continue;
      conditions.push(w.atMost(0, position), w.below(position, w.length(link.inner)));
    }
    return { position, conditions, code };
  }

  private refute(cell: number, move: Move, next: number): void {
    const { c, roots, chars } = this;
    const { w } = c;
    const reverse = ({ link, isInward }: Step): Step => ({
      link,
      isInward: !isInward,
    });
    let [from, to] = [roots[cell], roots[next]];
    let path = [...this.pathTo(cell), move, ...this.pathTo(next).reverse().map(reverse)];
    // The lemma is about one cell at its start, and many at its end if that is a constant. So that is the longer one.
    if (this.rowOf[from].length > this.rowOf[to].length) [from, to, path] = [to, from, path.reverse().map(reverse)];
    const { position, conditions, code } = this.follow(from, path);
    const { start, length } = this.rowOf[to];
    const otherCode = this.codes.get(to);
    const isAlike = (index: number): boolean =>
      code ? chars[start + index] === chars[to] : chars[start + index] !== chars[from];
    let [first, last] = [to - start, to - start];
    while (first > 0 && isAlike(first - 1)) first--;
    while (last < length - 1 && isAlike(last + 1)) last++;
    const premises = [...conditions];
    if (otherCode) premises.push(w.atMost(0, otherCode));
    if (first > 0) premises.push(w.atMost(first, position));
    if (last < length - 1) premises.push(w.atMost(position, last));
    c.imply(premises, w.equal(code ?? chars[from], otherCode ?? chars[to]));
  }
}

function isEquation({ premise }: Link): boolean {
  return premise.operator === EQ;
}
