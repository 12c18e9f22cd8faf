// Runs an example with ts-node, or lists the examples by the first line of each.
import { readFileSync, readdirSync } from 'node:fs';

const folder = new URL('../examples/', import.meta.url);
const names = readdirSync(folder).flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));
const [name] = process.argv.slice(2);

if (names.includes(name)) {
  await import('./ts-node.js');
  await import(new URL(`${name}.ts`, folder).href);
} else {
  const width = Math.max(...names.map((each) => each.length));
  const summaryOf = (each) => /^\/\/ (.*)/.exec(readFileSync(new URL(`${each}.ts`, folder), 'utf8'))[1];
  const list = names.map((each) => `  ${each.padEnd(width)}  ${summaryOf(each)}\n`).join('');
  const usage = `usage: npm run example NAME\n\n${list}`;
  if (name === undefined) process.stdout.write(usage);
  else process.stderr.write(`There is no example called ${name}.\n${usage}`);
  process.exitCode = name === undefined ? 0 : 2;
}
