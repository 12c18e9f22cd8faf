// Random problems with quantifiers over functions, arrays and datatypes, as SMT-LIB text.

const ARRAY = '(Array Int Int)';
const WORD = '(_ BitVec 3)';

const FUNCTIONS = {
  f: [['U'], 'U'],
  g: [['U', 'U'], 'U'],
  p: [['U'], 'Bool'],
  r: [['U', 'U'], 'Bool'],
  fi: [['Int'], 'Int'],
  pi: [['Int'], 'Bool'],
  ri: [['Int', 'Int'], 'Bool'],
  ui: [['Int'], 'U'],
  iu: [['U'], 'Int'],
  fr: [['Real'], 'Real'],
  fa: [[ARRAY], 'Int'],
  fl: [['L'], 'Int'],
  pl: [['L'], 'Bool'],
  fw: [[WORD], WORD],
};

const BUILT_IN = [
  ['select', [ARRAY, 'Int'], 'Int'],
  ['select', [ARRAY, 'Int'], 'Int'],
  ['store', [ARRAY, 'Int', 'Int'], ARRAY],
  ['select', ['(Array U Bool)', 'U'], 'Bool'],
  ['store', ['(Array U Bool)', 'U', 'Bool'], '(Array U Bool)'],
  ['push', ['Int', 'L'], 'L'],
  ['top', ['L'], 'Int'],
  ['rest', ['L'], 'L'],
  ['(_ is push)', ['L'], 'Bool'],
  ['box', ['U'], 'B'],
  ['unbox', ['B'], 'U'],
  ['bvadd', [WORD, WORD], WORD],
  ['bvult', [WORD, WORD], 'Bool'],
];

const DATATYPES = {
  L: '(declare-datatypes ((L 0)) (((none) (push (top Int) (rest L)))))',
  B: '(declare-datatypes ((B 0)) (((box (unbox U)))))',
};

/** The sorts of each logic. Its variables are mostly of the first. `recursion` is the sort that `rec` descends on. */
export const LOGICS = [
  { sorts: ['U'] },
  { sorts: ['Int'] },
  { sorts: ['Real'] },
  { sorts: ['Int', 'U'] },
  { sorts: ['Int', ARRAY] },
  { sorts: ['Int', ARRAY], lambdas: true },
  { sorts: ['U', '(Array U Bool)'] },
  { sorts: ['U', 'B'] },
  { sorts: ['L', 'Int'] },
  { sorts: [WORD] },
  { sorts: ['Int'], recursion: 'Int' },
  { sorts: ['L', 'Int'], recursion: 'L' },
];

export class ProblemMaker {
  constructor(logic, random) {
    Object.assign(this, { logic, random, variables: [] });
    const fits = ([, domain, range]) =>
      [...domain, range].every((sort) => sort === 'Bool' || logic.sorts.includes(sort));
    const declared = Object.entries(FUNCTIONS)
      .map(([name, signature]) => [name, ...signature])
      .filter(fits);
    const constants = logic.sorts.flatMap((sort, i) => [0, 1].map((j) => [`c${i}${j}`, [], sort]));
    this.symbols = [...declared, ...BUILT_IN.filter(fits)];
    this.constants = constants;
    this.datatypes = logic.sorts.map((sort) => DATATYPES[sort] ?? '').join('');
    this.declarations = [...declared, ...constants]
      .map(([name, domain, range]) => `(declare-fun ${name} (${domain.join(' ')}) ${range})`)
      .join('\n');
    this.definition = logic.recursion ? this.recursiveDefinition(logic.recursion) : '';
  }

  pick(choices) {
    return choices[this.random.below(choices.length)];
  }

  oneIn(count) {
    return this.random.below(count) === 0;
  }

  under(variables, make) {
    this.variables.push(...variables);
    const text = make();
    this.variables.length -= variables.length;
    return text;
  }

