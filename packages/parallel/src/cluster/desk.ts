import type { Queue, QueueEvents } from 'bullmq';
import { VERSION } from '@dpllt/smtlib';
import { KEEP_SECONDS, type Order, type Result, atomsKey, digest, recordKey } from './orders.js';
import { type ConnectionOptions, type Link, QUEUE_NAME, QueueError, briefly, openLink } from './redis.js';

/** Events only say where to look. Some get lost, so all open jobs are looked at now and then. */
const SWEEP_MS = { least: 1000, perJob: 2 };
const TICK_MS = 100;
const EVENTS = ['completed', 'failed', 'progress', 'active'] as const;

/** A submitter's connection to the queue. */
export class Office {
  readonly desks = new Set<Desk>();

  static async open(url: string, options: ConnectionOptions = {}): Promise<Office> {
    const link = await openLink(url, options);
    const settings = { connection: link.redis };
    const office = new Office(
      link,
      new link.bullmq.Queue(QUEUE_NAME, settings),
      new link.bullmq.QueueEvents(QUEUE_NAME, settings),
    );
    const persistence = await link.redis.info('persistence').catch(() => '');
    if (persistence.includes('aof_enabled:0')) {
      link.warn(`${link.address} runs without appendonly, so a crash of it loses the latest jobs and results`);
    }
    return office;
  }

  private constructor(
    readonly link: Link,
    readonly queue: Queue<Order, Result>,
    private readonly events: QueueEvents,
  ) {
    // The link reports a lost connection, and a command that fails rejects.
    queue.on('error', () => undefined);
    events.on('error', () => undefined);
    for (const name of EVENTS) {
      events.on(name, ({ jobId, failedReason }: { jobId: string; failedReason?: string }) => {
        for (const desk of this.desks) desk.notice(jobId, failedReason);
      });
    }
  }

  /**
   * Does some work at a desk of its own, and withdraws what is left of that afterwards. `shouldAbort` is heard even while
   * Redis is away; its reason then goes to `otherwise`.
   */
  async atDesk<T>(
    work: (desk: Desk) => Promise<T>,
    shouldAbort: () => string | undefined,
    otherwise: (reason: string) => T,
  ): Promise<T> {
    const desk = new Desk(this.link, this.queue);
    this.desks.add(desk);
    let timer: ReturnType<typeof setInterval> | undefined;
    const aborted = new Promise<T>((resolve) => {
      timer = setInterval(() => {
        const reason = this.desks.has(desk) ? shouldAbort() : 'the connection was closed';
        if (reason !== undefined) resolve(otherwise(reason));
      }, TICK_MS / 2);
    });
    try {
      return await Promise.race([work(desk), aborted]);
    } finally {
      clearInterval(timer);
      this.desks.delete(desk);
      await briefly(desk.close());
    }
  }

  /** Work in progress is given up. */
  async close(): Promise<void> {
    const desks = [...this.desks];
    this.desks.clear();
    await briefly(Promise.all(desks.map((desk) => desk.close())));
    await briefly(Promise.all([this.queue.close(), this.events.close()]));
    this.link.redis.disconnect();
  }
}

/** What has become of a job. One that has ended without a result has a `fault`. */
export type News = { readonly id: string } & (
  | { readonly result: Result; readonly fault?: undefined; readonly atoms?: undefined }
  | { readonly result?: undefined; readonly fault: string; readonly atoms?: undefined }
  | { readonly result?: undefined; readonly fault?: undefined; readonly atoms: readonly string[] }
);

/** Submits the jobs of one batch or one check, and follows them. BullMQ gives them out, and again if a worker dies. */
export class Desk {
  private readonly open = new Map<string, Order>();
  private readonly records = new Set<string>();
  private readonly noticed = new Set<string>();
  private readonly faults = new Map<string, string>();
  private nextSweep = 0;
  private isClosed = false;
  private wake = (): void => undefined;

