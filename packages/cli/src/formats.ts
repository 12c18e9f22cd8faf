import type { Flags } from './flags.js';
import { Input } from './input.js';
import { type Failure, usageError } from './system.js';

/** A comment, a header or a literal. A script starts with ( or ; instead. */
const DIMACS_START = /^\s*([cp](?![a-z])|-?\d)/i;

/** What tells DIMACS from a script, by the start of the text and the file's name, unless --lang says which it is. */
export function dimacsTest({ lang = 'auto' }: Flags): (head: string, name: string) => boolean {
  if (/^smt(lib)?(2(\.\d)?)?$/.test(lang)) return () => false;
  if (lang === 'dimacs' || lang === 'cnf') return () => true;
  if (lang !== 'auto') throw usageError(`--lang takes smt2 or dimacs, not ${lang}`);
  return (head, name) => DIMACS_START.test(head) || (/\.(cnf|dimacs)(\.gz)?$/i.test(name) && !/^\s*[(;]/.test(head));
}

export function notAScript(user: string, name: string): Failure {
  return usageError(`${user} is for SMT-LIB scripts, but ${name} is DIMACS`);
}

/** The whole text of a file, for a `user` that takes only scripts. */
export async function readScript(path: string, flags: Flags, user: string): Promise<string> {
  const input = new Input(path);
  const text = await input.text();
  if (dimacsTest(flags)(text, input.name)) throw notAScript(user, input.name);
  return text;
}
