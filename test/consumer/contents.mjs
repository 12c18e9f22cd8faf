// Runs first in a project that has installed the package. Its argument is the folder of the TypeScript compiler.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const ts = require(process.argv[2]);
const root = 'node_modules/dpllt';
const files = readdirSync(root, { recursive: true }).map((file) => join(root, file));

assert.deepEqual(
  files.filter((file) => /\.(bin|cache|bytecode)$/.test(file)),
  [],
);

for (const page of files.filter((file) => file.endsWith('.md'))) {
  for (const [, target] of readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)) {
    // The manual may point into the source, which only the repository has.
    if (target.startsWith('../packages/')) continue;
    assert.ok(existsSync(join(dirname(page), target)), `${page} links to ${target}, which is not in the package`);
  }
}

// The compiler and the run time must agree on which exports are values.
const names = Object.keys(require('dpllt/package.json').exports)
  .filter((key) => !key.endsWith('.json'))
  .map((key) => `dpllt${key.slice(1)}`);
const options = { module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] };
const host = ts.createCompilerHost(options);
const probe = names.map((name, i) => `import * as entry${i} from '${name}';`).join('\n');
const { readFile } = host;
host.readFile = (file) => (file === 'probe.mts' ? probe : readFile(file));
const program = ts.createProgram(['probe.mts'], options, host);
const checker = program.getTypeChecker();
for (const [i, { importClause }] of program.getSourceFile('probe.mts').statements.entries()) {
  const declared = checker.getTypeAtLocation(importClause.namedBindings.name).getProperties();
  assert.deepEqual(declared.map(({ name }) => name).sort(), Object.keys(await import(names[i])).sort(), names[i]);
}
