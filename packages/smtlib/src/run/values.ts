import {
  BOOL,
  Budget,
  type Model,
  type Sort,
  type Task,
  type Term,
  type TermStore,
  type Value,
  expectFewDigits,
  isConnective,
  isUnknown,
  quoteSymbol,
  subterms,
  valueKey,
  walking,
} from '@dpllt/core';
import { printFunction, printingModel } from '../print/model.js';
import { printShared } from '../print/terms.js';
import type { Lexer } from '../read/lexer.js';
import { isVariable } from '../read/macros.js';
import type { Definition } from '../read/scope.js';
import type { Command, Interpreter } from './interpreter.js';
import { column, readWritten } from './written.js';

/** The values of the terms. It goes a subterm at a time, so that it can pause, and stops at a number that is too long. */
function* evaluating(terms: readonly Term[], model: Model, script: Interpreter): Task<Value[]> {
  const done = new Set<Term>();
  const visit = (term: Term): void => {
    if (term.args.length > 0) expectFewDigits(model.evaluate(term));
    done.add(term);
  };
  const operandsOf = ({ operator, args }: Term): readonly Term[] => (operator.spec.isBinder ? [] : args);
  yield* walking(terms, (term) => done.has(term), visit, operandsOf, new Budget(script.limits('command')));
  return terms.map((term) => model.evaluate(term));
}

/** Reads a term, or the name of a function. */
function readSubject(input: Lexer, script: Interpreter): Term | Definition {
  const definition = input.is('symbol') ? input.name.definition : undefined;
  if (!definition || definition.domain.length === 0 || definition.overloaded || definition.origin === 'theory') {
    return script.readTerm(input);
  }
  input.advance();
  return definition;
}

const isTerm = (subject: Term | Definition): subject is Term => 'args' in subject;

function* printValues(subjects: readonly (Term | Definition)[], model: Model, script: Interpreter): Task<string[]> {
  yield* evaluating(subjects.filter(isTerm), model, script);
  return subjects.map((subject) => {
    if (isTerm(subject)) return subject.sort.format(model.evaluate(subject));
    return subject.operator ? printFunction(model, subject.operator) : printDefined(subject, model, script);
  });
}

/** A defined function, with the model's values for the constants in it. */
function printDefined({ domain, term }: Definition, model: Model, { terms, builder }: Interpreter): string {
  const body = terms.adopt(term!);
  const constants = [...subterms([body])].filter((inner) => isUnknown(inner) && !isVariable(inner));
  const values = new Map(constants.map((constant) => [constant, terms.value(model.evaluate(constant), constant.sort)]));
  const parameters = domain.map((sort, i) => `(${builder.macros.parameter(i, sort)} ${sort})`);
  return `(lambda (${parameters.join(' ')}) ${printShared(terms.substitute(body, values))})`;
}

/** The formula that the terms have these values. Members of a declared sort have no identity: only their equalities count. */
function describing(subjects: readonly Term[], values: readonly Value[], terms: TermStore): Term {
  const classes = new Map<Sort, Map<unknown, Term>>();
  const facts = subjects.map((term, i) => {
    const { sort } = term;
    if (sort === BOOL) return values[i] ? term : terms.not(term);
    if (sort.domain) return terms.eq(term, terms.value(values[i], sort));
    const firsts = classes.get(sort) ?? new Map<unknown, Term>();
    if (!firsts.has(valueKey(values[i]))) classes.set(sort, firsts.set(valueKey(values[i]), term));
    return terms.eq(term, firsts.get(valueKey(values[i]))!);
  });
  return terms.and(facts.concat([...classes.values()].map((firsts) => terms.distinct([...firsts.values()]))));
}

function* block(subjects: readonly Term[], input: Lexer, script: Interpreter): Task<void> {
  const values = yield* evaluating(subjects, script.model(input), script);
  const formula = script.terms.not(describing(subjects, values, script.terms));
  script.constrain(input, () => script.assert({ formula, name: undefined, text: undefined }, input.command));
}

function atomsOf({ assertions }: Interpreter): Term[] {
  const formulas = assertions.map(({ formula }) => formula);
  return [...subterms(formulas, (term) => (isConnective(term) ? term.args : []))].filter((term) => !isConnective(term));
}

/** The commands that look at the model, by name. */
export const MODEL_COMMANDS: Readonly<Record<string, Command>> = {
  'get-model'(input, script) {
    input.end();
    return printingModel(script.model(input), script.scope.declaredOperators(), new Budget(script.limits('command')));
  },

  *'get-value'(input, script) {
    input.open('the list of terms, as in (get-value (x y))');
    const { terms, texts } = readWritten(input, () => readSubject(input, script));
    input.end();
    const values = yield* printValues(terms, script.model(input), script);
    return column(values.map((value, i) => `(${texts[i]} ${value})`));
  },

  // Models are total, so Z3's `:completion` changes nothing.
  *eval(input, script) {
    const subject = readSubject(input, script);
    while (input.accept('keyword')) input.skip();
    input.end();
    return (yield* printValues([subject], script.model(input), script))[0];
  },

  *'get-assignment'(input, script) {
    input.end();
    const named = script.scope.definitions('named').filter(({ range }) => range === BOOL);
    const formulas = named.map(({ term }) => term!);
    const values = yield* evaluating(formulas, script.model(input), script);
    return column(named.map(({ name }, i) => `(${quoteSymbol(name)} ${values[i]})`));
  },

  'block-model'(input, script) {
    const isByValues = input.acceptWord(':values');
    if (!isByValues && !input.acceptWord(':literals') && !input.is(')')) throw input.expected(':literals or :values');
    input.end();
    const constants = (): Term[] => script.scope.definitions('declared').flatMap(({ term }) => term ?? []);
    return block(isByValues ? constants() : atomsOf(script), input, script);
  },

  'block-model-values'(input, script) {
    input.open('the list of terms, as in (block-model-values (x y))');
    const { terms } = readWritten(input, () => script.readTerm(input));
    input.end();
    return block(terms, input, script);
  },
};
