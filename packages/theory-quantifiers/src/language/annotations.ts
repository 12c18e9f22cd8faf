import {
  BOOL,
  type Grammar,
  NOT,
  Operator,
  type Piece,
  type Reader,
  type Reading,
  type Term,
  type TermStore,
  quoteSymbol,
} from '@dpllt/core';

/** A hint on the body of a quantifier. It means what its first argument means; the others are the hint's terms. */
export class Annotation extends Operator {
  constructor(keyword: string, value: (positions: Piece[]) => Piece[]) {
    const layout = (count: number): Piece[] => {
      const positions = Array.from({ length: count - 1 }, (_, i) => (i === 0 ? [1] : [' ', i + 1])).flat();
      return ['(! ', 0, ` ${keyword} `, ...value(positions), ')'];
    };
    super(keyword, { sortOf: ([body]) => (body === BOOL ? BOOL : undefined), evaluate: ([body]) => body, layout });
  }
}

/** Instantiate where all of these terms match. */
export const PATTERN: Annotation = new Annotation(':pattern', (positions) => ['(', ...positions, ')']);

/** Infer no trigger with this term. */
export const NO_PATTERN: Annotation = new Annotation(':no-pattern', (positions) => positions);

/** What the statistics call the quantifier. */
export class Label extends Annotation {
  constructor(readonly label: string) {
    super(':qid', () => [quoteSymbol(label)]);
  }
}

/** A formula without the annotations at its top, and those. */
export function peel(formula: Term, terms: TermStore): { plain: Term; annotations: Term[] } {
  const annotations: Term[] = [];
  let plain = formula;
  let isNegated = false;
  for (; plain.operator === NOT || plain.operator instanceof Annotation; plain = plain.args[0]) {
    if (plain.operator === NOT) isNegated = !isNegated;
    else annotations.push(plain);
  }
  return { plain: isNegated ? terms.not(plain) : plain, annotations };
}

function annotate(operator: Annotation, body: Term, hints: readonly Term[], { terms }: Reader): Term {
  return body.sort === BOOL ? terms.apply(operator, [body, ...hints]) : body;
}

export const ATTRIBUTES: NonNullable<Grammar['attributes']> = {
  *':pattern'(body, reader): Reading {
    const pattern: Term[] = [];
    reader.open('the terms of the pattern, as in :pattern ((f x))');
    while (!reader.accept(')')) pattern.push(yield);
    return pattern.length > 0 ? annotate(PATTERN, body, pattern, reader) : body;
  },

  *':no-pattern'(body, reader): Reading {
    return annotate(NO_PATTERN, body, [yield], reader);
  },

  // eslint-disable-next-line require-yield
  *':qid'(body, reader): Reading {
    const label = reader.next.replace(/^\|(.*)\|$/s, '$1');
    reader.skip();
    return annotate(new Label(label), body, [], reader);
  },
};
