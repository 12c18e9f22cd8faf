// What an installed package needs besides the bundles in dist/.
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';

/** CommonJS has no `import.meta.url`, by which the workers' file is found. */
const MODULE_URL = `'use strict';
const moduleUrl = globalThis.process?.getBuiltinModule?.('node:url').pathToFileURL(__filename);`;

const LOOSE_DECLARATIONS = '.cache/declarations';

/**
 * The same chunks as CommonJS, for loaders that cannot `require` a module, such as Jest's. Node itself can, and so it
 * loads one copy of the core whether a program imports the package, requires it, or both.
 */
export async function addCommonJs() {
  const files = readdirSync('dist').filter((file) => file.endsWith('.js') && !file.startsWith('cli'));
  await build({
    entryPoints: files.map((file) => `dist/${file}`),
    outdir: 'dist/cjs',
    format: 'cjs',
    platform: 'node',
    define: { 'import.meta.url': 'moduleUrl' },
    banner: {
      js: MODULE_URL,
    },
    logLevel: 'warning',
  });
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
}

/** A declaration file for each subpath, without what is marked internal. They share chunks as the code does. */
export async function addDeclarations(subpaths) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const emitting = {
    noEmit: false,
    incremental: false,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    noCheck: true,
  };
  const places = { baseUrl: process.cwd(), rootDir: '.', outDir: LOOSE_DECLARATIONS };
  rmSync(LOOSE_DECLARATIONS, { recursive: true, force: true });
  const { diagnostics } = ts.createProgram(Object.values(subpaths), { ...options, ...emitting, ...places }).emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

  const declarationOf = (file) =>
    `${process.cwd()}/${LOOSE_DECLARATIONS}/${file.replace(/^\.\//, '').replace(/ts$/, 'd.ts')}`;
  const resolveId = (id) => {
    const [, name, part = 'index'] = /^@dpllt\/([\w-]+)(?:\/(.+))?$/.exec(id) ?? [];
    const files = [`${part}.ts`, `${part}/index.ts`].map((file) => declarationOf(`packages/${name}/src/${file}`));
    return name && files.find(existsSync);
  };
  const workspace = { name: 'workspace', resolveId };
  const bundle = await rollup({
    input: Object.fromEntries(Object.entries(subpaths).map(([name, file]) => [name, declarationOf(file)])),
    plugins: [workspace, dts()],
    // The plugin warns of helper types that no subpath exports; the package's check shows that users never need to name
    // them.
    onwarn: (warning, warn) => warning.plugin !== 'dts' && warning.code !== 'EMPTY_BUNDLE' && warn(warning),
  });
  await bundle.write({ dir: 'dist/cjs', chunkFileNames: 'types-[hash].d.ts' });
  for (const name of Object.keys(subpaths)) {
    await markTypeExports(`dist/cjs/${name}.d.ts`, `dist/${name}.js`);
    // Classes with private members match only themselves, so both kinds of module must see the same declarations.
    writeFileSync(`dist/${name}.d.ts`, `export * from './cjs/${name}.js';\n`);
  }
}

/** Bundling declarations drops the `type` of an exported class, which would promise a value that the module lacks. */
async function markTypeExports(declarations, module) {
  const values = await import(pathToFileURL(module));
  const mark = (specifier) => {
    const isRight = specifier === '' || specifier.startsWith('type ') || specifier.split(' ').at(-1) in values;
    return isRight ? specifier : `type ${specifier}`;
  };
  const markAll = (_, list) =>
    `export { ${list
      .trim()
      .split(/\s*,\s*/)
      .map(mark)
      .join(', ')} }`;
  writeFileSync(declarations, readFileSync(declarations, 'utf8').replace(/^export \{([^}]*)\}/gm, markAll));
}

/** The bundles hold these libraries, whose licences must go with them. */
export function addLicences(libraries) {
  const textOf = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`;
  writeFileSync('dist/THIRD-PARTY-LICENSES', libraries.map(textOf).join('\n\n'));
}
