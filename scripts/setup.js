// Installs the dependencies and builds, each only if it is out of date. It writes nothing to standard output.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, 'inherit'] });
const read = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);
const changedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// pnpm keeps a copy of the lock file that it installed.
const isInstalled = read('node_modules/.pnpm/lock.yaml') === read('pnpm-lock.yaml');
if (!isInstalled) {
  run('npx --yes pnpm@10.34.9 install --frozen-lockfile --ignore-scripts --config.confirm-modules-purge=false');
}

const sources = readdirSync('packages')
  .map((name) => `packages/${name}/src`)
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`));
const builtAt = changedAt('dist/cli.js');
if (
  !isInstalled ||
  ['scripts/build.js', 'packages/cli/build-start.js', ...sources].some((file) => changedAt(file) > builtAt)
)
  run('node scripts/build.js');
