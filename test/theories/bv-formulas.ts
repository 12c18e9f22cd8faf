// Random formulas about bit-vectors, as logics for the random sessions.
import { FormulaMaker } from '../sessions/formulas.js';

const sortOf = (width) => `(_ BitVec ${width})`;
const widthOf = (sort) => Number(/^\(_ BitVec (\d+)\)$/.exec(sort)?.[1] ?? 0);

const LINEAR = 'bvand bvor bvxor bvnand bvnor bvxnor bvadd bvadd bvadd bvsub bvshl bvlshr bvashr'.split(' ');
const QUADRATIC = 'bvmul bvmul bvmul bvudiv bvurem bvsdiv bvsrem bvsmod'.split(' ');
const RELATIONS = '= = = = distinct bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge'.split(' ');

const OVERFLOWS = ['bvuaddo', 'bvsaddo', 'bvusubo', 'bvssubo', 'bvumulo', 'bvsmulo', 'bvsdivo'];

/** Older Z3s lack the overflow predicates, so the judge is told that each compares with the result on wider words. */
function overflowDefinitions(script) {
  const widths = new Set([...script.matchAll(/BitVec (\d+)/g)].map(([, width]) => Number(width)));
  return [...widths].flatMap((width) => {
    const [x, y] = ['x', 'y'].map((name) => `(${name} ${sortOf(width)})`);
    const definitions = OVERFLOWS.filter((name) => script.includes(name)).map((name) => {
      const widened = (term) => `((_ ${name[2] === 's' ? 'sign' : 'zero'}_extend ${width}) ${term})`;
      const symbol = name === 'bvsdivo' ? 'bvsdiv' : `bv${name.slice(3, -1)}`;
      const differs = `(distinct (${symbol} ${widened('x')} ${widened('y')}) ${widened(`(${symbol} x y)`)})`;
      // Division by zero is no overflow, though the 1 that it may give does not fit a signed word of one bit.
      const body = `(and (distinct y (_ bv0 ${width})) ${differs})`;
      return `(define-fun judged_${name} (${x} ${y}) Bool ${body})`;
    });
    return [...definitions, `(define-fun judged_bvnego (${x}) Bool (and (bvslt x (_ bv0 ${width})) (= x (bvneg x))))`];
  });
}

export function forZ3(script) {
  // The judge would decide quantifiers by its procedure for arithmetic.
  const check = /forall|exists/.test(script) ? '(check-sat-using smt)' : '(check-sat)';
  const renamed = script.replace(/\bbv(nego|[us](add|sub|mul|div)o)\b/g, 'judged_$&');
  return overflowDefinitions(script).join('\n') + renamed.replace('(check-sat)', check);
}

class BitVectorMaker extends FormulaMaker {
  get widths() {
    return this.logic.widths;
  }

  word(width) {
    const top = 1n << BigInt(width);
    const any = BigInt(this.random.below(2 ** 30)) * BigInt(this.random.below(2 ** 30));
    const value = this.pick([0n, 1n, 2n, top - 1n, top / 2n, top / 2n - 1n, top >> 2n, any, any, any % 8n]) % top;
    return this.oneIn(2) ? `(_ bv${value} ${width})` : `#b${value.toString(2).padStart(width, '0')}`;
  }

  term(sort, depth) {
    const width = widthOf(sort);
    if (width > 0) return this.wordTerm(width, depth);
    const term = (inner) => this.term(inner, depth - 1);
    if (sort === 'Int' && depth > 0 && !this.oneIn(3)) return `(bv2nat ${term(sortOf(this.pick(this.widths)))})`;
    const array = this.logic.wordArrays?.[sort];
    if (!array || depth <= 0 || this.oneIn(4)) return super.term(sort, array ? 0 : depth);
    if (this.oneIn(5)) return `(ite ${this.formula(depth - 2)} ${term(sort)} ${term(sort)})`;
    if (this.oneIn(8)) return `((as const ${sort}) ${this.word(widthOf(array[1]))})`;
    return `(store ${term(sort)} ${array.map(term).join(' ')})`;
  }

