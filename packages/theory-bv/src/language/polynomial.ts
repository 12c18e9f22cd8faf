import type { Term } from '@dpllt/core';
import { ADD, INT, MUL } from '@dpllt/theory-arith';
import { ones, powerOfTwo, wrap } from './bits.js';
import type { Builder } from './builder.js';
import { definitionOf } from './definitions.js';
import { nameOf } from './operators.js';
import { constantOf, widthOf } from './sort.js';

/** By monomial: its coefficient, never zero. A monomial is a sorted string with one character for each factor. */
type Polynomial = ReadonlyMap<string, bigint>;

/** Deeper terms are unknowns, and so is everything once this many monomials have been handled. */
const MAX_DEPTH = 48;
const MAX_WORK = 3000;

const constant = (value: bigint): Polynomial => new Map(value === 0n ? [] : [['', value]]);

/**
 * Multiplies terms out, as whole numbers modulo a power of two. The unknowns are slices of whatever is no sum, product
 * or concatenation. This shows at once what circuits take for ever to show: that products commute, associate and
 * distribute, also when they are put together from halves.
 */
class Expansion {
  /** The positions at which each term is sliced. If `hasNewCuts`, slices may overlap, and a second run does better. */
  readonly cuts: Map<Term, Set<number>>;
  hasNewCuts = false;
  private readonly unknowns = new Map<string, string>();
  private readonly known = new Map<string, Polynomial>();
  private work = 0;

  constructor(
    private readonly w: Builder,
    earlier?: Expansion,
  ) {
    this.cuts = earlier?.cuts ?? new Map();
  }

  difference(left: Term, right: Term): Polynomial {
    const bits = widthOf(left);
    return this.combine(this.of(left, bits, 0), -1n, this.of(right, bits, 0), bits);
  }

  /** An integer, or a word's value without a sign, modulo 2^bits. */
  private of(term: Term, bits: number, depth: number): Polynomial {
    if (bits <= 0 || term.value !== undefined) return constant(wrap(constantOf(term) ?? 0n, Math.max(bits, 0)));
    const key = `${term.id} ${bits}`;
    let result = this.known.get(key);
    if (!result) {
      const mayOpen = depth < MAX_DEPTH && ++this.work < MAX_WORK;
      result =
        (mayOpen && (term.sort === INT ? this.openInteger(term, bits, depth + 1) : this.open(term, bits, depth + 1))) ||
        this.slice(term, 0, term.sort === INT ? Infinity : widthOf(term), bits);
      this.known.set(key, result);
    }
    return result;
  }

  private open(term: Term, bits: number, depth: number): Polynomial | undefined {
    const of = (part: Term, count = bits): Polynomial => this.of(part, count, depth);
    const definition = definitionOf(term, this.w);
    if (definition) return of(definition);
    const [x, y] = term.args;
    const name = nameOf(term);
    const width = widthOf(term);
    switch (name) {
      case 'bvnot':
        return this.combine(constant(wrap(ones(width), bits)), -1n, of(x), bits);
      case 'concat':
        return this.combine(of(y), powerOfTwo(widthOf(y)), of(x, bits - widthOf(y)), bits);
      case 'sign_extend': {
        const sign = bits > widthOf(x) ? this.slice(x, widthOf(x) - 1, widthOf(x), bits) : constant(0n);
        return this.combine(of(x), powerOfTwo(width) - powerOfTwo(widthOf(x)), sign, bits);
      }
      case 'extract': {
        const low = term.operator.indices[1];
        return low === 0 && bits <= width ? of(x) : this.slice(x, low, low + width, bits);
      }
      case 'bvurem': {
        const multiple = this.multiply(of(this.w.binary('bvudiv', x, y)), of(y), bits);
        return multiple && this.combine(of(x), -1n, multiple, bits);
      }
    }
    // The rest wraps around, which only its own bits cannot tell.
    if (bits > width) return undefined;
    if (name === 'int_to_bv') return of(x);
    if (name === 'bvadd') return this.combine(of(x), 1n, of(y), bits);
    if (name === 'bvneg') return this.combine(constant(0n), -1n, of(x), bits);
    if (name === 'bvmul') return this.multiply(of(x), of(y), bits);
    if (name !== 'bvshl' || y.value === undefined || constantOf(y)! >= bits) return undefined;
    const distance = Number(constantOf(y));
    return this.combine(constant(0n), powerOfTwo(distance), of(x, bits - distance), bits);
  }

  private openInteger(term: Term, bits: number, depth: number): Polynomial | undefined {
    if (term.operator !== ADD && term.operator !== MUL && nameOf(term) !== 'ubv_to_int') return undefined;
    const parts = term.args.map((arg) => this.of(arg, bits, depth));
    if (term.operator === MUL) return this.multiply(parts[0], parts[1], bits);
    return parts.reduce((sum, part) => this.combine(sum, 1n, part, bits));
  }

  private slice(term: Term, start: number, end: number, bits: number): Polynomial {
    const cuts = this.cuts.get(term) ?? new Set([start, end]);
    this.hasNewCuts ||= !cuts.has(start) || !cuts.has(end);
    this.cuts.set(term, cuts.add(start).add(end));
    const inner = [...cuts].filter((cut) => cut >= start && cut <= end).sort((a, b) => a - b);
    const sum = new Map<string, bigint>();
    for (let i = 0; i + 1 < inner.length && inner[i] - start < bits; i++) {
      const key = `${term.id} ${inner[i]} ${inner[i + 1]}`;
      if (!this.unknowns.has(key)) this.unknowns.set(key, String.fromCodePoint(0x10000 + this.unknowns.size));
      sum.set(this.unknowns.get(key)!, powerOfTwo(inner[i] - start));
    }
    this.work += cuts.size;
    return sum;
  }

  /** a + factor · b. */
  private combine(a: Polynomial, factor: bigint, b: Polynomial, bits: number): Polynomial {
    const sum = new Map(a);
    for (const [monomial, coefficient] of b) addTo(sum, monomial, factor * coefficient, bits);
    this.work += (a.size >> 2) + b.size;
    return sum;
  }

  private multiply(a: Polynomial, b: Polynomial, bits: number): Polynomial | undefined {
    const product = new Map<string, bigint>();
    for (const [first, factor] of a) {
      for (const [second, coefficient] of b) {
        if ((this.work += 1 + ((first.length + second.length) >> 3)) > MAX_WORK) return undefined;
        addTo(product, [...first, ...second].sort().join(''), factor * coefficient, bits);
      }
    }
    return product;
  }
}

function addTo(sum: Map<string, bigint>, monomial: string, amount: bigint, bits: number): void {
  const coefficient = wrap((sum.get(monomial) ?? 0n) + amount, bits);
  if (coefficient === 0n) sum.delete(monomial);
  else sum.set(monomial, coefficient);
}

const ARITHMETIC = new Set(['bvadd', 'bvsub', 'bvmul', 'bvurem', 'bvneg', 'int_to_bv']);

function isArithmetic(term: Term): boolean {
  return ARITHMETIC.has(nameOf(nameOf(term) === 'extract' ? term.args[0] : term)!);
}

/** Whether two terms are equal, if multiplying them out shows that they differ by a constant. */
export function compareAsPolynomials(left: Term, right: Term, w: Builder): boolean | undefined {
  if (!isArithmetic(left) && !isArithmetic(right)) return undefined;
  const first = new Expansion(w);
  let difference = first.difference(left, right);
  if (first.hasNewCuts) difference = new Expansion(w, first).difference(left, right);
  return difference.size === 0 || (difference.size === 1 && difference.has('') ? false : undefined);
}
