// Which built-in theory a script means by a word that its session does not know.
import { Language, type Plugin, TermStore } from '@dpllt/core';
import type { WordKind } from '@dpllt/smtlib';

/** The theories that may know a word, likeliest first. If it is not worth a search, the unlikely may be left out. */
export type Library = (word: string, isWorthSearching: boolean) => Iterable<Plugin>;

/** The parts of SMT-LIB, and of its common extensions, that a script may rightly use and no theory in use knows. */
const FOREIGN: readonly (readonly [feature: string, names: RegExp])[] = [
  [
    'bit-vectors',
    /^(BitVec|bv[a-z0-9]+|concat|extract|repeat|(zero|sign)_extend|rotate_\w+|\w+(2|_to_)bv|.bv_to_int|#b[01]+|#x[\da-fA-F]+)$/,
  ],
  ['sequences', /^(Seq|seq\..+)$/],
  ['strings', /^(String|RegLan|RegEx|char|(str|re)\..+|int\.to\.str|"[^]*)$/],
  ['floating-point numbers', /^(Float(ingPoint|\d+)|RoundingMode|fp(\..+)?|to_fp\w*|R(N[EA]|T[PNZ])|round[NT]\w+)$/],
  ['codatatypes', /^declare-codatatypes?$/],
  ['built-in tuples and lists', /^(Tuple|List|tuple(\..+)?)$/],
  ['recursive functions', /^define-funs?-rec$/],
  ['sets and bags', /^(Set|Bag|(set|bag|rel)\..+)$/],
  ['higher-order functions', /^(lambda|->)$/],
  ['non-linear functions', /^(\*\*|exp|sqrt|(arc|a)?(sin|cos|tan)h?|real\.pi|int\.pow2|iand)$/],
  ['arrays', /^(Array|select|store)$/],
];

/** Scripts that are perfectly fine have such words, meant for other solvers or known to the reader itself. */
function isEveryday(kind: WordKind, word: string): boolean {
  return kind === 'option' || kind === 'attribute' || word === 'forall' || word === 'exists';
}

/** The library's theory for a word; or why the word is refused; or nothing, if it is simply unknown. */
export function theoryFor(kind: WordKind, word: string, library: Library): Plugin | string | undefined {
  const isWorthSearching = !isEveryday(kind, word);
  for (const plugin of library(word, isWorthSearching)) if (knows(plugin, kind, word)) return plugin;
  const feature = isWorthSearching && FOREIGN.find(([, names]) => names.test(word))?.[0];
  return feature ? `${feature} are not supported: ${word.length > 80 ? `${word.slice(0, 77)}...` : word}` : undefined;
}

const languages = new WeakMap<Plugin, Language>();

function knows(plugin: Plugin, kind: WordKind, word: string): boolean {
  if (!languages.has(plugin)) languages.set(plugin, new Language([plugin]));
  const language = languages.get(plugin)!;
  if (kind === 'sort') return language.sorts.has(word);
  if (kind === 'symbol') return (language.symbol(word) ?? language.entry('binders', word)) !== undefined;
  if (kind !== 'literal') return language.entry(`${kind}s`, word) !== undefined;
  try {
    return language.literal(word, new TermStore()) !== undefined;
  } catch {
    // It is this theory's, but faulty. The reader will hear the same complaint, and give it a position.
    return true;
  }
}
