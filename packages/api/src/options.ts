import { type Plugin, expectOwnLanguage } from '@dpllt/core';
import { describe } from './expr.js';

const SEARCH = ['assumptions', 'timeoutMs'];
const CHECK = [...SEARCH, 'minimalCore'];
const OPTIMIZE = [...CHECK, 'onModel'];
const SCRIPT = ['theories', 'timeoutMs', 'seed', 'trace', 'simplify', 'onReply', 'onError', 'onAnswer'];
const ASYNC = ['signal', 'onProgress'];

/** The options that each kind of call takes. */
const OPTIONS = {
  Solver: ['theories', 'seed', 'debug', 'trace'],
  assert: ['name'],
  assertSoft: ['weight', 'group'],
  check: [...CHECK, 'certify'],
  checkAsync: [...CHECK, 'certify', ...ASYNC, 'threads'],
  solutions: SEARCH,
  optimisation: OPTIMIZE,
  'asynchronous optimisation': [...OPTIMIZE, ...ASYNC],
  toSmtLib: ['assumptions'],
  certify: ['theories', 'seed', 'timeoutMs'],
  eliminateQuantifiers: ['timeoutMs'],
  runScript: SCRIPT,
  runScriptAsync: [...SCRIPT, ...ASYNC],
};

export type Call = keyof typeof OPTIONS;

/** In plain JavaScript a misspelt `timeout` would otherwise go unnoticed, until a search fails to stop. */
export function checkOptions(call: Call, options: object): void {
  const known = OPTIONS[call];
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
