// Proves two programs equivalent whatever their operations do, by treating those as uninterpreted functions.
import { Bool, type Member, Solver, declareFunction, declareSort, ite, not } from 'dpllt';

const Word = declareSort('Word');
type Word = Member<'Word'>;

const times = declareFunction('times', [Word, Word], Word);
const load = declareFunction('load', [Word], Word);
const isZero = declareFunction('isZero', [Word], Bool);
const [address, fallback] = [Word.constant('address'), Word.constant('fallback')];

/** Cubes what is at the address, or the fallback if that is zero. */
function original(): Word {
  const base = ite(isZero(load(address)), fallback, load(address));
  let power = base;
  for (let i = 0; i < 2; i++) power = times(power, base);
  return power;
}

/** The compiler has unrolled the loop, and moved it into both branches. */
function compiled(cube: (base: Word) => Word): Word {
  const loaded = load(address);
  return ite(not(isZero(loaded)), cube(loaded), cube(fallback));
}

function compare(title: string, cube: (base: Word) => Word): void {
  const solver = new Solver();
  solver.assert(original().neq(compiled(cube)));
  const result = solver.check();
  if (result.status === 'unsat') console.log(`${title}: equivalent`);
  if (result.status === 'sat') console.log(`${title}: not equivalent, for instance if\n${result.model}`);
}

compare('unrolled', (base) => times(times(base, base), base));
// Nothing is known about `times`, not even that the order of its operands does not matter.
compare('regrouped', (base) => times(base, times(base, base)));
