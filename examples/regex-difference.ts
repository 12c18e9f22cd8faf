// Finds a shortest string on which two regular expressions differ, or proves that there is none.
import { Solver } from 'dpllt';
import { matches, string } from 'dpllt/strings';

function compare(first: RegExp, second: RegExp): void {
  const text = string('text');
  const solver = new Solver();
  solver.assert(matches(text, first).xor(matches(text, second)));
  const result = solver.minimize(text.length);
  if (result.status === 'unsat') console.log(`${first} and ${second} agree on every string`);
  if (result.status === 'optimal') {
    const found = result.model.get(text);
    const [passed, failed] = first.test(found) ? [first, second] : [second, first];
    console.log(`${JSON.stringify(found)} passes ${passed}, but not ${failed}`);
  }
}

compare(/^(a|b)*$/, /^(a*b*)*$/);
compare(/^(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/, /^(25[0-5]|2[0-4]\d|1?\d?\d)$/);
compare(/^(?=.*\d)(?=.*[a-z]).{8,}$/, /^(?=.{8}).*(\d.*[a-z]|[a-z].*\d).*$/);
compare(/^[a-z]+$/i, /^[a-z]+$/iu);
