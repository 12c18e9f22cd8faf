// Simulates a queue on one core. The cubes are really searched, in turns, by the code that workers run and under the same
// rule for splitting. Each simulated worker has a clock that counts the processor time of its cube, reading included.
// Left out: the network, and that a new worker starts with cold code.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Task } from '@dpllt/core';
import { Attempt, type CubeNode, CubeTree, proposer } from '@dpllt/parallel/cubes';
import type { Problem, Verdict } from '@dpllt/parallel/messages';
import { Replica } from '@dpllt/parallel/replica';
import { sessionMaker } from '@dpllt/solver/replicas';
import { problemIn } from '@dpllt/solver/split';
import { table } from '../table.js';

const TURN_MS = 20;

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

class SimulatedJob {
  private readonly task: Task<Verdict>;
  private verdict: Verdict | undefined = undefined;

  constructor(
    problem: Problem,
    tree: CubeTree,
    readonly node: CubeNode,
    private clock: number,
  ) {
    this.task = this.solving(problem, tree);
  }

  /** The verdict, if the job has reached it by then. */
  advanceTo(time: number): Verdict | undefined {
    while (this.clock < time && !this.verdict) {
      const start = processorMs();
      this.verdict = this.task.next().value ?? undefined;
      this.clock += processorMs() - start;
    }
    return this.clock <= time ? this.verdict : undefined;
  }

  private *solving(problem: Problem, tree: CubeTree): Task<Verdict> {
    const attempt = new Attempt(Replica.of(problem, sessionMaker()(problem.theories, {})));
    yield;
    const propose = proposer(
      () => attempt.atoms(),
      (atoms) => tree.propose(this.node, atoms),
      () => this.clock,
    );
    for (const task = attempt.solving(this.node.cube, { sliceMs: TURN_MS / 2 }); ; propose()) {
      const step = task.next();
      if (step.done) return step.value;
      yield;
    }
  }
}

function simulate(problem: Problem, workers: number): { status: string; seconds: number; cubes: number } {
  const tree = new CubeTree();
  let waiting = [tree.root];
  let running: SimulatedJob[] = [];
  for (let time = 0, cubes = 0; ;) {
    while (running.length < workers) {
      if (waiting.length === 0) waiting.push(...tree.grow());
      if (waiting.length === 0) break;
      running.push(new SimulatedJob(problem, tree, waiting.shift()!, time));
      cubes++;
    }
    time += TURN_MS;
    for (const job of running) {
      const status = job.advanceTo(time)?.status;
      if (status === 'unsat') tree.refute(job.node);
      if (status && (status !== 'unsat' || tree.root.isRefuted)) return { status, seconds: time / 1000, cubes };
    }
    running = running.filter(({ node }) => !node.isRefuted);
    waiting = waiting.filter(({ isRefuted }) => !isRefuted);
  }
}

export function benchCubes(files: readonly string[], workerCounts: readonly number[]): string {
  const rows = files.map((file) => {
    const problem = problemIn(readFileSync(file, 'utf8'), {});
    const runs = workerCounts.map((workers) => simulate(problem, workers));
    // Last, so that cold code does not flatter the speed-ups.
    const alone = simulate(problem, 1);
    if (runs.some(({ status }) => status !== alone.status)) throw new Error(`the answers to ${file} differ`);
    const cells = runs.map(({ seconds, cubes }) => `${(alone.seconds / seconds).toFixed(1)} (${cubes} cubes)`);
    const row = [basename(file), alone.status, `${alone.seconds.toFixed(1)} s`, ...cells];
    console.error(row.join(', '));
    return row;
  });
  return table([
    ['file', 'answer', 'one worker', ...workerCounts.map((count) => `simulated speed-up on ${count}`)],
    ...rows,
  ]);
}
