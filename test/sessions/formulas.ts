// Random SMT-LIB formulas, as text, in each of the solver's logics.

/**
 * What each logic may use. `numbers` lists its numeric sorts; `linear` goes beyond differences. The logics of other
 * theories list their `sorts` and the `signatures` of their functions, and bring a subclass of `FormulaMaker` as `Maker`.
 */
export const LOGICS = {
  uf: { numbers: [], functions: true },
  idl: { numbers: ['Int'] },
  rdl: { numbers: ['Real'] },
  ufidl: { numbers: ['Int'], functions: true },
  lra: { numbers: ['Real'], linear: true },
  lia: { numbers: ['Int'], linear: true },
  bits: { numbers: ['Int'], linear: true, bounded: true },
  lira: { numbers: ['Int', 'Real'], linear: true },
  uflra: { numbers: ['Real'], linear: true, functions: true },
  uflia: { numbers: ['Int'], linear: true, functions: true },
  ax: { numbers: [], arrays: true },
  auflia: { numbers: ['Int'], linear: true, functions: true, arrays: true },
  auflira: { numbers: ['Int', 'Real'], linear: true, functions: true, arrays: true },
  quantifiedLia: { numbers: ['Int'], linear: true, quantifiers: true },
  quantifiedLira: { numbers: ['Int', 'Real'], linear: true, quantifiers: true },
  quantifiedLra: { numbers: ['Real'], linear: true, quantifiers: true },
};

const ARRAYS = { '(Array Int Int)': ['Int', 'Int'], '(Array U U)': ['U', 'U'], '(Array Bool Bool)': ['Bool', 'Bool'] };
const FUNCTIONS = {
  f: [['U'], 'U'],
  g: [['U', 'U'], 'U'],
  h: [['Bool'], 'U'],
  p: [['U'], 'Bool'],
  fi: [['Int'], 'Int'],
  gi: [['Int', 'U'], 'Int'],
  ui: [['Int'], 'U'],
  pi: [['Int'], 'Bool'],
  fr: [['Real'], 'Real'],
  ri: [['Real'], 'Int'],
  fa: [['(Array Int Int)'], 'Int'],
  au: [['U'], '(Array U U)'],
};
const HUGE = [2n ** 31n, 2n ** 32n, 2n ** 53n, 94906267n, 2n ** 64n];

export function sortsOf({ sorts, numbers, functions, arrays }) {
  if (sorts) return sorts;
  const plain = ['Bool', ...numbers, ...(functions || arrays ? ['U'] : [])];
  return [...plain, ...Object.keys(ARRAYS).filter((sort) => arrays && plain.includes(ARRAYS[sort][0]))];
}

export function functionsOf(logic) {
  if (logic.signatures) return Object.entries(logic.signatures);
  const sorts = sortsOf(logic);
  const fits = ([, [domain, range]]) => logic.functions && [...domain, range].every((sort) => sorts.includes(sort));
  return Object.entries(FUNCTIONS).filter(fits);
}

export class FormulaMaker {
  /** `constants` is a list of { name, sort }. With `isHuge`, some numbers lie around 2^31 and 2^53. */
  constructor(logic, constants, isHuge, random) {
    Object.assign(this, { logic, constants: [...constants], isHuge, random });
  }

  pick(choices) {
    return choices[this.random.below(choices.length)];
  }

  oneIn(count) {
    return this.random.below(count) === 0;
  }

  several(least, most, make) {
    return Array.from({ length: least + this.random.below(most - least + 1) }, make).join(' ');
  }

  number(sort, { isNonZero = false } = {}) {
    const offset = BigInt(this.random.below(3) - 1);
    const size = this.isHuge && this.oneIn(3) ? this.pick(HUGE) + offset : this.random.below(6) + Number(isNonZero);
    const text = sort === 'Int' ? `${size}` : this.oneIn(4) ? `(/ ${size}.0 ${this.pick([2, 3, 7])}.0)` : `${size}.0`;
    return this.oneIn(3) ? `(- ${text})` : text;
  }

  constant(sort) {
    return this.pick(this.constants.filter((each) => each.sort === sort)).name;
  }