  recursiveDefinition(sort) {
    const [isBase, smaller] = sort === 'Int' ? ['(<= n 0)', '(- n 1)'] : ['(= n none)', '(rest n)'];
    const part = () => this.under([['n', sort]], () => this.term('Int', this.random.below(2)));
    const text = `(define-fun-rec rec ((n ${sort})) Int (ite ${isBase} ${part()} (+ ${part()} (rec ${smaller}))))`;
    this.symbols.push(...new Array(3).fill(['rec', [sort], 'Int']));
    return text;
  }

  leaf(sort) {
    const variables = this.variables.filter((variable) => variable[1] === sort);
    if (variables.length > 0 && !this.oneIn(4)) return this.pick(variables)[0];
    const literals = { Int: ['0', '1', '3', '(- 1)'], Real: ['0.0', '1.5'], L: ['none'], [WORD]: ['#b000', '#b101'] }[
      sort
    ];
    if (literals && this.oneIn(2)) return this.pick(literals);
    return sort === 'Bool'
      ? this.pick(['true', 'false'])
      : this.pick(this.constants.filter((constant) => constant[2] === sort))[0];
  }

  application(sort, depth) {
    const [name, domain] = this.pick(this.symbols.filter((symbol) => symbol[2] === sort)) ?? [];
    return name && `(${name} ${domain.map((inner) => this.term(inner, depth - 1)).join(' ')})`;
  }

  term(sort, depth) {
    if (depth <= 0 || this.oneIn(4)) return this.leaf(sort);
    const inner = () => this.term(sort, depth - 1);
    if (sort === ARRAY && this.logic.lambdas && this.oneIn(2)) {
      const index = `k${this.variables.length}`;
      return `(lambda ((${index} Int)) ${this.under([[index, 'Int']], () => this.term('Int', depth))})`;
    }
    if ((sort === 'Int' || sort === 'Real') && this.oneIn(4)) return `(${this.pick(['+', '-'])} ${inner()} ${inner()})`;
    if (this.oneIn(12)) return `(ite ${this.atom(0)} ${inner()} ${inner()})`;
    return this.application(sort, depth) ?? this.leaf(sort);
  }

  atom(depth) {
    const predicate = this.oneIn(3) && this.application('Bool', depth + 1);
    if (predicate) return predicate;
    const sort = this.pick(this.logic.sorts);
    const relation = sort === 'Int' || sort === 'Real' ? this.pick(['<', '<=', '=']) : '=';
    return `(${relation} ${this.term(sort, depth + this.random.below(2))} ${this.term(sort, depth)})`;
  }

  formula(depth) {
    if (depth === 0 || this.oneIn(4)) return this.oneIn(2) ? this.atom(1) : `(not ${this.atom(1)})`;
    if (this.oneIn(5)) return this.quantified(this.pick(['forall', 'exists']), depth - 1);
    return `(${this.pick(['or', 'or', '=>', 'and', '='])} ${this.formula(depth - 1)} ${this.formula(depth - 1)})`;
  }

  quantified(quantifier, depth) {
    const { sorts } = this.logic;
    const variables = Array.from({ length: this.oneIn(3) ? 2 : 1 }, (_, i) => [
      `x${this.variables.length + i}`,
      this.oneIn(3) ? this.pick(sorts) : sorts[0],
    ]);
    const body = this.under(variables, () => {
      const [name, sort] = variables[0];
      let text = this.formula(depth);
      if (sort === 'Int' && this.oneIn(3)) text = `(=> (<= 0 ${name} ${this.leaf('Int')}) ${text})`;
      const [unary] = this.symbols.find(([, domain]) => String(domain) === sort) ?? [];
      return unary && variables.length === 1 && this.oneIn(6) ? `(! ${text} :pattern ((${unary} ${name})))` : text;
    });
    return `(${quantifier} (${variables.map(([name, sort]) => `(${name} ${sort})`).join(' ')}) ${body})`;
  }

  assertion() {
    return this.oneIn(this.logic.recursion ? 5 : 2) ? this.quantified('forall', 1) : this.formula(this.random.below(3));
  }
}
