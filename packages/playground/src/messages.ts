import type { ScriptAnswer, TraceEvent } from 'dpllt';

export type Request =
  { readonly type: 'run'; readonly text: string; readonly isTraced: boolean } | { readonly type: 'stop' };

export type Notice =
  | { readonly type: 'reply'; readonly text: string }
  | { readonly type: 'error'; readonly message: string; readonly from: number; readonly to: number }
  | { readonly type: 'answer'; readonly answer: ScriptAnswer; readonly seconds: number }
  | { readonly type: 'sample'; readonly sample: Sample }
  | { readonly type: 'progress'; readonly seconds: number; readonly conflicts: number; readonly decisions: number }
  | { readonly type: 'done'; readonly seconds: number; readonly steps: readonly Step[] };

/** Where an objective stood at some time in the run. */
export interface Sample {
  readonly title: string;
  readonly seconds: number;
  readonly value: number;
  readonly bound: number | undefined;
}

export interface Literal {
  readonly text: string;
  /** Numbers the atoms of a run from 1. A literal and its negation have the same. */
  readonly atom: number;
  readonly holds: boolean;
  /** Whether its negation has other words, rather than a ¬ in front. */
  readonly isReworded: boolean;
}

/** A trace event as text, the answer that ends a check, or a gap for the events that were not kept. */
export interface Step {
  readonly type: TraceEvent['type'] | ScriptAnswer['status'] | 'gap';
  /** The one literal that was set, or the literals of the clause or core. */
  readonly literals: readonly Literal[];
  readonly level?: number;
  readonly theory?: string;
  /** The clause that forced the literal. */
  readonly reason?: readonly Literal[];
  readonly picture?: Picture;
  /** The length of a gap. */
  readonly omitted?: number;
}

/** Why an arithmetic core is contradictory. */
export type Picture =
  /** Each edge leads to the node of the next, and says: that node minus this one is at most the weight. */
  | { readonly type: 'cycle'; readonly edges: readonly { node: string; weight: string }[]; readonly total: string }
  | {
      readonly type: 'farkas';
      readonly rows: readonly { factor: string; constraint: string }[];
      readonly total: string;
    };
