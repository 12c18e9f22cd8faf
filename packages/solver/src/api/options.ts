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
  for (const name in options) {
    if (!known.includes(name)) throw new TypeError(`${call} has no option ${name}; it takes ${expected()}`);
  }
  const { timeoutMs } = options as { timeoutMs?: unknown };
  if (timeoutMs !== undefined && !(typeof timeoutMs === 'number' && timeoutMs >= 0)) {
    throw new RangeError(`timeoutMs must be a number, 0 or more, not ${String(timeoutMs)}`);
  }
}
