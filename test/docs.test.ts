import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { format } from 'node:util';
import ts from 'typescript';
import { afterEach, describe, expect, it, vi } from 'vitest';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const folder = resolve('.cache/snippets');
mkdirSync(folder, { recursive: true });

/** Each `ts` block is a module. A `ts continued` block goes on with the one before it. */
function snippetsOf(page) {
  const snippets = [];
  for (const [, isContinued, code] of readFileSync(page, 'utf8').matchAll(/^```ts( continued)?\n(.*?)^```$/gms)) {
    if (isContinued) snippets.push(`${snippets.pop()}\n${code}`);
    else snippets.push(code);
  }
  return snippets.map((code, i) => ({
    code,
    file: join(folder, `${page.replace(/\W/g, '-')}-${i + 1}.ts`),
    name: `${page} #${i + 1}`,
  }));
}

const snippets = pages.flatMap(snippetsOf);
for (const { file, code } of snippets) writeFileSync(file, `${code}\nexport {};\n`);

afterEach(() => vi.restoreAllMocks());

describe('the code in the docs', () => {
  it('compiles', () => {
    const { options } = ts.parseJsonConfigFileContent(
      JSON.parse(readFileSync('tsconfig.json', 'utf8')),
      ts.sys,
      resolve('.'),
    );
    const program = ts.createProgram(
      snippets.map(({ file }) => file),
      { ...options, incremental: false, tsBuildInfoFile: undefined },
    );
    const faults = snippets.flatMap(({ file, name }) =>
      program
        .getSemanticDiagnostics(program.getSourceFile(file))
        .map(({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
    );
    expect(faults).toEqual([]);
  });

  it.each(snippets)('$name prints what its comments say', async ({ file, code }) => {
    const printed = [];
    vi.spyOn(console, 'log').mockImplementation((...args) => printed.push(format(...args)));
    await import(file);
    const squeeze = (text) => text.trim().replace(/\s+/g, ' ');
    const claims = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map(([, claim]) => squeeze(claim));
    expect(printed.map(squeeze)).toEqual(expect.arrayContaining(claims));
  });

  it('builds the example plugin, line for line', () => {
    const linesOf = (text) => text.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('//'));
    const example = linesOf(readFileSync('examples/plugins/partial-order.ts', 'utf8'));
    expect(linesOf(snippetsOf('docs/plugins.md')[0].code).slice(0, example.length)).toEqual(example);
  });
});

it.each(pages)('the links in %s lead somewhere', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});
