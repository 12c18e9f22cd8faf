import { type Literal, negate } from '@dpllt/sat';
import type { SearchObserver } from '../engine/observer.js';
import type { Term } from '../terms/term.js';

/** A step of the search. Literals are given as the formulas that they stand for, after simplification. */
export type TraceEvent =
  /** A new search begins with nothing assigned. */
  | { readonly type: 'start' }
  | { readonly type: 'decide'; readonly literal: Term; readonly level: number }
  /** A clause, the `reason`, has only this literal left. */
  | { readonly type: 'propagate'; readonly literal: Term; readonly level: number; readonly reason: readonly Term[] }
  | { readonly type: 'theory-propagate'; readonly literal: Term; readonly level: number; readonly theory: string }
  /** A theory found that these true literals cannot all hold. */
  | { readonly type: 'core'; readonly literals: readonly Term[]; readonly theory: string }
  /** A theory added a clause, or gave the clause behind one of its propagations. */
  | { readonly type: 'lemma' | 'explanation'; readonly clause: readonly Term[]; readonly theory: string }
  | { readonly type: 'conflict'; readonly clause: readonly Term[]; readonly level: number }
  | { readonly type: 'learn'; readonly clause: readonly Term[] }
  /** The search went back to `level`. */
  | { readonly type: 'backjump' | 'restart'; readonly level: number };

/** An observer that reports the search as events. */
export function tracer(emit: (event: TraceEvent) => void): SearchObserver {
  let formulaOf: (literal: Literal) => Term;
  const read = (clause: readonly Literal[]): Term[] => clause.map((literal) => formulaOf(literal));
  return {
    started(reader) {
      formulaOf = reader;
      emit({ type: 'start' });
    },
    decided: (literal, level) => emit({ type: 'decide', literal: formulaOf(literal), level }),
    propagated: (literal, reason, level) =>
      emit({ type: 'propagate', literal: formulaOf(literal), level, reason: read(reason) }),
    theoryPropagated: (literal, theory, level) =>
      emit({ type: 'theory-propagate', literal: formulaOf(literal), level, theory }),
    theoryClause(clause, theory, kind) {
      if (kind === 'core') emit({ type: kind, literals: read(clause.map(negate)), theory });
      else emit({ type: kind, clause: read(clause), theory });
    },
    conflict: (clause, level) => emit({ type: 'conflict', clause: read(clause), level }),
    learned: (clause) => emit({ type: 'learn', clause: read(clause) }),
    backtracked: (level, cause) => emit({ type: cause, level }),
  };
}

/** An event as one line of text. */
export function describeEvent(event: TraceEvent): string {
  const either = (clause: readonly Term[]): string => clause.join(' | ') || 'false';
  switch (event.type) {
    case 'start':
      return 'start';
    case 'decide':
      return `decide @${event.level} ${event.literal}`;
    case 'propagate':
      return `propagate @${event.level} ${event.literal} by ${either(event.reason)}`;
    case 'theory-propagate':
      return `propagate @${event.level} ${event.literal} by ${event.theory}`;
    case 'core':
      return `core from ${event.theory}: ${event.literals.join(' & ') || 'true'}`;
    case 'lemma':
    case 'explanation':
      return `${event.type} from ${event.theory}: ${either(event.clause)}`;
    case 'conflict':
      return `conflict @${event.level} ${either(event.clause)}`;
    case 'learn':
      return `learn ${either(event.clause)}`;
    case 'backjump':
    case 'restart':
      return `${event.type} to @${event.level}`;
  }
}
