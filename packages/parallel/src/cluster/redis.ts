// The connection to Redis. No message from here holds the password, and no error has a cause that might.
import type { Redis } from 'ioredis';

export const QUEUE_NAME = 'dpllt';
const CONNECT_MS = 5000;
const RETRY_MS = 250;

/** The queue cannot be used: its address is wrong, a package is missing, or Redis refuses. */
export class QueueError extends Error {
  override readonly name = 'QueueError';
}

export interface ConnectionOptions {
  /** Hears of trouble that the work outlasts, such as a lost connection. */
  readonly onWarning?: (message: string) => void;
}

export interface Link {
  readonly bullmq: typeof import('bullmq');
  /** Its commands wait while Redis is away. */
  readonly redis: Redis;
  /** The URL without its user and password. */
  readonly address: string;
  warn(message: string): void;
  /** An error's message, fit to be shown. */
  describe(error: unknown): string;
}

/** The peers are loaded at run time, so that no bundler takes them in. */
function loadPeers(): [typeof import('bullmq'), typeof import('ioredis')] {
  const modules = globalThis.process?.getBuiltinModule?.('node:module');
  if (!modules) throw new QueueError('the queue runs in Node only');
  const load = modules.createRequire(import.meta.url);
  try {
    return [load('bullmq'), load('ioredis')];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    throw new QueueError('the queue needs two more packages beside dpllt: npm install bullmq ioredis');
  }
}

function parse(text: string): { url: URL; username: string; password: string } {
  try {
    const url = new URL(text);
    const isSound =
      /^rediss?:$/.test(url.protocol) && url.hostname && /^(\/\d*)?$/.test(url.pathname + url.search + url.hash);
    const password = decodeURIComponent(url.password) || (process.env.DPLLT_REDIS_PASSWORD ?? '');
    if (isSound) return { url, username: decodeURIComponent(url.username), password };
  } catch {
    // The parser's own error would quote the text.
  }
  throw new QueueError(
    "the queue's address must be redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS; write a password's special characters as %XX",
  );
}

/** Fails at once if Redis cannot be reached. After that, it reconnects for as long as it takes. */
export async function openLink(text: string, { onWarning }: ConnectionOptions): Promise<Link> {
  const { url, username, password } = parse(text);
  const [bullmq, ioredis] = loadPeers();
  const address = `${url.protocol}//${url.host}${url.pathname}`;
  const describe = (error: unknown): string => {
    const { message, code } = error as NodeJS.ErrnoException;
    const plain = `${message || code || error}`;
    return password ? plain.replaceAll(password, '***') : plain;
  };
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const redis = new ioredis.Redis({
    host,
    port: url.port ? Number(url.port) : undefined,
    db: Number(url.pathname.slice(1)),
    username: username || undefined,
    password: password || undefined,
    tls: url.protocol === 'rediss:' ? {} : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await new Promise((resolve, reject) => {
      redis.once('ready', resolve).on('error', reject);
      timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_MS);
    });
  } catch (error) {
    redis.disconnect();
    throw new QueueError(`cannot use the queue at ${address}: ${describe(error)}`);
  } finally {
    clearTimeout(timer);
  }
  const warn = (message: string): void => onWarning?.(message);
  let isAway = false;
  redis.on('reconnecting', () => {
    if (!isAway) warn(`the connection to ${address} is lost; waiting for it`);
    isAway = true;
  });
  redis.on('ready', () => (isAway = false));
  return { bullmq, redis, address, warn, describe };
}

/** Waits for tidying up, but not for a Redis that is away. */
export async function briefly(work: Promise<unknown>, milliseconds = 2000): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  await Promise.race([
    work.catch(() => undefined),
    new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))),
  ]);
  clearTimeout(timer);
}
