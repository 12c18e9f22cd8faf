import { type Notation, SortError, type Syntax, expectArity, numericIndices } from '@dpllt/core';
import { Builder } from './builder.js';
import { type Name, SEMANTICS } from './semantics.js';
import { BIT_VEC, expectWidth } from './sort.js';

const LEFT_ASSOCIATIVE: readonly Name[] = ['bvand', 'bvor', 'bvxor', 'bvxnor', 'bvadd', 'bvsub', 'bvmul'];

/** Z3's spellings, and those from before SMT-LIB 2.7. */
const SYNONYMS: Record<string, Name> = {
  bv2int: 'ubv_to_int',
  bv2nat: 'ubv_to_int',
  int2bv: 'int_to_bv',
  nat2bv: 'int_to_bv',
};

function notationOf(name: Name): Notation {
  return (args, { terms, indices }) => {
    const w = new Builder(terms);
    if (args.length > 2 && indices.length === 0) {
      if (name === 'concat') return w.join(args);
      if (LEFT_ASSOCIATIVE.includes(name)) return args.reduce((left, right) => w.binary(name, left, right));
    }
    // Z3 also writes (_ bv2int 8), with the argument's width.
    if (name === 'ubv_to_int' && args.length === 1 && indices.join() === args[0].sort.indices.join())
      return w.apply(name, args);
    return w.apply(name, args, numericIndices(indices));
  };
}

/** `(_ bv5 8)`. The standard takes the number modulo 2^width. */
function numeral(name: string): Notation {
  return (args, { terms, indices }) => {
    expectArity(name, args, 0);
    if (indices.length !== 1) throw new SortError(`${name} needs its width, as in (_ ${name} 32)`);
    const [width] = numericIndices(indices);
    expectWidth(width);
    return new Builder(terms).constant(BigInt(name.slice(2)), width);
  };
}

/** The language of bit-vectors, without a solver for it. */
export const bitVectorSignature: Syntax & { readonly name: string } = {
  name: 'bv',
  sorts: [BIT_VEC],
  notation: Object.fromEntries([
    ...Object.keys(SEMANTICS).map((name) => [name, notationOf(name as Name)]),
    ...Object.entries(SYNONYMS).map(([synonym, name]) => [synonym, notationOf(name)]),
  ]),
  grammar: {
    symbol: (name) => (/^bv\d+$/.test(name) ? numeral(name) : undefined),
    literal(spelling, terms) {
      if (!/^#(b[01]+|x[\da-fA-F]+)$/.test(spelling)) return undefined;
      const width = (spelling.length - 2) * (spelling[1] === 'x' ? 4 : 1);
      expectWidth(width);
      return new Builder(terms).constant(BigInt(`0${spelling.slice(1)}`), width);
    },
  },
};
