import { type Plugin, expectOwnLanguage } from '@dpllt/core';
import { describe } from './expr.js';

/** The names of the options that several calls share. */
export const SEARCH_OPTIONS: readonly string[] = ['assumptions', 'timeoutMs'];
export const CHECK_OPTIONS: readonly string[] = [...SEARCH_OPTIONS, 'minimalCore'];
export const CERTIFIED_CHECK_OPTIONS: readonly string[] = [...CHECK_OPTIONS, 'certify'];
export const ASYNC_OPTIONS: readonly string[] = ['signal', 'onProgress'];

/** In plain JavaScript a misspelt `timeout` would otherwise go unnoticed, until a search fails to stop. */
export function checkOptions(call: string, options: object, known: readonly string[]): void {
  const expected = (): string => `{ ${known.join(', ')} }`;
  if (Object.prototype.toString.call(options) !== '[object Object]' || Symbol.toPrimitive in options) {
    throw new TypeError(`the last argument of ${call} must be options: ${expected()}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) throw new TypeError(`${call} has no option ${name}; it takes ${expected()}`);
    if (value !== undefined) checkValue(name, value);
  }
}

function checkValue(name: string, value: unknown): void {
  const mustBe = (what: string): string => `${name} must be ${what}, not ${describe(value)}`;
  if (name === 'timeoutMs' && !(typeof value === 'number' && value >= 0))
    throw new RangeError(mustBe('a number, 0 or more'));
  if (name === 'seed' && !Number.isSafeInteger(value)) throw new RangeError(mustBe('a whole number'));
  if ((name === 'trace' || name.startsWith('on')) && typeof value !== 'function')
    throw new TypeError(mustBe('a function'));
  if (name === 'signal' && value !== null && typeof (value as AbortSignal).aborted !== 'boolean') {
    throw new TypeError(mustBe('an AbortSignal, such as controller.signal'));
  }
  if (name === 'theories' && !(Array.isArray(value) && value.every((plugin) => typeof plugin?.create === 'function'))) {
    throw new TypeError('theories must be a list of plugins, each with a name and a create method');
  }
  if (name === 'theories') (value as Plugin[]).forEach(expectOwnLanguage);
}