  /** Of any width; the unknowns have only the logic's. */
  wordTerm(width, depth) {
    const sort = sortOf(width);
    const term = (bits = width) => this.wordTerm(bits, depth - 1);
    if (!this.widths.includes(width)) return this.oneIn(5) ? this.word(width) : this.resized(width, term);
    if (depth <= 0 || this.oneIn(6)) return this.oneIn(4) ? this.word(width) : this.constant(sort);
    const binary = (symbols) => () => `(${this.pick(symbols)} ${term()} ${term()})`;
    const makers = [
      ...[LINEAR, LINEAR, LINEAR, QUADRATIC, QUADRATIC].map(binary),
      () => `(${this.pick(['bvnot', 'bvneg'])} ${term()})`,
      () => `(ite ${this.formula(depth - 2)} ${term()} ${term()})`,
      () => this.resized(width, term),
      () => this.rearranged(width, term),
      ...this.applications(sort, (inner) => this.term(inner, depth - 1)),
    ];
    if (this.logic.numbers.length > 0) makers.push(() => `((_ int2bv ${width}) ${this.term('Int', depth - 1)})`);
    return this.pick(makers)();
  }

  resized(width, term) {
    const source = this.pick(this.widths);
    if (source < width) return `((_ ${this.pick(['zero_extend', 'sign_extend'])} ${width - source}) ${term(source)})`;
    const low = this.oneIn(2) ? 0 : this.random.below(source - width + 1);
    return `((_ extract ${low + width - 1} ${low}) ${term(source)})`;
  }

  rearranged(width, term) {
    const source = this.pick(this.widths);
    if (width === 1 && this.oneIn(2)) return `(bvcomp ${term(source)} ${term(source)})`;
    if (width === 1) return `(${this.pick(['bvredor', 'bvredand'])} ${term(source)})`;
    if (this.oneIn(4))
      return `((_ ${this.pick(['rotate_left', 'rotate_right'])} ${this.random.below(2 * width)}) ${term()})`;
    const cut = 1 + this.random.below(width - 1);
    return width % cut === 0 && this.oneIn(2)
      ? `((_ repeat ${width / cut}) ${term(cut)})`
      : `(concat ${term(cut)} ${term(width - cut)})`;
  }

  applications(sort, term) {
    const arrays = Object.entries(this.logic.wordArrays ?? {}).filter(([, [, element]]) => element === sort);
    const reads = arrays.map(
      ([array, [index]]) =>
        () =>
          `(select ${term(array)} ${term(index)})`,
    );
    return [...super.applications(sort, term), ...reads, ...reads, ...reads];
  }

  quantified(body) {
    const variable = { name: `q${this.constants.length}`, sort: sortOf(this.widths.at(-1)) };
    const count = this.constants.length;
    this.constants.push(variable, variable, variable);
    const text = `(${this.pick(['forall', 'exists'])} ((${variable.name} ${variable.sort})) ${body()})`;
    this.constants.length = count;
    return text;
  }

  atom(depth) {
    if (this.oneIn(3)) return super.atom(depth);
    const width = this.pick(this.widths);
    const term = () => this.wordTerm(width, depth + this.random.below(3));
    if (this.oneIn(40)) return `(bvnego ${term()})`;
    return `(${this.pick(this.oneIn(8) ? OVERFLOWS : RELATIONS)} ${term()} ${term()})`;
  }
}

function logic(widths, { hasFunctions, hasArrays, quantifiers, numbers = [] } = {}) {
  const [small, large] = widths.slice(-2).map(sortOf);
  const wordArrays = hasArrays && {
    [`(Array ${small} ${large})`]: [small, large],
    [`(Array ${large} ${small})`]: [large, small],
  };
  return {
    Maker: BitVectorMaker,
    stepLimit: 4000,
    widths,
    numbers,
    quantifiers,
    linear: true,
    wordArrays: wordArrays || undefined,
    sorts: ['Bool', ...numbers, ...widths.map(sortOf), ...Object.keys(wordArrays || {})],
    signatures: hasFunctions ? { f: [[large], large], g: [[small, large], small], p: [[small], 'Bool'] } : {},
  };
}

/** From about 30 bits on, products and divisions are abstracted. */
export const BIT_VECTOR_LOGICS = {
  narrow: logic([1, 3, 4]),
  bytes: logic([1, 8]),
  wide: logic([4, 30]),
  functions: logic([1, 2, 5], { hasFunctions: true }),
  arrays: logic([2, 4], { hasArrays: true }),
  integers: logic([2, 5], { numbers: ['Int'] }),
  quantified: logic([2, 9], { quantifiers: true }),
  everything: logic([1, 3], { hasFunctions: true, hasArrays: true, numbers: ['Int'] }),
};
