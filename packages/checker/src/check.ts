import { TermStore } from '@dpllt/core';
import { readQueries } from '@dpllt/smtlib';
import { HEADER, type Signature, formulasOf, languageOf } from './format.js';
import { Line } from './line.js';
import { Refutation } from './refutation.js';
import { Rejection, type Verdict, demand, judge, linesOf, unexpected } from './verdict.js';

/** Checks a certificate by the rules of these theories. Throws a `ScriptError` if the problem has a fault. */
export function checkRefutations(problem: string, certificate: string, theories: readonly Signature[]): Verdict {
  const terms = new TermStore();
  // The problem is read in step with the certificate, whose names mean what they mean at their check-sat.
  const queries = readQueries(problem, languageOf(theories), terms);
  let queryCount = 0;
  const refuted: number[] = [];
  const trusted = new Map<string, number>();
  let hasHeader = false;
  let open: Refutation | undefined;

  const begin = (line: Line): Refutation => {
    line.word('query', /^query$/);
    const number = Number(line.word('the number of a check-sat', /^[1-9]\d{0,9}$/));
    demand(number > queryCount, 'the queries must come in ascending order');
    refuted.push(number);
    const trust = (theory: string): unknown => trusted.set(theory, (trusted.get(theory) ?? 0) + 1);
    for (let next; !(next = queries.next()).done;) {
      const query = next.value;
      if (++queryCount === number) return new Refutation(formulasOf(query), theories, query.reader, terms, trust);
    }
    throw new Rejection(`the certificate is for another problem: this one has no check-sat ${number}`);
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

  const verdict = judge(linesOf(certificate), read, () => {
    demand(!open, 'the certificate ends before the empty clause');
    demand(refuted.length > 0, 'the certificate refutes no check-sat');
    return { status: trusted.size > 0 ? 'trusted' : 'verified', refuted, queryCount, trusted };
  });
  while (!queries.next().done) queryCount++;
  return verdict.status === 'rejected' ? verdict : { ...verdict, queryCount };
}
