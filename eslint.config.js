import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const KERNEL = ['sat', 'core', 'smtlib', 'api', 'checker', 'proof', 'testing'];

/** Each theory, with those that it builds on. */
const THEORIES = {
  'theory-euf': [],
  'theory-arith': [],
  'theory-lia': ['theory-arith'],
  'theory-arrays': [],
  'theory-quantifiers': ['theory-euf', 'theory-arith', 'theory-lia', 'theory-arrays'],
  'theory-bv': ['theory-arith'],
  'theory-datatypes': ['theory-euf'],
  'theory-nonlinear': ['theory-arith', 'theory-lia'],
  'theory-strings': ['theory-arith'],
};

const LIBRARIES = [...KERNEL, ...Object.keys(THEORIES), 'optimize', 'parallel'];

/** The workspace packages that each package may import. */
const ARROWS = {
  ...Object.fromEntries(KERNEL.map((name, position) => [name, KERNEL.slice(0, position)])),
  ...Object.fromEntries(
    Object.entries(THEORIES).map(([name, bases]) => [name, ['core', 'smtlib', 'api', 'checker', 'proof', ...bases]]),
  ),
  optimize: [...KERNEL, 'theory-arith', 'theory-lia'],
  parallel: [...KERNEL, 'optimize'],
  solver: LIBRARIES,
  cli: [...KERNEL, 'parallel', 'solver'],
  playground: [],
};

const NO_NODE = { group: ['node:*'], message: 'The library runs in browsers too.' };
const NO_BARE_NODE = { regex: `^(${builtinModules.join('|')})$`, message: 'Write node: before a built-in module.' };
const NO_SHORTCUT = { regex: '^(\\.\\./)+[\\w-]+/src/', message: 'Import another package by its name.' };
const NO_DEPTH = { regex: '^@dpllt/[\\w-]+/(?!proof/)[^/]+/', message: 'Import a package, or a part at its top.' };
const NO_BUNDLE = { regex: '^dpllt(/|$)', message: 'Only the playground uses the published package.' };

function importRules(name, files, ...more) {
  const arrows = {
    regex: `^@dpllt/(?!(${ARROWS[name].join('|')})(/|$))`,
    message: `${name} may import: ${ARROWS[name].join(', ') || 'no workspace package'}.`,
  };
  const patterns = [
    arrows,
    NO_SHORTCUT,
    NO_DEPTH,
    NO_BARE_NODE,
    ...(name === 'playground' ? [] : [NO_BUNDLE]),
    ...more,
  ];
  return { files: [`packages/${name}/src/${files}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default tseslint.config(
  { ignores: ['**/dist', '.cache', 'reference'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['bin/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: { 'import-x/extensions': ['.ts'], 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  Object.keys(ARROWS).map((name) => importRules(name, '**', NO_NODE)),
  importRules('cli', '**'),
);
