// Finds the shortest array on which a binary search's `(low + high) >> 1` overflows, and proves the usual repairs right.
import { Solver } from 'dpllt';
import { type BitVec, asSigned, bitVec } from 'dpllt/bv';

const [low, high] = [bitVec('low', 32), bitVec('high', 32)];

function examine(source: string, middle: BitVec<32>): void {
  const solver = new Solver();
  solver.assert([low.sge(0), low.sle(high)]);
  solver.assert(middle.slt(low).or(middle.sgt(high)));
  const result = solver.minimize(high);
  if (result.status === 'unsat') console.log(`${source} always lies between low and high`);
  if (result.status === 'optimal') {
    const [l, h, m] = [low, high, middle].map((word) => asSigned(result.model.get(word), 32));
    console.log(`${source} is ${m} for low = ${l}, high = ${h}`);
  }
}

examine('(low + high) >> 1', low.add(high).ashr(1));
examine('(low + high) >>> 1', low.add(high).lshr(1));
examine('low + ((high - low) >> 1)', low.add(high.sub(low).ashr(1)));
