import { type Model, type Operator, TermStore, sameValue } from '@dpllt/core';

/** What a model makes of a declared symbol: the parts of its `define-fun`, as text. */
interface Definition {
  readonly name: string;
  readonly parameters: string;
  readonly sort: string;
  readonly lines: readonly string[];
}

export function definitionsOf(model: Model, declarations: readonly Operator[]): Definition[] {
  const terms = new TermStore();
  return declarations.map((operator) => {
    const { domain = [], range } = operator.spec;
    const parameters = domain.map((sort, i) => `(x!${i} ${sort})`).join(' ');
    const lines =
      domain.length > 0 ? printTable(model, operator) : [range!.format(model.evaluate(terms.apply(operator)))];
    return { name: `${operator}`, parameters, sort: `${range}`, lines };
  });
}

/** The reply to get-model: a definition for each of these declared constants and functions. */
export function printModel(model: Model, declarations: readonly Operator[]): string {
  const definitions = definitionsOf(model, declarations).map(({ name, parameters, sort, lines }) => {
    const gap = lines.length > 1 ? '\n    ' : ' ';
    return `  (define-fun ${name} (${parameters}) ${sort}${gap}${lines.join(gap)})\n`;
  });
  return `(\n${definitions.join('')})`;
}

/** What a model makes of a declared function, as a term. */
export function printFunction(model: Model, operator: Operator): string {
  const [{ parameters, lines }] = definitionsOf(model, [operator]);
  return `(lambda (${parameters}) ${lines.join(' ')})`;
}

/** A function's body, a case to a line. */
function printTable(model: Model, operator: Operator): string[] {
  const { domain, range } = operator.spec as Required<Operator['spec']>;
  const otherwise = range.defaultValue();
  const cases = model
    .rows(operator)
    .filter(({ value }) => !sameValue(value, otherwise))
    .map(({ args, value }) => {
      const tests = args.map((arg, i) => `(= x!${i} ${domain[i].format(arg)})`);
      return `(ite ${tests.length === 1 ? tests[0] : `(and ${tests.join(' ')})`} ${range.format(value)}`;
    });
  return cases.concat(range.format(otherwise) + ')'.repeat(cases.length));
}
