import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runScript } from 'dpllt';
import { RedisServer } from '../../packages/parallel/test/redis-server.js';
import { crowded, randomClauses, scriptOf } from '../../packages/parallel/test/scripts.js';
import { table } from '../table.js';

const FILE_COUNT = 200;

/** Runs a batch and one hard problem on a Redis of its own. In each, one of two workers is killed in the middle of a job. */
export async function benchQueue(hardFile: string | undefined): Promise<string> {
  const server = await RedisServer.start();
  const save = (name: string, text: string): string => {
    writeFileSync(join(server.folder, name), text);
    return join(server.folder, name);
  };
  const disturbed = async (args: readonly string[], cue: RegExp): Promise<{ stdout: string; seconds: string }> => {
    const workers = await Promise.all([server.worker(), server.worker()]);
    const start = performance.now();
    const submitter = server.dpllt(...args);
    const victim = await Promise.race([...workers.map((worker) => worker.says(cue)), submitter.exited]);
    if (typeof victim !== 'object' || !victim)
      throw new Error(`it was over before a worker was killed: ${submitter.stderr}`);
    await victim.kill();
    await submitter.exited;
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    await server.killClients();
    return { stdout: submitter.stdout, seconds };
  };
  try {
    const scripts = Array.from({ length: FILE_COUNT }, (_, seed) => `${scriptOf(randomClauses(130, seed))}(check-sat)`);
    const batch = await disturbed(
      ['--json', ...scripts.map((script, i) => save(`${i}.smt2`, script))],
      /(script .*\n.*){30}/,
    );
    const outputs = (JSON.parse(batch.stdout) as { output: string }[]).map(({ output }) => output);
    const right = outputs.filter((output, i) => output === runScript(scripts[i]));
    const sat = right.filter((output) => output === 'sat\n').length;
    const hard = await disturbed([hardFile ?? save('hard.smt2', `${crowded(9, 8)}(check-sat)`)], /cube .*: unsat/);
    return table([
      ['work', 'answers', 'seconds'],
      [
        `${FILE_COUNT} files`,
        `${right.length} as without a queue: ${sat} sat, ${right.length - sat} unsat`,
        batch.seconds,
      ],
      [hardFile ?? 'nine tasks in eight slots', hard.stdout.trim(), hard.seconds],
    ]);
  } finally {
    await server.stop();
  }
}
