import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { init, killThreads } from 'z3-solver';

async function openPackage() {
  const { Z3, em } = await init();
  const context = Z3.mk_context(Z3.mk_config());
  // The package's asynchronous wrapper frees the script's text while Z3's thread still reads it.
  const evaluate = (text) => em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, text]);
  return { evaluate, close: () => killThreads(em) };
}

/** Sessions are played synchronously, and Node can only wait for a process that way on named pipes. */
function openProgram(command) {
  const folder = mkdtempSync(join(tmpdir(), 'dpllt-z3-'));
  const [input, output] = [join(folder, 'in'), join(folder, 'out')];
  execFileSync('mkfifo', [input, output]);
  const child = spawn('sh', ['-c', 'exec "$0" -in < "$1" > "$2"', command, input, output], { stdio: 'ignore' });
  const [to, from, buffer] = [openSync(input, 'w'), openSync(output, 'r'), Buffer.alloc(4096)];
  rmSync(folder, { recursive: true });
  const evaluate = (text) => {
    writeSync(to, `${text}(echo "done")\n`);
    let reply = '';
    while (!reply.endsWith('done\n')) {
      const size = readSync(from, buffer);
      if (size === 0) throw new Error(`${command} has ended`);
      reply += buffer.toString('latin1', 0, size);
    }
    return reply.slice(0, -'done\n'.length);
  };
  return { evaluate, close: () => child.kill() };
}

/** Z3 as a judge: `answer` maps a script with one check-sat to its verdict. A native `command` is the quicker one. */
export async function openZ3(command) {
  const { evaluate, close } = command ? openProgram(command) : await openPackage();
  evaluate('(set-option :rlimit 20000)');
  const answer = (script, validatesModel = false) => {
    // Under push, Z3 no longer turns to its decision procedure for quantified arithmetic by itself.
    const check = /forall|exists/.test(script)
      ? '(check-sat-using (or-else (then simplify qsat) skip))'
      : '(check-sat)';
    const reply = evaluate(
      `(set-option :model_validate ${validatesModel})(push)${script.replace('(check-sat)', check)}(pop)`,
    ).trim();
    if (/^(sat|unsat|unknown)$/.test(reply)) return reply;
    if (/resource limit|canceled|invalid model/.test(reply)) return 'unknown';
    throw new Error(`Z3 replied ${reply}`);
  };
  return { answer, close };
}
