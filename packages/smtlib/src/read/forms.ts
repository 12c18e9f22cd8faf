import { BOOL, Interrupt, PluginError, type Reading, SortError, type Term, expectTerm, subterms } from '@dpllt/core';
import { type Cursor, faultIn } from './cursor.js';
import { isVariable } from './macros.js';
import type { Name } from './names.js';

/** Is told of each `:named` annotation. */
export type Namer = (name: Name, term: Term, start: number) => void;

/** Reads the inside of a term that starts with this keyword, and is neither an application nor a `let`. */
export function readForm(keyword: string, cursor: Cursor, onNamed: Namer): Reading {
  if (keyword === '!') return annotated(cursor, onNamed);
  if (keyword === 'forall' || keyword === 'exists') return quantified(keyword, cursor);
  const { plugin, value } = cursor.scope.language.entry('binders', keyword)!;
  return guarded(plugin, `the binder ${keyword}`, () => value(cursor));
}

function* quantified(keyword: 'forall' | 'exists', cursor: Cursor): Reading {
  cursor.scope.request('symbol', keyword);
  const bindings = cursor.variables();
  const body = yield bindings;
  if (body.sort !== BOOL) throw new SortError(`the body of ${keyword} must be Bool, not ${body.sort}`);
  const variables = bindings.map(([, variable]) => variable);
  return cursor.terms[keyword](variables, body);
}

/** Attributes but `:named` are hints: the solver does without one that no plugin knows, or that cannot be read. */
function* annotated(cursor: Cursor, onNamed: Namer): Reading {
  const { input, scope } = cursor;
  let term = yield;
  while (!input.is(')')) {
    const keyword = input.keyword();
    const { start } = input;
    if (keyword === ':named') {
      onNamed(input.symbol('a name'), term, start);
      continue;
    }
    const known = scope.lookUp('attribute', keyword, (language) => language.entry('attributes', keyword));
    if (known) {
      try {
        term = yield* guarded(known.plugin, `the attribute ${keyword}`, () => known.value(term, cursor));
        continue;
      } catch (error) {
        if (error instanceof PluginError || error instanceof Interrupt) throw error;
        input.rewind(start);
      }
    }
    if (!input.is('keyword') && !input.is(')')) input.skip();
  }
  return term;
}

function* guarded(plugin: string, part: string, begin: () => Reading): Reading {
  try {
    return expectTerm(yield* begin());
  } catch (error) {
    throw faultIn(error, plugin, part);
  }
}

export function hasFreeVariable(term: Term): boolean {
  const all = [...subterms([term])];
  const bound = new Set(all.flatMap(({ operator, args }) => (operator.spec.isBinder ? args.slice(0, -1) : [])));
  return all.some((inner) => isVariable(inner) && !bound.has(inner));
}
