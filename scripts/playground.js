// Builds the playground into packages/playground/dist, a static folder. Unless --build is given, it also serves it.
import { cpSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { values } = parseArgs({ options: { build: { type: 'boolean' }, port: { type: 'string' } } });
const [source, outdir] = ['packages/playground/src', 'packages/playground/dist'];
const examples = readdirSync('examples')
  .filter((file) => file.endsWith('.smt2'))
  .map((file) => ({ name: file.replace('.smt2', ''), text: readFileSync(`examples/${file}`, 'utf8') }));

/** The page gets the built package through its exports, as any user's would. */
const publishedPackage = {
  name: 'published package',
  setup: (build) =>
    build.onResolve({ filter: /^dpllt(\/|$)/ }, ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)) })),
};

rmSync(outdir, { recursive: true, force: true });
cpSync('packages/playground/public', outdir, { recursive: true });
const builder = await context({
  entryPoints: { page: `${source}/page/main.ts`, solver: `${source}/worker/main.ts` },
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  define: { EXAMPLES: JSON.stringify(examples) },
  plugins: [publishedPackage],
  logLevel: 'warning',
  // Unused chunks are meant to be dropped. esbuild keeps quiet about that only under node_modules.
  logOverride: { 'ignored-bare-import': 'silent' },
});
await builder.rebuild();

if (values.build) {
  await builder.dispose();
} else {
  const { port } = await builder.serve({
    host: '127.0.0.1',
    port: values.port && Number(values.port),
    servedir: outdir,
  });
  // Otherwise esbuild's own process would go on serving.
  process.once('SIGTERM', () => builder.dispose());
  console.log(`The playground is at http://127.0.0.1:${port}/`);
}
