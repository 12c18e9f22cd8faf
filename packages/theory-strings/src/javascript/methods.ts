// JavaScript's string methods in terms of SMT-LIB's operations, which differ at the edges.
import type { Term } from '@dpllt/core';
import { type Amount, type Builder, minus, plus } from '../language/builder.js';
import { STR } from '../language/operators.js';
import { DOLLAR, piecesOf } from '../language/semantics.js';
import { constantOf } from '../language/word.js';

type Method = (w: Builder, text: Term, ...args: Term[]) => Term;

const max = (w: Builder, a: Amount, b: Amount): Term => w.choose(w.atMost(a, b), b, a);
const min = (w: Builder, a: Amount, b: Amount): Term => w.choose(w.atMost(a, b), a, b);

function from(w: Builder, text: Term, position: Term | undefined): Term {
  return position ? w.rest(text, max(w, position, 0)) : text;
}

/** What a replacement string stands for, if that is the same at every match. */
function fixedSubstitute(w: Builder, part: Term, template: Term): Term | undefined {
  const chars = constantOf(template);
  if (!chars?.includes(DOLLAR)) return chars && template;
  const context = [undefined, part, undefined];
  const pieces = piecesOf(chars).map((piece) =>
    typeof piece === 'number' ? context[piece] : w.word(piece, part.sort),
  );
  return pieces.every((piece) => piece !== undefined) ? w.concat(pieces) : undefined;
}

export const METHODS = {
  startsWith: (w, text, part, position?) => w.apply(STR.isPrefix, part, from(w, text, position)),
  endsWith: (w, text, part, end?) => w.apply(STR.isSuffix, part, end ? w.substring(text, 0, end) : text),
  includes: (w, text, part, position?) => w.contains(from(w, text, position), part),
  indexOf: (w, text, part, position?) =>
    w.indexOf(text, part, position ? min(w, max(w, position, 0), w.length(text)) : 0),
  charAt: (w, text, position) => w.substring(text, position, 1),
  charCodeAt: (w, text, position) => w.codeAt(text, position),

  slice(w, text, start, end?) {
    const length = w.length(text);
    const first = w.choose(w.below(start, 0), max(w, plus(length, start), 0), start);
    return w.substring(text, first, minus(end ? w.choose(w.below(end, 0), plus(length, end), end) : length, first));
  },

  replace(w, text, part, template) {
    const index = w.indexOf(text, part);
    const substitute =
      fixedSubstitute(w, part, template) ??
      w.apply(STR.expand, template, w.substring(text, 0, index), part, w.rest(text, plus(index, w.length(part))));
    return w.apply(STR.replace, text, part, substitute);
  },

  replaceAll(w, text, part, template) {
    const substitute = constantOf(part)?.length ? fixedSubstitute(w, part, template) : undefined;
    if (substitute) return w.apply(STR.replaceAll, text, part, substitute);
    return w.apply(STR.replaceFrom, text, part, template, w.integer(0));
  },
} satisfies Record<string, Method>;
