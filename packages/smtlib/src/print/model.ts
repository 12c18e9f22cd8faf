import { Budget, type Model, type Operator, type Task, type Term, TermStore, type Value } from '@dpllt/core';
import { finish, offerPause, sameValue, subterms } from '@dpllt/core';
import { UniqueNames } from './names.js';
import { printRenaming } from './terms.js';

/** Some milliseconds of printing. A smaller model is always given, even after an interruption. */
const CHARACTERS_PER_POLL = 2 ** 16;

/** What a model makes of a declared symbol: the parts of its `define-fun`, as text. */
interface Definition {
  readonly name: string;
  readonly parameters: string;
  readonly sort: string;
  readonly lines: readonly string[];
}

export function definitionsOf(model: Model, declarations: readonly Operator[]): Definition[] {
  const terms = new TermStore();
  return declarations.map((operator) => definitionOf(model, operator, terms));
}

function definitionOf(model: Model, operator: Operator, terms: TermStore): Definition {
  const { domain = [], range } = operator.spec;
  const [name, sort] = [`${operator}`, `${range}`];
  if (domain.length === 0)
    return { name, sort, parameters: '', lines: [range!.format(model.evaluate(terms.apply(operator)))] };
  const taken = new UniqueNames(calledBy(operator, model).map((called) => called.name));
  const names = domain.map((_, i) => taken.take(`x!${i}`));
  const parameters = names.map((parameter, i) => `(${parameter} ${domain[i]})`).join(' ');
  return { name, sort, parameters, lines: printTable(model, operator, names) };
}

/** The reply to get-model: a definition for each of these declared constants and functions. */
export function printModel(model: Model, declarations: readonly Operator[]): string {
  return finish(printingModel(model, declarations, new Budget()));
}

/** `printModel` as a task. */
export function* printingModel(model: Model, declarations: readonly Operator[], budget: Budget): Task<string> {
  const universes = [...model.universes].map(
    ([sort, members]) => `  ; universe for ${sort}: ${members.map((member) => sort.format(member)).join(' ')}`,
  );
  const terms = new TermStore();
  const definitions: string[] = [];
  let unpolled = 0;
  for (const operator of calleesFirst(declarations, model)) {
    if (unpolled >= CHARACTERS_PER_POLL) {
      yield* offerPause(budget);
      unpolled = 0;
    }
    const { name, parameters, sort, lines } = definitionOf(model, operator, terms);
    const command = calledBy(operator, model).includes(operator) ? 'define-fun-rec' : 'define-fun';
    const gap = lines.length > 1 ? '\n    ' : ' ';
    definitions.push(`  (${command} ${name} (${parameters}) ${sort}${gap}${lines.join(gap)})`);
    unpolled += definitions.at(-1)!.length;
  }
  return ['(', ...universes.map((comment) => comment.replace(/\n/g, ' ')), ...definitions, ')'].join('\n');
}

/** What a model makes of a declared function, as a term. */
export function printFunction(model: Model, operator: Operator): string {
  const [{ parameters, lines }] = definitionsOf(model, [operator]);
  return `(lambda (${parameters}) ${lines.join(' ')})`;
}

/** The symbols in the body that a theory gave the function, if one did. */
function calledBy(operator: Operator, model: Model): Operator[] {
  const given = model.bodyOf(operator);
  if (!given) return [];
  const isParameter = (term: Term): boolean => given.parameters.some((other) => other.operator === term.operator);
  return [...subterms([given.body])].filter((term) => !isParameter(term)).map((term) => term.operator);
}

/** The same symbols, each after those that its body calls, as far as that can be. */
function calleesFirst(declarations: readonly Operator[], model: Model): Operator[] {
  const unopened = new Set(declarations);
  const ordered = new Set<Operator>();
  for (const pending = declarations.toReversed(); pending.length > 0;) {
    const top = pending.at(-1)!;
    if (!unopened.delete(top)) ordered.add(pending.pop()!);
    else for (const called of calledBy(top, model)) if (unopened.has(called)) pending.push(called);
  }
  return [...ordered];
}

/** A function's body, a case to a line. */
function printTable(model: Model, operator: Operator, names: readonly string[]): string[] {
  const { domain, range } = operator.spec as Required<Operator['spec']>;
  const given = model.bodyOf(operator);
  const otherwise: Value | undefined = given ? given.body.value : range.defaultValue();
  const cases = model
    .rows(operator)
    .filter(({ value }) => otherwise === undefined || !sameValue(value, otherwise))
    .map(({ args, value }) => {
      const tests = args.map((arg, i) => `(= ${names[i]} ${domain[i].format(arg)})`);
      return `(ite ${tests.length === 1 ? tests[0] : `(and ${tests.join(' ')})`} ${range.format(value)}`;
    });
  const symbols = new Map(given?.parameters.map((parameter, i) => [parameter.operator, names[i]]));
  return cases.concat(
    (given ? printRenaming(given.body, symbols) : range.format(otherwise!)) + ')'.repeat(cases.length),
  );
}
