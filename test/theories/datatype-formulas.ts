// Random formulas about datatypes, as logics for the random sessions.
import { FormulaMaker } from '../sessions/formulas.js';

/** By sort: its constructors, each with the sorts of its fields by selector. The last does not recur. */
const DATATYPES = {
  Unit: { unit: {} },
  Colour: { red: {}, green: {}, blue: {} },
  Flag: { off: {}, on: { level: 'Bool' } },
  Pair: { pair: { first: 'Flag', second: 'Bool' } },
  Table: { table: { rows: '(Array Bool Bool)' } },
  Nat: { succ: { pred: 'Nat' }, zero: {} },
  Tree: { node: { children: 'Forest' }, leaf: { data: 'Nat' } },
  Forest: { grow: { car: 'Tree', cdr: 'Forest' }, bare: {} },
  Tower: { stack: { top: 'Colour', rest: 'Tower' }, empty: {} },
  Point: { point: { px: 'Int', py: 'Real' } },
  Box: { box: { content: 'U' }, boxes: { one: 'U', other: 'U' } },
  Word: { word: { bits: '(_ BitVec 2)' }, blank: {} },
  Heap: { heap: { cells: '(Array Int Flag)', size: 'Int' } },
  Token: { quote: { quoted: 'Token' }, ...Object.fromEntries(Array.from({ length: 33 }, (_, i) => [`t${i}`, {}])) },
  '(Lst Int)': { cons: { hd: 'Int', tl: '(Lst Int)' }, '(as nil (Lst Int))': {} },
};

const GENERIC_LIST = '(declare-datatypes ((Lst 1)) ((par (T) ((nil) (cons (hd T) (tl (Lst T)))))))';

const ARRAYS = {
  '(Array Bool Bool)': ['Bool', 'Bool'],
  '(Array Int Flag)': ['Int', 'Flag'],
  '(Array Colour Bool)': ['Colour', 'Bool'],
  '(Array Flag Colour)': ['Flag', 'Colour'],
  '(Array Unit Colour)': ['Unit', 'Colour'],
  '(Array Nat Heap)': ['Nat', 'Heap'],
};

