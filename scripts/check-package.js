// Lints the package, then installs it outside the checkout, from `npm pack` and from git, and uses it as users would.
// The git install takes the last commit, and needs the registry for the build tools.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'dpllt-package-'));

function run(cwd, command, ...args) {
  console.log(`> ${[command, ...args].join(' ')}`);
  execFileSync(command, args, { cwd, stdio: 'inherit' });
}

const tool = (name) => join(root, 'node_modules', '.bin', name);

function installAndUse(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  cpSync(join(root, 'test', 'consumer'), project, { recursive: true });
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
  run(project, 'node', 'contents.mjs', join(root, 'node_modules', 'typescript'));
  run(project, 'node', 'imports.mjs');
  run(project, 'node', 'requires.cjs');
  run(project, 'node', '--no-experimental-require-module', 'requires.cjs');
  for (const copy of ['types.mts', 'types.cts'])
    cpSync(join(root, 'packages', 'api', 'test', 'types.ts'), join(project, copy));
  cpSync(join(root, 'examples', 'plugins', 'modular.ts'), join(project, 'modular.mts'));
  const flags = '--declaration --outDir out --strict --module node16 --target es2022'.split(' ');
  run(project, tool('tsc'), ...flags, 'types.mts', 'types.cts', 'uses-plugin.mts', 'modular.mts');
  run(project, 'node', 'out/uses-plugin.mjs');
  run(project, 'node', 'out/modular.mjs');
}

const CHECKS = {
  pack() {
    run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch);
    const tarball = join(
      scratch,
      readdirSync(scratch).find((file) => file.endsWith('.tgz')),
    );
    run(root, tool('publint'), 'run', tarball, '--strict');
    run(root, tool('attw'), tarball, '--format', 'table-flipped');
    installAndUse('packed', tarball);
  },
  git: () => installAndUse('cloned', `git+${pathToFileURL(root)}`),
};

try {
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : Object.keys(CHECKS)) {
    if (!Object.hasOwn(CHECKS, name))
      throw new Error(`the checks are ${Object.keys(CHECKS).join(' and ')}, not ${name}`);
    CHECKS[name]();
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
