import type { Plugin } from '@dpllt/core';
import { readProblem } from '@dpllt/smtlib';
import { arithmeticSignature } from '@dpllt/theory-arith';
import { arraysSignature } from '@dpllt/theory-arrays';
import { HEADER } from './format.js';
import { Line } from './line.js';
import { Refutation } from './refutation.js';
import { type Verdict, demand, judge, linesOf, unexpected } from './verdict.js';

export interface CheckerOptions {
  /** The plugins that the problem uses. The checker takes their symbols and their `checkLemma`, and runs no theory. */
  readonly theories?: readonly Omit<Plugin, 'create'>[];
}

/** Checks a certificate against the text of an SMT-LIB script. Throws a `ScriptError` if the script has a fault. */
export function checkCertificate(
  problem: string,
  certificate: string,
  { theories = [] }: CheckerOptions = {},
): Verdict {
  if (typeof problem !== 'string') throw new TypeError('checkCertificate takes the text of a script, as a string');
  if (typeof certificate !== 'string') throw new TypeError('a certificate is text: pass a string');
  const byName = new Map([arithmeticSignature, arraysSignature, ...theories].map((plugin) => [plugin.name, plugin]));
  const plugins = [...byName.values()];
  const { terms, queries } = readProblem(problem, plugins);
  const refuted: number[] = [];
  const trusted = new Map<string, number>();
  let hasHeader = false;
  let open: Refutation | undefined;

  const begin = (line: Line): Refutation => {
    line.word('query', /^query$/);
    const number = Number(line.word('the number of a check-sat', /^[1-9]\d{0,9}$/));
    demand(number <= queries.length, `the certificate is for another problem: this one has no check-sat ${number}`);
    demand(number > (refuted.at(-1) ?? 0), 'the queries must come in ascending order');
    refuted.push(number);
    const { assertions, assumptions } = queries[number - 1];
    const formulas = assertions.map(({ formula }) => formula).concat(assumptions);
    return new Refutation(formulas, plugins, terms, (theory) => trusted.set(theory, (trusted.get(theory) ?? 0) + 1));
  };

  const read = (text: string): void => {
    if (text === '' || text.startsWith(';')) return;
    if (!hasHeader) {
      if (text !== HEADER) throw unexpected(text, `the header "${HEADER}"`);
      hasHeader = true;
      return;
    }
    const line = new Line(text, open?.named ?? [], terms);
    if (open) open.read(line);
    else open = begin(line);
    line.end();
    if (open.isComplete) open = undefined;
  };

  return judge(linesOf(certificate), read, () => {
    demand(!open, 'the certificate ends before the empty clause');
    demand(refuted.length > 0, 'the certificate refutes no check-sat');
    return { status: trusted.size > 0 ? 'trusted' : 'verified', refuted, queryCount: queries.length, trusted };
  });
}
