// Notation for modelling with ranges of integers: a command, a binder and an option.
// All of it is stated in arithmetic's own terms, so the theory itself has nothing to do.
import { ADD, INT, LE, Operator, type Plugin, Rational, type Reader, type Term, Unsupported } from 'dpllt/plugin';

const numeral = (n: number, { terms }: Reader): Term => terms.value(Rational.from(n), INT);

function readRange(reader: Reader): [first: number, last: number] {
  const { position } = reader;
  const [first, last] = [reader.count(), reader.count()];
  if (last < first) throw reader.error(`the range from ${first} to ${last} is empty`, position);
  return [first, last];
}

const ranges: Plugin = {
  name: 'ranges',
  grammar: {
    commands: {
      // (declare-range x 1 9)
      'declare-range'(reader) {
        const name = reader.symbol('a name');
        const [first, last] = readRange(reader).map((bound) => numeral(bound, reader));
        const { terms } = reader;
        const operator = new Operator(name, { range: INT });
        const unknown = terms.apply(operator);
        reader.declare(name, operator);
        reader.assert(terms.and([terms.apply(LE, [first, unknown]), terms.apply(LE, [unknown, last])]));
      },
    },
    binders: {
      // (sum i 1 3 (f i)) reads its body once for each value of i.
      *sum(reader) {
        const name = reader.symbol('the name of the index');
        const [first, last] = readRange(reader);
        if (last - first >= Number(reader.option('ranges.longest'))) throw new Unsupported('this sum is too long');
        const body = reader.position;
        const summands = [numeral(0, reader)];
        for (let index = first; index <= last; index++) {
          reader.rewind(body);
          summands.push(yield [[name, numeral(index, reader)]]);
        }
        return reader.terms.apply(ADD, summands);
      },
    },
    options: { 'ranges.longest': 1000 },
    habits: { sum: 'Σ ∑' },
  },
  create: () => ({
    claim: () => false,
    assert: () => undefined,
    check: () => undefined,
    checkpoint: () => 0,
    backtrack: () => undefined,
    solution: () => new Map(),
  }),
};

export default ranges;
