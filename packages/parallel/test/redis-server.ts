// A Redis of one's own, on loopback, and the command line's processes around it. The benchmarks use it too.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** A process, with what it has written so far. */
export class Program {
  stdout = '';
  stderr = '';
  readonly child: ChildProcess;
  readonly exited: Promise<number | null>;

  constructor(command: string, args: readonly string[], env = process.env) {
    this.child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    this.child.stdout!.on('data', (chunk) => (this.stdout += chunk));
    this.child.stderr!.on('data', (chunk) => (this.stderr += chunk));
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  async says(pattern: RegExp): Promise<this> {
    while (!pattern.test(this.stdout + this.stderr)) {
      if (this.child.exitCode !== null) throw new Error(`it has ended without saying ${pattern}: ${this.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    return this;
  }

  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

export class RedisServer {
  readonly password = 'h0rse/battery';
  readonly folder = mkdtempSync(join(tmpdir(), 'dpllt-'));
  private server: Program | undefined;
  private readonly clients: Program[] = [];

  private constructor(readonly port: number) {}

  static async start(): Promise<RedisServer> {
    return new RedisServer(await freePort()).launch();
  }

  get url(): string {
    return `redis://:${encodeURIComponent(this.password)}@127.0.0.1:${this.port}`;
  }

  /** Starts the command line on this queue. */
  dpllt(...args: string[]): Program {
    this.clients.push(new Program(process.execPath, ['bin/dpllt.js', '--queue', this.url, ...args]));
    return this.clients.at(-1)!;
  }

  worker(...args: string[]): Promise<Program> {
    return this.dpllt('work', '--jobs', '1', '--lease', '1', ...args).says(/working for/);
  }

  async crashAndRestart(): Promise<void> {
    await this.server!.kill();
    await this.launch();
  }

  async killClients(): Promise<void> {
    await Promise.all(this.clients.splice(0).map((client) => client.kill()));
  }

  async stop(): Promise<void> {
    await this.killClients();
    await this.server!.kill();
    rmSync(this.folder, { recursive: true });
  }

  private async launch(): Promise<this> {
    const settings = {
      bind: '127.0.0.1',
      port: this.port,
      dir: this.folder,
      requirepass: this.password,
      appendonly: 'yes',
    };
    this.server = new Program(
      'redis-server',
      Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]),
    );
    await this.server.says(/Ready to accept/);
    return this;
  }
}
