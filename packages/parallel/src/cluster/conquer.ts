// One check as cubes on a queue.
import type { Limits, Outcome, Session, Task, Term } from '@dpllt/core';
import type { Extension } from '@dpllt/smtlib';
import { type CubeNode, CubeTree } from '../cubes/tree.js';
import type { Problem, Settings, Verdict } from '../messages.js';
import type { PackedModel } from '../models.js';
import { type Statement, pose } from '../statement.js';
import type { Desk, Office } from './desk.js';

export interface CubeProgress {
  /** The cubes that are waiting or being searched, and those that have been refuted. */
  readonly open: number;
  readonly refuted: number;
  /** The part of the problem that has been refuted, from 0 to 1, if the parts of a cube count alike. */
  readonly share: number;
}

export interface QueueHost {
  /** Told that the script's task will only yield until this has resolved. */
  waitFor(promise: Promise<void>): unknown;
  onProgress?(progress: CubeProgress): void;
}

/** Answers each check-sat of a script by the queue's workers. */
export function checkerAt(office: Office, host: QueueHost): NonNullable<Extension['check']> {
  return ({ session, options }, assumptions, limits) =>
    checkOnQueue(session, assumptions, limits, options['random-seed'], office, host);
}

function* checkOnQueue<Label>(
  session: Session<Label>,
  assumptions: readonly Term[],
  limits: Limits,
  seed: number,
  office: Office,
  host: QueueHost,
): Task<Outcome<Label>> {
  const { timeoutMs, maxSteps } = limits;
  const deadline = performance.now() + (timeoutMs ?? Infinity);
  const { statement, problem } = pose(session, assumptions);
  const outcome = yield* awaiting(
    host,
    office.atDesk(
      (desk) => new Conquest(desk, statement, host).run(problem, { timeoutMs, maxSteps, seed }),
      () => (performance.now() >= deadline ? 'timeout' : limits.shouldAbort?.()),
      (reason) => ({ status: 'unknown', reason }) as const,
    ),
  );
  // No `sat` is taken on trust.
  const rest = { ...limits, timeoutMs: timeoutMs && deadline - performance.now() };
  return outcome === 'unverifiable' ? yield* session.checking(assumptions, rest, 'verdict') : outcome;
}

function* awaiting<T>(host: QueueHost, promise: Promise<T>): Task<T> {
  let settled: PromiseSettledResult<T> | undefined;
  host.waitFor(Promise.allSettled([promise]).then((results) => void ([settled] = results)));
  while (!settled) yield;
  if (settled.status === 'rejected') throw settled.reason;
  return settled.value;
}

class Conquest<Label> {
  private readonly tree = new CubeTree();
  private readonly nodeByJob = new Map<string, CubeNode>();
  private readonly jobByNode = new Map<CubeNode, string>();
  private refutedCount = 0;
  /** Why the first cube that was left undecided was. */
  private doubt: string | undefined = undefined;

  constructor(
    private readonly desk: Desk,
    private readonly statement: Statement<Label>,
    private readonly host: QueueHost,
  ) {}

  /** 'unverifiable' if a worker's model cannot be sent, as one of quantified formulas may not, or fails here. */
  async run({ script, theories }: Problem, settings: Settings): Promise<Outcome<Label> | 'unverifiable'> {
    const { desk, tree } = this;
    // Only decided cubes leave a result, and that holds under any limits.
    const record = await desk.store(script, [theories, settings.seed]);
    let parts: readonly CubeNode[] = [tree.root];
    do {
      for (const node of parts) {
        const id = await desk.submit({ record, theories, settings, cube: node.cube });
        this.nodeByJob.set(id, node);
        this.jobByNode.set(node, id);
      }
      for (const { id, result, fault, atoms } of await desk.news()) {
        const node = this.nodeByJob.get(id)!;
        if (atoms) tree.propose(node, atoms);
        const outcome = atoms
          ? undefined
          : await this.settle(node, result?.verdict ?? { status: 'unknown', reason: fault! });
        if (outcome) return outcome;
      }
      this.host.onProgress?.({ open: desk.openCount, refuted: this.refutedCount, share: tree.refutedShare });
      parts = (await desk.isDrained()) ? tree.grow() : [];
    } while (desk.openCount > 0 || parts.length > 0);
    return { status: 'unknown', reason: this.doubt ?? 'a job was lost' };
  }

  private async settle(node: CubeNode, verdict: Verdict): Promise<Outcome<Label> | 'unverifiable' | void> {
    if (verdict.status === 'unsat') {
      this.refutedCount++;
      const fallen = this.tree.refute(node);
      if (this.tree.root.isRefuted) return this.statement.refutation();
      return this.desk.cancel(fallen.map((each) => this.jobByNode.get(each)!));
    }
    if (verdict.status === 'sat') {
      const model = verdict.model && this.statement.verified(verdict.model as PackedModel, false);
      return model ? { status: 'sat', model } : 'unverifiable';
    }
    // Parts of a cube that has reached a limit would only spend it again.
    node.atoms = undefined;
    this.doubt ??= verdict.reason;
  }
}
