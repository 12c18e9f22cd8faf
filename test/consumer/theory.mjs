// Its symbol is well sorted only if the command line has the very same Int.
import { INT, Operator } from 'dpllt/plugin';

const nothing = () => undefined;

export default {
  name: 'doubling',
  operators: [new Operator('double', { domain: [INT], range: INT, evaluate: ([number]) => number.add(number) })],
  create: () => ({
    claim: () => false,
    assert: nothing,
    check: nothing,
    checkpoint: nothing,
    backtrack: nothing,
    solution: () => new Map(),
  }),
};