  constructor(
    private readonly link: Link,
    private readonly queue: Queue<Order, Result>,
  ) {}

  get openCount(): number {
    return this.open.size;
  }

  /** Stores a text, and returns the name of its record. `identity` is all else on which the results depend. */
  async store(text: string, identity: unknown): Promise<string> {
    const record = digest(VERSION, text, identity);
    const key = recordKey(record);
    this.records.add(record);
    await this.call((redis) => Promise.all([redis.hset(key, 'text', text), redis.expire(key, KEEP_SECONDS.record)]));
    return record;
  }

  /** Returns the job's id. A job that exists already is left as it is. */
  async submit(order: Order): Promise<string> {
    const id = digest(order.record, order.cube);
    this.open.set(id, order);
    // A failure is not kept, so that the next run tries again.
    const options = { jobId: id, removeOnComplete: { age: KEEP_SECONDS.result }, removeOnFail: true };
    await this.call((redis) => redis.hset(recordKey(order.record), id, 1));
    await this.call(() => this.queue.add(order.cube ? 'cube' : 'script', order, options));
    this.noticed.add(id);
    return id;
  }

  async cancel(ids: readonly string[]): Promise<void> {
    const withdraw = async (id: string): Promise<void> => {
      const order = this.open.get(id);
      if (!this.open.delete(id)) return;
      await this.link.redis.hdel(recordKey(order!.record), id);
      if ((await this.queue.getJobState(id)) === 'waiting') await this.queue.remove(id);
    };
    await this.call(() => Promise.all(ids.map(withdraw)));
  }

  /** Whether a worker that is free now would find nothing to do. */
  async isDrained(): Promise<boolean> {
    return (await this.call(() => this.queue.getWaitingCount())) === 0;
  }

  notice(id: string, fault: string | undefined): void {
    if (!this.open.has(id)) return;
    if (fault !== undefined) this.faults.set(id, fault);
    this.noticed.add(id);
    this.wake();
  }

  /** What has happened since the last call. If nothing has, it waits for a moment. */
  async news(): Promise<News[]> {
    if (this.noticed.size === 0) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, TICK_MS);
        this.wake = () => resolve(clearTimeout(timer));
      });
    }
    const isSweep = performance.now() >= this.nextSweep;
    if (isSweep) this.nextSweep = performance.now() + SWEEP_MS.least + SWEEP_MS.perJob * this.open.size;
    const ids = [...(isSweep ? this.open.keys() : this.noticed)].filter((id) => this.open.has(id));
    this.noticed.clear();
    const news = (await this.call(() => Promise.all(ids.map((id) => this.lookAt(id))))).flat();
    for (const { id, atoms } of news) if (!atoms) this.open.delete(id);
    return news;
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    const cancelling = this.cancel([...this.open.keys()]);
    this.isClosed = true;
    await Promise.all([cancelling, ...[...this.records].map((record) => this.link.redis.del(recordKey(record)))]);
  }

  private async lookAt(id: string): Promise<News[]> {
    const job = await this.queue.getJob(id);
    if (job?.returnvalue) return [{ id, result: job.returnvalue }];
    if (!job) {
      // The event that tells why may be just behind.
      if (!this.faults.has(id)) await new Promise((resolve) => setTimeout(resolve, TICK_MS));
      return [{ id, fault: this.faults.get(id) ?? 'the job was lost' }];
    }
    const atoms = job.data.cube && (await this.link.redis.get(atomsKey(id)));
    return atoms ? [{ id, atoms: JSON.parse(atoms) }] : [];
  }

  /** Work that has been given up ends at its next call. */
  private async call<T>(command: (redis: Link['redis']) => Promise<T>): Promise<T> {
    if (this.isClosed) throw new QueueError('the work has been given up');
    try {
      return await command(this.link.redis);
    } catch (error) {
      throw new QueueError(`the queue at ${this.link.address} has failed: ${this.link.describe(error)}`);
    }
  }
}
