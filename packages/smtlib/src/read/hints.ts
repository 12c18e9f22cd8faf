import { type Language, quoteSymbol } from '@dpllt/core';

/** From what SMT-LIB has, to what people write from habit. The plugins add theirs. */
const HABITS: Readonly<Record<string, string>> = {
  '=': '== <=> <-> ⇔ ↔',
  distinct: '!= /= <> ≠',
  and: '&& & /\\ ∧',
  or: '\\/ ∨',
  not: '~ ¬',
  '=>': '==> ⇒ →',
  ite: 'if_then_else',
  'declare-const': 'declare-var declare-variable',
  Bool: 'Boolean',
};

/** For a word that may belong to a plugin which was not given. */
export const PLUGIN_ADVICE = '; if a plugin brings it, pass that with --theory or the option theories';

function habitHint(word: string, { plugins }: Language): string | undefined {
  const habits = [HABITS, ...plugins.map(({ grammar }) => grammar?.habits ?? {})].flatMap(Object.entries<string>);
  const found = habits.find(([, wrong]) => wrong.split(' ').includes(word));
  return found && `write ${found[0]}`;
}

/** Advice on a word that is miswritten whatever has been declared. */
export function lexicalHint(word: string): string | undefined {
  if (word.length > 200) return undefined;
  if (/[“”„‘’]|^'/.test(word)) return 'write straight double quotes (") around a string, and bars (|) around a symbol';
  if (/^[−–]\d/.test(word)) return `write (- ${word.slice(1)})`;
  if (/^\+\d/.test(word)) return `write ${word.slice(1)}`;
  if (/^-?\d+\/\d+$/.test(word)) return `write (/ ${word.replace('/', ' ').replace(/-(\d+)/, '(- $1)')})`;
  if (/^(\d*[.,]\d+|\d+\.)$/.test(word) && !/^\d+\.\d+$/.test(word)) {
    const [whole, fraction] = word.split(/[.,]/);
    return `write ${whole || 0}.${fraction || 0}`;
  }
  if (/^-?[\d.]+e[-+]?\d+$/i.test(word)) return 'SMT-LIB has no exponents: write all the digits';
  if (word.includes(',')) return 'SMT-LIB has no commas: separate with spaces';
  if (/^\d+[a-z_]/i.test(word)) return `a symbol that starts with a digit needs bars: |${word}|`;
  return undefined;
}

/** What to add to "unknown name": advice, or the nearest of the known names. */
export function suggestion(word: string, known: Iterable<string>, language: Language): string {
  const hint = lexicalHint(word) ?? habitHint(word, language);
  if (hint) return `; ${hint}`;
  const lowered = word.toLowerCase();
  let nearest: string | undefined;
  for (const name of known) {
    if (Math.abs(name.length - word.length) > 1 || name === word) continue;
    const candidate = name.toLowerCase();
    if (candidate === lowered) return `; did you mean ${spell(name)}?`;
    if (word === `-${name}`) return `; write (- ${spell(name)})`;
    if (word.length > 2 && differsByOneSlip(lowered, candidate)) nearest ??= name;
  }
  if (nearest !== undefined) return `; did you mean ${spell(nearest)}?`;
  const [, left, operator, right] = /^(\w{1,40})([+*/=]|[<>]=?)(\w{1,40})$/.exec(word) ?? [];
  return operator ? `; write (${operator} ${left} ${right})` : '';
}

/** Commands are reserved words, but are not to be shown between bars. */
function spell(name: string): string {
  return /^[a-z-]+$/.test(name) ? name : quoteSymbol(name);
}

/** One character added, dropped or changed, or two neighbours swapped. */
function differsByOneSlip(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agreeAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && agreeAfter(2, 2);
  return isSwap || agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1);
}
