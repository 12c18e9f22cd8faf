// Finds the amounts that stamps of two values can make, and the largest that they cannot, with quantifiers.
import { type Bool, type Int, Solver, and, eliminateQuantifiers, exists, forall, int, not } from 'dpllt';

const [SMALL, LARGE] = [4, 7];

function canMake(amount: Int): Bool {
  const [small, large] = [int('small'), int('large')];
  return exists([small, large], and(small.ge(0), large.ge(0), small.mul(SMALL).add(large.mul(LARGE)).eq(amount)));
}

const [postage, more] = [int('postage'), int('more')];
console.log(`Stamps of ${SMALL} and ${LARGE} make a postage exactly if ${eliminateQuantifiers(canMake(postage))}`);

const solver = new Solver();
solver.assert(not(canMake(postage)));
solver.assert(forall(more, more.gt(postage).implies(canMake(more))));
const result = solver.check();
if (result.status === 'sat') console.log(`The largest that they cannot make is ${result.model.get(postage)}`);
