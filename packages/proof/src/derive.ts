import { BOOL, type Budget, type Proved, type Step, type Task, type Term, standIn, walk } from '@dpllt/core';
import type { Origin } from './recorder.js';
import type { RecordedSearch } from './search.js';
import type { Writer } from './writer.js';

export interface Workshop {
  readonly writer: Writer;
  readonly budget: Budget;
  justify(clause: readonly Term[], origin: Origin): Task<Step>;
}

/**
 * Proves a goal by refuting its negation and the premises in a search of its own. Each clause of that refutation is
 * written with the goal added, so the empty one becomes the goal, and what the negation gave needs no step at all.
 */
export function* deriving(
  wanted: readonly Term[],
  premises: readonly Proved[],
  search: RecordedSearch,
  workshop: Workshop,
): Task<Step | undefined> {
  const { writer, budget } = workshop;
  const { terms } = search;
  const opaque = new Map<Term, Term>();
  const isHidden = (term: Term): boolean => opaque.has(term);
  const hide = (term: Term): void => {
    const { operator, args } = term;
    const inner = (): Term[] => args.map((arg) => opaque.get(arg)!);
    opaque.set(term, operator.spec.isBinder ? standIn(operator, args, terms) : terms.rebuild(term, inner()));
  };
  const bring = (formula: Term): Term => {
    walk(formula, isHidden, hide, ({ operator, args }) => (operator.spec.isBinder ? [] : args));
    return opaque.get(formula)!;
  };

  const goal = wanted.map(bring);
  const denials = new Set(goal.map((formula) => terms.not(formula)));
  const either = goal.find((formula) => denials.has(formula) || formula === terms.true);
  if (either) return writer.step('define', goal, [either]);

  // With a false guard in it, each assertion is one clause, and is not taken apart.
  const guard = terms.fresh('guard', BOOL);
  const steps = new Map<Term, Step | undefined>([[terms.not(guard), undefined]]);
  for (const { clause, step } of premises) steps.set(terms.or([guard, ...clause.map(bring)]), step);
  for (const denial of denials) steps.set(terms.or([guard, denial]), undefined);
  if (yield* search.refute([...steps.keys()], budget.nested(), budget)) return undefined;

  const isGiven = (formula: Term): boolean => denials.has(formula) || formula === terms.not(guard);
  return yield* search.transcribe(function* (clause, source) {
    if ('origin' in source) {
      const { origin } = source;
      return origin[0] === 'input' ? steps.get(origin[1] as Term) : yield* workshop.justify(clause, origin);
    }
    if (clause.some(isGiven)) return undefined;
    const weakened = new Set([...clause.filter((formula) => formula !== guard), ...goal]);
    return writer.step('rup', [...weakened], source.premises);
  }, budget);
}