const nameOf = (constructor) => /^\(as (\S+)/.exec(constructor)?.[1] ?? constructor;
const applied = (head, args) => (args.length > 0 ? `(${head} ${args.join(' ')})` : head);

function declarationOf(group) {
  if (group[0].startsWith('(Lst')) return GENERIC_LIST;
  const fieldsOf = (fields) => Object.entries(fields).map(([selector, sort]) => ` (${selector} ${sort})`);
  const constructorsOf = (sort) =>
    Object.entries(DATATYPES[sort]).map(([name, fields]) => `(${name}${fieldsOf(fields).join('')})`);
  const bodies = group.map((sort) => `(${constructorsOf(sort).join(' ')})`);
  return `(declare-datatypes (${group.map((sort) => `(${sort} 0)`).join(' ')}) (${bodies.join(' ')}))`;
}

const MEMBERS = { Unit: ['unit'], Colour: ['red', 'green', 'blue'], Flag: ['off', '(on false)', '(on true)'] };

/** Z3 may take a datatype for larger than it is when it compares constant arrays, so it gets a store for each index. */
function withoutConstantArrays(script) {
  return Object.entries(ARRAYS).reduce((text, [sort, [index, element]]) => {
    if (!MEMBERS[index] || !text.includes(`(as const ${sort})`)) return text;
    const stores = MEMBERS[index].reduce((array, member) => `(store ${array} ${member} x)`, `any${index}`);
    const definition = `(declare-const any${index} ${sort}) (define-fun all${index} ((x ${element})) ${sort} ${stores})`;
    return text.replaceAll(`(as const ${sort})`, `all${index}`).replace('(assert ', `${definition}\n$&`);
  }, script);
}

/**
 * Z3 cannot read the members of a declared sort, so it is not told the values that hold one. Older ones crash when a
 * sort with parameters is declared over and over.
 */
export function forZ3(script) {
  return withoutConstantArrays(script)
    .replace(/^\(assert \(= \S+ .*@U_.*$/gm, '')
    .replace(GENERIC_LIST, '(declare-datatypes ((Ints 0)) (((nil) (cons (hd Int) (tl Ints)))))')
    .replaceAll('(Lst Int)', 'Ints');
}

class DatatypeMaker extends FormulaMaker {
  get datatypes() {
    return this.logic.sorts.filter((sort) => DATATYPES[sort]);
  }

  term(sort, depth) {
    const term = (inner) => this.term(inner, depth - 1);
    if (sort.startsWith('(_')) {
      if (depth <= 0) return this.oneIn(2) ? this.constant(sort) : `(_ bv${this.random.below(4)} 2)`;
      return this.oneIn(4) ? `(bvadd ${term(sort)} ${term(sort)})` : super.term(sort, depth);
    }
    if (ARRAYS[sort] && depth > 0 && !this.oneIn(3)) {
      const [index, element] = ARRAYS[sort];
      const array = this.oneIn(3) ? `((as const ${sort}) ${this.literal(element)})` : term(sort);
      return `(store ${array} ${term(index)} ${term(element)})`;
    }
    if (!DATATYPES[sort] || this.oneIn(2)) return super.term(sort, depth);
    if (depth <= 0) return this.oneIn(2) ? this.constant(sort) : this.literal(sort);
    const [constructor, fields] = this.pick(Object.entries(DATATYPES[sort]));
    return applied(constructor, Object.values(fields).map(term));
  }

  /** A value, where the sort has a way to write one. */
  literal(sort, depth = 2) {
    if (sort === 'Bool') return this.pick(['true', 'false']);
    if (this.logic.numbers.includes(sort)) return this.number(sort);
    if (ARRAYS[sort]) return `((as const ${sort}) ${this.literal(ARRAYS[sort][1])})`;
    if (!DATATYPES[sort]) return this.constant(sort);
    const constructors = Object.entries(DATATYPES[sort]);
    const [constructor, fields] = depth > 0 ? this.pick(constructors) : constructors.at(-1);
    return applied(
      constructor,
      Object.values(fields).map((field) => this.literal(field, depth - 1)),
    );
  }

  applications(sort, term) {
    const selections = this.datatypes.flatMap((datatype) =>
      Object.values(DATATYPES[datatype])
        .flatMap(Object.entries)
        .filter(([, field]) => field === sort)
        .map(([selector]) => [selector, datatype]),
    );
    const arrays = this.logic.sorts.filter((array) => ARRAYS[array]?.[1] === sort);
    const makers = [
      ...selections.map(([selector, datatype]) => [selector, [datatype]]),
      ...arrays.map((array) => ['select', [array, ARRAYS[array][0]]]),
    ].map(
      ([symbol, domain]) =>
        () =>
          applied(symbol, domain.map(term)),
    );
    return [...super.applications(sort, term), ...makers, ...makers, ...makers, () => this.match(sort, term)];
  }

  match(sort, term) {
    const datatype = this.pick(this.datatypes);
    const subject = term(datatype);
    const count = this.constants.length;
    const bind = (field) => {
      const variable = { name: `v${this.constants.length}`, sort: field };
      this.constants.push(variable, variable, variable);
      return variable.name;
    };
    const all = Object.entries(DATATYPES[datatype]);
    const cases = all.slice(0, 3).map(([constructor, fields], i) => {
      const isDefault = i < all.length - 1 ? i === 2 : i > 0 && this.oneIn(2);
      const pattern = isDefault ? bind(datatype) : applied(nameOf(constructor), Object.values(fields).map(bind));
      const text = `(${pattern} ${term(sort)})`;
      this.constants.length = count;
      return text;
    });
    return `(match ${subject} (${cases.join(' ')}))`;
  }

  atom(depth) {
    const datatype = this.pick(this.datatypes);
    const term = () => this.term(datatype, Math.min(depth, 1) + this.random.below(2));
    if (this.oneIn(12)) return `(distinct ${this.several(3, 5, term)})`;
    if (!this.oneIn(5)) return super.atom(depth);
    const name = nameOf(this.pick(Object.keys(DATATYPES[datatype])));
    return `(${this.oneIn(2) ? `is-${name}` : `(_ is ${name})`} ${term()})`;
  }
}

/** `groups` lists the datatypes of each declaration. */
function logic(groups, others = [], signatures = {}) {
  const declared = groups.map((group) => group.split('+'));
  return {
    Maker: DatatypeMaker,
    declarations: declared.map(declarationOf),
    stepLimit: 4000,
    numbers: others.filter((sort) => sort === 'Int' || sort === 'Real'),
    sorts: ['Bool', ...declared.flat(), ...others],
    signatures,
  };
}

export const DATATYPE_LOGICS = {
  naturals: logic(['Nat']),
  tokens: logic(['Token']),
  trees: logic(['Nat', 'Tree+Forest']),
  towers: logic(['Colour', 'Tower'], [], { paint: [['Tower'], 'Colour'], tall: [['Tower'], 'Bool'] }),
  finite: logic(['Unit', 'Flag', 'Pair'], [], { flip: [['Pair'], 'Flag'], pick: [['Unit', 'Flag'], 'Pair'] }),
  lists: logic(['(Lst Int)'], ['Int'], { len: [['(Lst Int)'], 'Int'], upto: [['Int'], '(Lst Int)'] }),
  numbers: logic(['Point'], ['Int', 'Real'], { move: [['Point'], 'Point'] }),
  uninterpreted: logic(['Box'], ['U'], { open: [['Box'], 'U'] }),
  words: logic(['Word'], ['(_ BitVec 2)'], { next: [['Word'], 'Word'] }),
  indices: logic(['Unit', 'Colour', 'Flag'], ['(Array Colour Bool)', '(Array Flag Colour)', '(Array Unit Colour)']),
  tables: logic(['Table'], ['(Array Bool Bool)']),
  heaps: logic(['Nat', 'Flag', 'Heap'], ['Int', '(Array Int Flag)', '(Array Nat Heap)']),
};