  term(sort, depth) {
    if (sort === 'Bool') return this.formula(depth);
    const isNumber = sort === 'Int' || sort === 'Real';
    if (depth <= 0 || this.oneIn(4)) return isNumber && this.oneIn(4) ? this.number(sort) : this.constant(sort);
    const term = (inner) => this.term(inner, depth - 1);
    const makers = [
      () => `(ite ${this.formula(depth - 2)} ${term(sort)} ${term(sort)})`,
      ...this.applications(sort, term),
    ];
    if (isNumber) makers.push(...this.arithmetic(sort, term));
    if (ARRAYS[sort]) {
      const store = () => `(store ${term(sort)} ${ARRAYS[sort].map(term).join(' ')})`;
      makers.push(store, store, store);
      if (ARRAYS[sort][0] === 'Int') makers.push(() => `((as const ${sort}) ${this.random.below(2)})`);
    }
    return this.pick(makers)();
  }

  applications(sort, term) {
    const calls = functionsOf(this.logic).filter(([, [, range]]) => range === sort);
    const arrays = sortsOf(this.logic).filter((array) => ARRAYS[array]?.[1] === sort);
    const makers = [
      ...calls.map(
        ([name, [domain]]) =>
          () =>
            `(${name} ${domain.map(term).join(' ')})`,
      ),
      ...arrays.map((array) => () => `(select ${term(array)} ${term(ARRAYS[array][0])})`),
    ];
    return [...makers, ...makers];
  }

  arithmetic(sort, term) {
    const shift = () => `(+ ${term(sort)} ${this.number(sort)})`;
    if (!this.logic.linear) return [shift, shift];
    const sum = () => `(+ ${this.several(2, 4, () => `(* ${this.number(sort)} ${term(sort)})`)})`;
    const mayDivideByZero = !this.logic.quantifiers && this.oneIn(8);
    const divisor = () => this.number(sort, { isNonZero: !mayDivideByZero });
    const makers = [shift, sum, sum, sum, sum, () => `(- ${term(sort)} ${term(sort)})`];
    makers.push(() => `(${sort === 'Int' ? this.pick(['div', 'mod']) : '/'} ${term(sort)} ${divisor()})`);
    if (sort === 'Int' && this.oneIn(3)) makers.push(() => `(abs ${term(sort)})`);
    if (this.logic.numbers.length === 2) {
      const convert = () => (sort === 'Int' ? `(to_int ${term('Real')})` : `(to_real ${term('Int')})`);
      makers.push(convert, convert);
    }
    return makers;
  }

  atom(depth) {
    const sort = this.pick(sortsOf(this.logic).flatMap((each) => (each === 'Bool' ? [each] : [each, each, each])));
    const term = (inner = sort) => this.term(inner, Math.min(depth, 1) + this.random.below(2));
    if (sort === 'Bool') {
      const calls = depth > 0 ? this.applications(sort, (inner) => this.term(inner, depth - 1)) : [];
      return this.pick([() => this.constant(sort), ...calls])();
    }
    if (this.oneIn(10)) return `(distinct ${this.several(2, 4, () => term())})`;
    const relation = this.logic.numbers.includes(sort) ? this.pick(['<', '<=', '=', '>=', '>']) : '=';
    return `(${relation} ${term()} ${term()})`;
  }

  formula(depth) {
    if (depth <= 1) return this.oneIn(3) ? `(not ${this.atom(depth)})` : this.atom(depth);
    const inner = () => this.formula(depth - 1);
    if (this.logic.quantifiers && this.oneIn(2)) return this.quantified(inner);
    const connective = this.pick(['and', 'and', 'or', 'or', 'or', '=>', 'xor', '=', 'ite', 'not']);
    const [least, most] = { ite: [3, 3], not: [1, 1] }[connective] ?? [2, 3];
    return `(${connective} ${this.several(least, most, inner)})`;
  }

  /** Clauses that share their atoms, so that the search meets conflicts. */
  clauses(count) {
    const atoms = Array.from({ length: 2 + (count >> 1) }, () => this.atom(0));
    const literal = () => (this.oneIn(2) ? this.pick(atoms) : `(not ${this.pick(atoms)})`);
    return `(and true ${this.several(count, count, () => `(or ${this.several(2, 3, literal)})`)})`;
  }

  quantified(body) {
    const variable = {
      name: `q${this.constants.length}`,
      sort: this.oneIn(6) ? 'Bool' : this.pick(this.logic.numbers),
    };
    const count = this.constants.length;
    this.constants.push(variable, variable, variable);
    const text = `(${this.pick(['forall', 'exists'])} ((${variable.name} ${variable.sort})) ${body()})`;
    this.constants.length = count;
    return text;
  }
}
