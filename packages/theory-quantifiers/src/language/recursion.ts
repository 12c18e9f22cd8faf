import {
  AND,
  type CommandReader,
  type Grammar,
  ITE,
  OR,
  Operator,
  type Term,
  type TermStore,
  fold,
  subterms,
} from '@dpllt/core';
import { mentioning } from '@dpllt/theory-arith';
import { PATTERN } from './annotations.js';

/** What a recursive definition means: its equation holds for all arguments. It is unfolded where there is a call. */
export function equationOf(call: Term, body: Term, terms: TermStore): Term {
  const equation = terms.eq(call, body);
  return call.args.length === 0 ? equation : terms.forall(call.args, terms.apply(PATTERN, [equation, call]));
}

/** The same term with each `and` and `or` as an `ite`, whose condition is the operands without a call. */
export function guardCalls(
  root: Term,
  isCall: (term: Term) => boolean,
  terms: TermStore,
): { guarded: Term; hasCall: (term: Term) => boolean } {
  const hasCall = mentioning(isCall);
  const guarded = fold<Term, Term>(root, (term, args) => {
    const { operator } = term;
    const guards = operator === AND || operator === OR ? args.filter((arg) => !hasCall(arg)) : [];
    if (guards.length === 0 || guards.length === args.length) return terms.rebuild(term, args);
    if (operator === AND) return terms.ite(terms.and(guards), terms.and(args.filter(hasCall)), terms.false);
    return terms.ite(terms.or(guards), terms.true, terms.or(args.filter(hasCall)));
  });
  return { guarded, hasCall };
}

/** For each term with a call in it: the condition under which it is evaluated. */
export function conditionsIn(body: Term, hasCall: (term: Term) => boolean, terms: TermStore): Map<Term, Term> {
  const conditions = new Map([[body, terms.true]]);
  for (const term of [...subterms([body], ({ args }) => args.filter(hasCall))].reverse()) {
    const outer = conditions.get(term)!;
    term.args.forEach((arg, i) => {
      if (!hasCall(arg)) return;
      const test = term.args[0];
      const own = term.operator === ITE && i > 0 ? terms.and([outer, i === 1 ? test : terms.not(test)]) : outer;
      conditions.set(arg, conditions.has(arg) ? terms.or([conditions.get(arg)!, own]) : own);
    });
  }
  return conditions;
}

interface Signature {
  readonly parameters: readonly [string, Term][];
  readonly call: Term;
}

function declare(reader: CommandReader): Signature {
  const name = reader.symbol('a name');
  let parameters: [string, Term][] = [];
  const start = reader.position;
  if (!(reader.accept('(') && reader.accept(')'))) {
    reader.rewind(start);
    parameters = reader.variables();
  }
  const variables = parameters.map(([, variable]) => variable);
  const operator = new Operator(name, { domain: variables.map(({ sort }) => sort), range: reader.sort() });
  reader.declare(name, operator);
  return { parameters, call: reader.terms.apply(operator, variables) };
}

function define(reader: CommandReader, { parameters, call }: Signature): void {
  reader.assert(equationOf(call, reader.term(call.sort, parameters), reader.terms));
}

export const RECURSION_COMMANDS: NonNullable<Grammar['commands']> = {
  'define-fun-rec': (reader) => define(reader, declare(reader)),

  'define-funs-rec'(reader) {
    const signatures: Signature[] = [];
    reader.open('the declarations, as in ((f ((x Int)) Int))');
    while (!reader.accept(')')) {
      reader.open('a declaration such as (f ((x Int)) Int)');
      signatures.push(declare(reader));
      reader.close('the declaration');
    }
    reader.open('the bodies, one for each declaration');
    for (const signature of signatures) define(reader, signature);
    reader.close('the bodies, one for each declaration');
  },
};
