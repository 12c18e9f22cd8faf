// A plugin as a CommonJS library would publish it.
import { Int, fromOperator } from 'dpllt';
import { INT, Operator, type Plugin, type Rational } from 'dpllt/plugin';

const SQUARE = new Operator('square', {
  domain: [INT],
  range: INT,
  evaluate: ([number]) => (number as Rational).mul(number as Rational),
});
const nothing = (): undefined => undefined;

export const squares: Plugin = {
  name: 'squares',
  operators: [SQUARE],
  create: () => ({
    claim: () => false,
    assert: nothing,
    check: nothing,
    checkpoint: nothing,
    backtrack: nothing,
    solution: () => new Map(),
  }),
};

export const square = fromOperator(SQUARE, [Int], Int);
