// Builds the command line once more, into dist/start, in a form that starts sooner. Node keeps no bytecode of modules,
// so each chunk becomes a script: a function that takes `load`, for its imports, and returns its exports. What the
// command line imports with import(), such as a theory, is a chunk of its own, and costs nothing until it is needed.
// There import() gives the module itself, so that the reader can take up a theory in the middle of a term.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, transform } from 'esbuild';

const outdir = 'dist/start';

export async function buildStart(entry, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: { main: entry },
    outdir,
    define: { 'import.meta.url': 'moduleUrl' },
    write: false,
    metafile: true,
  });
  const mutable = Object.keys(metafile.inputs).find((file) => /^export (let|var) /m.test(readFileSync(file, 'utf8')));
  if (mutable) throw new Error(`${mutable} exports a variable, whose changes another chunk would not see`);
  mkdirSync(outdir, { recursive: true });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(asFunction(text), { minifyWhitespace: true, lineLimit: 120 });
    writeFileSync(path, `//${createHash('sha256').update(code).digest('hex').slice(0, 24)}\n${code}`);
  }
}

/** Imports become constants. esbuild's own CommonJS would call a getter at each use, in the hottest loops too. */
function asFunction(module) {
  const body = module
    .replace(/^import \{([^}]*)\} from "\.\/(.*)";$/gm, (_, names, chunk) => {
      return `const {${names.replaceAll(' as ', ': ')}} = load$("${chunk}");`;
    })
    .replace(/^import "\.\/(.*)";$/gm, 'load$$("$1");')
    .replace(/\bimport\("\.\/([^"]*)"\)/g, 'load$$("$1")')
    .replace(/^export \{([^}]*)\};$/m, (_, names) => `return {${names.replace(/(\S+) as ([^\s,]+)/g, '$2: $1')}};`);
  return `(function (load$, moduleUrl) {'use strict';\n${body}\n})`;
}
