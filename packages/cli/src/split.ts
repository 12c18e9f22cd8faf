import { MAX_PARTS } from '@dpllt/parallel/cubes';
import { ScriptError } from '@dpllt/smtlib';
import { split } from '@dpllt/solver/split';
import { type Flags, countOf, expectOnly } from './flags.js';
import { readScript } from './formats.js';
import { EXIT, Failure, describeError, fs, usageError, writeOutput } from './system.js';
import { loadTheories } from './theories.js';

const { join } = process.getBuiltinModule('node:path');

/** `dpllt split`: writes the parts, and prints their paths. */
export async function runSplit(operands: readonly string[], flags: Flags): Promise<number> {
  const [count, folder] = [countOf(flags, 'parts', 1), flags.out];
  if (operands.length !== 1 || !count || !folder) throw usageError('usage: dpllt split FILE --parts N --out FOLDER');
  expectOnly(flags, ['parts', 'out', 'seed', 'theory', 'lang', 'quiet'], 'dpllt split');
  if (count > MAX_PARTS) throw usageError(`--parts takes at most ${MAX_PARTS}, not ${count}`);
  const text = await readScript(operands[0], flags, 'dpllt split');
  expectNoParts(folder);
  let parts: string[];
  try {
    parts = split(text, count, { theories: await loadTheories(flags.theory), seed: countOf(flags, 'seed') });
  } catch (error) {
    throw error instanceof ScriptError ? new Failure(`${operands[0]}: ${error.message}`) : error;
  }
  const paths = parts.map((_, i) => join(folder, `part-${`${i + 1}`.padStart(`${count}`.length, '0')}.smt2`));
  let written = 0;
  try {
    fs.mkdirSync(folder, { recursive: true });
    for (; written < count; written++) fs.writeFileSync(paths[written], parts[written]);
  } catch (error) {
    // Some of the parts could pass for all of them.
    for (const path of paths.slice(0, written + 1)) if (fs.existsSync(path)) fs.rmSync(path);
    throw new Failure(`cannot write ${paths[written]}: ${describeError(error)}`);
  }
  writeOutput(paths.map((path) => `${path}\n`).join(''));
  return EXIT.success;
}

/** A part of another problem would be taken for one of this. */
function expectNoParts(folder: string): void {
  let names: string[] = [];
  try {
    names = fs.readdirSync(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
      throw usageError(`cannot write into ${folder}: ${describeError(error)}`);
  }
  const part = names.find((name) => /^part-\d+\.smt2$/.test(name));
  if (part) throw usageError(`${folder} holds ${part} already; remove the old parts, or name another folder`);
}
