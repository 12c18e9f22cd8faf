import { type CubeNode, CubeTree } from './cubes/tree.js';
import type { Assignment, Mail, Verdict } from './messages.js';
import type { Coordinator, Crew } from './race.js';
import type { Trader } from './sharing/traders.js';

/** A race that has gone on this long has stalled. */
const STALL_MS = 5000;

/**
 * Coordinates the threads of a check. At first all race on the whole problem. If that stalls, the workers turn to cubes,
 * while the caller keeps to the whole. They share clauses throughout, and a refuted cube is one more clause.
 */
export class Foreman<Answer> implements Coordinator<Answer> {
  private readonly tree = new CubeTree();
  private readonly waiting: CubeNode[] = [];
  /** By worker: its cube, unless that is the whole problem. */
  private readonly tasks = new Map<number, CubeNode>();
  private readonly gone = new Set<number>();
  private readonly stallsAt = performance.now() + STALL_MS;

  constructor(
    readonly assignment: Assignment,
    private readonly trader: Trader,
    /** The answer that a verdict on the whole problem makes, unless it does not count. */
    private readonly read: (verdict: Verdict) => Answer | undefined,
  ) {}

  receive(mail: Mail, from: number, crew: Crew): Answer | void {
    const { tree } = this;
    if (mail.kind === 'learned') {
      crew.broadcast(mail, from);
      this.trader.accept(mail.packet, from);
    } else if (mail.kind === 'atoms') {
      tree.propose(tree.nodes[mail.node], mail.atoms);
    } else if (mail.kind === 'verdict' && mail.verdict.status === 'unsat') {
      tree.refute(tree.nodes[mail.node]);
      if (tree.root.isRefuted) return this.read({ status: 'unsat' });
    } else {
      // Whatever else a worker says is its last word.
      this.gone.add(from);
      if (mail.kind === 'verdict') return this.read(mail.verdict);
    }
  }

  attend(crew: Crew): void {
    const packet = this.trader.offer();
    if (packet) crew.broadcast({ kind: 'learned', from: 0, packet });
    if (performance.now() < this.stallsAt) return;
    for (let number = 1; number <= crew.size; number++) {
      const task = this.tasks.get(number);
      if (this.gone.has(number) || (task && !task.isRefuted)) continue;
      const next = this.nextCube();
      if (next) this.tasks.set(number, next);
      else this.tasks.delete(number);
      const { id, cube } = next ?? this.tree.root;
      if (next || task) crew.send(number, { kind: 'cube', node: id, cube });
    }
  }

  close(): void {
    this.trader.learned?.close();
  }

  private nextCube(): CubeNode | undefined {
    const { waiting } = this;
    while (waiting[0]?.isRefuted) waiting.shift();
    if (waiting.length === 0) waiting.push(...this.tree.grow());
    return waiting.shift();
  }
}
