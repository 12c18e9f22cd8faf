import type { ScriptAnswer, TraceEvent } from 'dpllt';
import { ADD, EQ, MUL, NOT, type Term } from 'dpllt/plugin';
import type { Literal, Step } from '../messages.js';
import { type Constraint, constraintOf, showConstraint } from './linear.js';
import { pictureOf } from './picture.js';

/** Nobody steps through more. Beyond them, a check has only its answer. */
const MAX_STEPS = 5000;

/** The solver's own constants that switch a scope or a named assertion on. */
const GUARD = /^(?:named\.(.*)|scope)!(\d+)$/s;

/** The steps of a run, for the step-through view. */
export class Recording {
  readonly steps: Step[] = [];
  private readonly atoms = new Map<Term, number>();

  addEvent(event: TraceEvent): void {
    const { steps } = this;
    if (steps.length < MAX_STEPS) return void steps.push(stepOf(event, this.read));
    const omitted = steps.at(-1)!.type === 'gap' ? steps.pop()!.omitted! : 0;
    steps.push({ type: 'gap', literals: [], omitted: omitted + 1 });
  }

  addAnswer({ status }: ScriptAnswer): void {
    // A check ends by clearing its trail, which is just what one wants to see beside the answer.
    if (this.steps.at(-1)?.type === 'restart') this.steps.pop();
    this.steps.push({ type: status, literals: [] });
  }

  private readonly read = (literal: Term): Literal => {
    const holds = literal.operator !== NOT;
    const atom = holds ? literal : literal.args[0];
    if (!this.atoms.has(atom)) this.atoms.set(atom, this.atoms.size + 1);
    const relation = showRelation(atom, holds);
    const text = relation ?? (holds ? '' : '¬') + showProposition(atom);
    return { text, atom: this.atoms.get(atom)!, holds, isReworded: relation !== undefined };
  };
}

function stepOf(event: TraceEvent, read: (literal: Term) => Literal): Step {
  const literals =
    'literal' in event ? [event.literal] : 'clause' in event ? event.clause : 'literals' in event ? event.literals : [];
  return {
    type: event.type,
    literals: literals.map(read),
    level: 'level' in event ? event.level : undefined,
    theory: 'theory' in event ? event.theory : undefined,
    reason: 'reason' in event ? event.reason.map(read) : undefined,
    picture: pictureOf(contradictionIn(event)),
  };
}

/** An equality or an inequality, or its negation, in the usual notation. */
function showRelation(atom: Term, holds: boolean): string | undefined {
  const isEquality = atom.operator === EQ;
  if (isEquality && !atom.args.some(({ operator }) => operator === ADD || operator === MUL)) {
    return atom.args.join(holds ? ' = ' : ' ≠ ');
  }
  const constraint = constraintOf(atom, isEquality || holds);
  return constraint && showConstraint(constraint, { isUnequal: isEquality && !holds });
}

function showProposition(atom: Term): string {
  const guard = GUARD.exec(atom.operator.name);
  return guard ? `⟨${guard[1] ?? `scope ${guard[2]}`}⟩` : String(atom);
}

/** The constraints that a theory holds to be contradictory: a core, or the opposite of an explanation. */
function contradictionIn(event: TraceEvent): (Constraint | undefined)[] {
  if (event.type === 'core') return event.literals.map((literal) => constraintOf(literal));
  return event.type === 'explanation' ? event.clause.map((literal) => constraintOf(literal, false)) : [];
}
