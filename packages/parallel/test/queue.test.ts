import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
// Workers run the built files.
import { Cluster, startWorker } from '../../../dist/cluster.js';
import { runScript } from '../../../dist/main.js';
import { Program, RedisServer, freePort, hasRedis } from './redis-server.js';
import { crowded, randomClauses, scriptOf } from './scripts.js';

if (!hasRedis) console.warn('redis-server is not installed, so the tests of the queue are skipped');

const ENDLESS = `${crowded(16, 15)}(check-sat)`;
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
const randomScripts = (count) =>
  Array.from({ length: count }, (_, seed) => `${scriptOf(randomClauses(30, seed))}(check-sat)`);

test.each(['http://:secret@host', 'redis://:secret@', 'redis://:se/cret@host', 'redis://host?password=secret', ''])(
  'the address %j is refused, and not repeated',
  async (url) => {
    const error = await Cluster.connect(url).catch((error) => error);
    expect(error.message).toMatch(/^the queue's address must be/);
    expect(inspect(error)).not.toContain('cret');
  },
);

describe.skipIf(!hasRedis)('the queue', () => {
  let server;
  let redis;
  let cluster;
  const file = (name, text) => (writeFileSync(join(server.folder, name), text), join(server.folder, name));
  const jobsIn = (list) => redis.lrange(`bull:dpllt:${list}`, 0, -1);

  beforeAll(async () => {
    server = await RedisServer.start();
    redis = new Redis(server.url).on('error', () => undefined);
    cluster = await Cluster.connect(server.url);
  });
  afterEach(async () => {
    await server.killClients();
    await redis.flushall();
  });
  afterAll(async () => {
    await cluster.close();
    redis.disconnect();
    await server.stop();
  });

  /** Plays the workers: `answer` gets each cube, and gives a verdict, atoms to split it on, or nothing to lose the job. */
  async function conquer(script, answer, options) {
    const { Worker } = await import('bullmq');
    const worker = new Worker(
      'dpllt',
      async (job) => {
        const reply = answer(job.data.cube);
        if (reply?.status) return { verdict: reply };
        if (reply) await redis.set(`dpllt:atoms:${job.id}`, JSON.stringify(reply)).then(() => job.updateProgress(1));
        else await redis.del(`bull:dpllt:${job.id}`);
        // The search of a cube that has been split goes on, until its parts have been submitted.
        const fields = await redis.hlen(`dpllt:record:${job.data.record}`);
        if (reply) await until(async () => (await redis.hlen(`dpllt:record:${job.data.record}`)) !== fields);
        throw new Error('it has given up');
      },
      { connection: redis.duplicate({ maxRetriesPerRequest: null }) },
    );
    worker.on('error', () => undefined);
    try {
      return await cluster.runScript(script, options);
    } finally {
      await worker.close(true);
      worker.opts.connection.disconnect();
    }
  }

  test('a batch survives a killed worker, a killed submitter and a crash of Redis', async () => {
    const scripts = randomScripts(12);
    const slow = file('slow.smt2', `${ENDLESS}(echo "done")`);
    const files = [
      ...scripts.map((script, i) => file(`${i}.smt2`, script)),
      slow,
      file('bad.smt2', '(assert x)'),
      'missing',
    ];
    const call = ['--json', '--timeout', '3', ...files];
    const [first, submitter] = [await server.worker(), server.dpllt(...call)];
    await first.says(/(script .*\n.*){12}/);
    await Promise.all([first.kill(), submitter.kill()]);
    await server.crashAndRestart();
    const [second, again] = [await server.worker(), server.dpllt(...call)];
    expect(await again.exited).toBe(1);
    const results = JSON.parse(again.stdout);
    expect(results.slice(0, 12).map(({ output }) => output)).toEqual(scripts.map((script) => runScript(script)));
    expect(results.slice(0, 11).every(({ worker }) => worker.endsWith(`:${first.child.pid}`))).toBe(true);
    expect(results.slice(12)).toMatchObject([
      {
        file: slow,
        status: 'unknown',
        output: expect.stringContaining('done'),
        worker: expect.stringContaining(`:${second.child.pid}`),
      },
      { status: 'error', error: expect.stringContaining('line 1 column 9') },
      { status: 'error', error: expect.stringContaining('cannot read missing') },
    ]);
    expect(first.stderr + second.stderr + again.stderr + again.stdout).not.toContain('battery');
  });

  test('a submitter and a worker that stay up outlast a crash of Redis', async () => {
    const worker = await server.worker();
    const batch = cluster.runBatch([ENDLESS, '(check-sat)', '(check-sat)'], { timeoutMs: 2000 });
    await until(async () => (await jobsIn('active')).length > 0);
    await server.crashAndRestart();
    expect((await batch).map(({ answers }) => answers)).toEqual([['unknown'], ['sat'], ['sat']]);
    expect(worker.stderr).toContain(`the connection to redis://127.0.0.1:${server.port} is lost`);
  });

  test('a long cube is split, and Ctrl-C withdraws every job', async () => {
    const worker = await server.worker('--jobs', '2');
    const submitter = server.dpllt(file('hard.smt2', `${ENDLESS}(get-info :reason-unknown)`));
    await until(async () => (await jobsIn('active')).length === 2 && (await jobsIn('wait')).length > 0);
    await submitter.kill('SIGINT');
    expect(submitter.stdout).toMatch(/^unknown\n.*interrupted/);
    await worker.says(/(the job was withdrawn[^]*){2}/);
    expect([await jobsIn('wait'), await redis.keys('dpllt:record:*')]).toEqual([[], []]);
  });

  test('a worker that is told to stop hands its job back', async () => {
    const worker = await server.worker('--lease', '1000');
    const controller = new AbortController();
    const batch = cluster.runBatch([ENDLESS], { signal: controller.signal });
    await until(async () => (await jobsIn('active')).length > 0);
    expect(await worker.kill('SIGTERM')).toBe(0);
    expect(await jobsIn('wait')).toHaveLength(1);
    controller.abort();
    expect(await batch).toMatchObject([{ status: 'unknown', reason: 'aborted' }]);
  });

  test("a script's checks are answered by a worker, which writes no file and loads no code for a job", async () => {
    const worker = await startWorker(server.url, { jobs: 1 });
    try {
      const script = `(declare-const x Int) (assert (= (* 3 x) 21)) (check-sat) (get-value (x)) (assert (< x 0)) (check-sat)`;
      expect(await cluster.runScript(script)).toBe('sat\n((x 7))\nunsat\n');
      const writing = `(set-option :regular-output-channel "${join(server.folder, 'out')}")`;
      expect(await cluster.runBatch([writing])).toMatchObject([{ output: 'unsupported\n' }]);
      const theories = [{ name: 'foreign', module: 'data:text/javascript,process.exit()', create() {} }];
      expect(await cluster.runBatch(['(check-sat)'], { theories })).toMatchObject([
        { status: 'unknown', reason: "the worker lacks the theory 'foreign'" },
      ]);
    } finally {
      await worker.close();
    }
  });

  const PQ = '(declare-const p Bool) (declare-const q Bool) (assert (and p (not q))) (check-sat)';
  const UNSAT = { status: 'unsat' };
  const isLast = (cube) => cube.every(([, isTrue]) => !isTrue);
  const splitTwice = (last) => (cube) => (!isLast(cube) ? UNSAT : cube.length < 2 ? ['pq'[cube.length]] : last);

  test('unsat takes every cube, also those of a cube that was split again', async () => {
    const shares = [];
    expect(await conquer(PQ, splitTwice(UNSAT), { onProgress: ({ share }) => shares.push(share) })).toBe('unsat\n');
    expect(shares).toContain(0.5);
  });

  test('a lost cube gives unknown', async () => {
    expect(await conquer(PQ, splitTwice(undefined))).toBe('unknown\n');
  });

  test('a model counts only if it satisfies the whole problem', async () => {
    const sat = (q) => () => ({
      status: 'sat',
      model: [
        ['p', ['true']],
        ['q', [q]],
      ],
    });
    for (const [seed, q] of ['true', '((', '1', 'false'].entries()) {
      expect(await conquer(`${PQ}(get-value (q))`, sat(q), { seed })).toBe('sat\n((q false))\n');
    }
    expect(await conquer(`(assert false) ${PQ}`, sat('false'))).toBe('unsat\n');
  });

  test('jobs that vanish give unknown', async () => {
    const answers = Promise.all([cluster.runScript(`${PQ}(get-info :reason-unknown)`), cluster.runBatch([PQ])]);
    await until(async () => (await jobsIn('wait')).length === 2);
    await redis.flushall();
    expect(await answers).toMatchObject([
      expect.stringMatching(/^unknown\n.*lost/),
      [{ status: 'unknown', reason: 'the job was lost' }],
    ]);
  });

  test('no complaint shows the password', async () => {
    const path = file('a.smt2', PQ);
    const calls = [
      [['--queue', server.url.replace('h0rse', 'wrong'), path], 'WRONGPASS'],
      [['work', '--queue', server.url.replace(/\d+$/, await freePort())], 'ECONNREFUSED'],
      [[`--queu=${server.url}`, path], 'unknown flag'],
      [[server.url], 'cannot read'],
    ];
    for (const [args, complaint] of calls) {
      const program = new Program(process.execPath, ['bin/dpllt.js', ...args]);
      expect([await program.exited, program.stderr]).toEqual([2, expect.stringContaining(complaint)]);
      expect(program.stderr).not.toContain('battery');
    }
  });
});
