import { Bool, Tightness, apply, describe, fit } from '@dpllt/api';
import type { Notation } from '@dpllt/core';
import { Str, type StrLike } from './api.js';
import { STR } from './language/operators.js';
import { languageOf } from './javascript/regexp.js';

/**
 * That `regexp.test(text)` is true. Throws `Unsupported` for a back-reference, and for whatever else has no exact
 * translation.
 */
export function matches(text: StrLike, regexp: RegExp): Bool {
  if (!(regexp instanceof RegExp)) throw new TypeError(`matches expects a RegExp, not ${describe(regexp)}`);
  const [language, spelling] = [languageOf(regexp), `${regexp}`];
  const meaning: Notation = ([subject], { terms }) => terms.apply(STR.matches, [subject, language]);
  return apply(
    {
      name: 'matches',
      meaning,
      display: ([subject]) => [['matches(', [subject, Tightness.BINDER], `, ${spelling})`], Tightness.ATOM],
    },
    [fit('matches', text, Str)],
    Bool,
  );
}
