import { deflateRawSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { fragmentFor, textFrom } from '../src/page/link.js';

it('opens a link of format 1', async () => {
  expect(await textFrom('#v1=00hJTc5JLErVTc7PKy5RqEkvOrzt8PzUGgXPvBJNLo3kjNTkbN3ixBJNLgA')).toBe(
    '(declare-const |größe| Int)\n(check-sat)\n',
  );
});

it('carries any text', async () => {
  for (const text of ['', '; ∀ 😀 <b>&\n'.repeat(5000)]) expect(await textFrom(await fragmentFor(text))).toBe(text);
});

it('says what is wrong with a link', async () => {
  const bomb = deflateRawSync(Buffer.alloc(21e6, ' ')).toString('base64url');
  await expect(textFrom(`#v1=${bomb}`)).rejects.toThrow('limit of 20 MB');
  await expect(textFrom('#v1=%%%')).rejects.toThrow('damaged');
  await expect(textFrom('#v2=abc')).rejects.toThrow('later version');
  expect(await textFrom('#section')).toBeUndefined();
});
