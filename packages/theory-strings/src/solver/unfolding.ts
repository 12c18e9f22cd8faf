// One step of each recursive definition. It is taken when the strings that were found get the operation wrong, and it
// leaves the same operation on less text. Where the recursion ends, the step's own inner term has nothing left to do.
import type { Operator, Term } from '@dpllt/core';
import { minus, plus } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { RE } from '../language/patterns.js';
import { DOLLAR, PLACEHOLDERS } from '../language/semantics.js';
import type { Definition } from './axioms.js';

const replaceAll: Definition = (c, result, text, part, by) => {
  const { w } = c;
  const index = w.indexOf(text, part);
  const rest = w.rest(text, plus(index, w.length(part)));
  const isFound = w.terms.and([w.atMost(0, index), w.not(w.isEmpty(part))]);
  const inner = w.apply(STR.replaceAll, w.terms.ite(isFound, rest, w.word([], text.sort)), part, by);

  c.imply([w.below(index, 0)], w.same(result, text));
  c.imply([isFound], w.same(result, w.concat([w.substring(text, 0, index), by, inner])));
};

const replaceFrom: Definition = (c, result, text, part, template, from) => {
  const { w } = c;

  const index = w.indexOf(text, part, from);
  const [end, isFound] = [plus(index, w.length(part)), w.atMost(0, index)];
  const stride = w.choose(w.isEmpty(part), 1, 0);
  const [skipped, next] = [w.substring(text, index, stride), w.choose(isFound, plus(end, stride), -1)];
  const inner = w.apply(STR.replaceFrom, text, part, template, next);
  const substitute = c.host.simplify(
    w.apply(STR.expand, template, w.substring(text, 0, index), part, w.rest(text, end)),
  );

  c.imply([], isFound, w.same(result, w.rest(text, from)));
  c.imply(
    [isFound],
    w.same(result, w.concat([w.substring(text, from, minus(index, from)), substitute, skipped, inner])),
  );
};

const expand: Definition = (c, result, template, ...context) => {
  const { w } = c;
  const word = (char: number): Term => w.word([char], template.sort);
  const index = w.indexOf(template, word(DOLLAR));
  const next = w.substring(template, plus(index, 1), 1);
  const meanings = [word(DOLLAR), ...context];
  const meaning = [DOLLAR, ...PLACEHOLDERS].reduce(
    (otherwise, char, i) => w.terms.ite(w.same(next, word(char)), meanings[i], otherwise),
    w.substring(template, index, 2),
  );
  const inner = w.apply(STR.expand, w.rest(template, plus(index, 2)), ...context);
  c.imply([w.atMost(0, index)], w.same(result, w.concat([w.substring(template, 0, index), meaning, inner])));
};

/** Either the shortest match at the start is replaced, or the first character stays. */
function replaceMatch(isGlobal: boolean): Definition {
  return (c, result, text, given, by) => {
    const { w } = c;
    const [all, some] = [w.apply(RE.all), w.apply(RE.plus, w.apply(RE.anyChar))];
    const regex = isGlobal ? w.apply(RE.inter, given, some) : given;
    const [isHere, end] = [w.matches(text, regex, all), w.position()];
    const again = (rest: Term): Term => w.apply(result.operator, rest, given, by);
    const [match, rest] = [w.substring(text, 0, end), w.rest(text, end)];
    c.imply([], w.below(isGlobal ? 0 : -1, end));
    c.imply([], w.not(isHere), w.atMost(end, w.length(text)));
    c.imply([], w.not(isHere), w.matches(match, regex));
    c.imply([], w.not(isHere), w.not(w.matches(match, regex, some)));
    c.imply([], w.not(isHere), w.same(result, w.concat([by, isGlobal ? again(rest) : rest])));
    c.imply([], isHere, w.equal(end, 1));
    c.imply([], isHere, w.same(result, w.concat([match, again(isGlobal ? rest : w.rest(text, 1))])));
    if (isGlobal) c.imply([], w.matches(text, all, regex, all), w.same(result, text));
  };
}

export const UNFOLDINGS: ReadonlyMap<Operator, Definition> = new Map([
  [STR.replaceAll, replaceAll],
  [STR.replaceFrom, replaceFrom],
  [STR.expand, expand],
  [STR.replaceMatch, replaceMatch(false)],
  [STR.replaceMatches, replaceMatch(true)],
]);
