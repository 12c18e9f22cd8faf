// Proves that a multiplication and a table find a word's lowest set bit just as the plain loop does.
import { type Bool, Solver, ite } from 'dpllt';
import { type BitVec, bitVec, bitVecValue } from 'dpllt/bv';

type Word = BitVec<32>;

/** Each run of five bits occurs in this number once. */
const DE_BRUIJN = 0x077cb531;

/** Looks at the bits one by one. */
function plainTrailingZeros(word: Word): Word {
  let count = bitVecValue(32, 32);
  for (let i = 31; i >= 0; i--) count = ite(word.bit(i), i, count);
  return count;
}

/** `word & -word` is the lowest set bit alone, so the product is a shift, and its top five bits tell how far. */
function quickTrailingZeros(word: Word): Word {
  const key = word.and(word.neg()).mul(DE_BRUIJN).lshr(27);
  let entry = bitVecValue(0, 32);
  for (let i = 0; i < 32; i++) entry = ite(key.eq((DE_BRUIJN << i) >>> 27), i, entry);
  return entry;
}

const x = bitVec('x', 32);
const [plain, quick] = [plainTrailingZeros(x), quickTrailingZeros(x)];
const solver = new Solver();
solver.assert(plain.neq(quick));

function compare(title: string, assumptions: Bool[]): void {
  const result = solver.check({ assumptions });
  if (result.status === 'unsat') console.log(`${title}: the two agree`);
  if (result.status === 'sat') {
    const [word, expected, found] = [x, plain, quick].map((each) => result.model.get(each));
    console.log(`${title}: for ${word} the loop gives ${expected}, and the trick ${found}`);
  }
}

compare('any word', []);
compare('any word but zero', [x.neq(0)]);
