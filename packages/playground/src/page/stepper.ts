import type { Literal, Step } from '../messages.js';
import { byId, html } from './dom.js';
import { literalView, matchLiteralsIn } from './literals.js';
import { pictureView } from './pictures.js';
import { stateAfter } from './search-state.js';

const LEARNED_SHOWN = 5;
const IN_CONFLICT: readonly Step['type'][] = ['core', 'explanation', 'conflict'];

function formulaView(literals: readonly Literal[], connective: string, ifEmpty: string): HTMLElement {
  const parts = literals.flatMap((literal, i) => [i > 0 ? ` ${connective} ` : '', literalView('code', literal)]);
  return html('p', { class: 'formula' }, parts.length > 0 ? parts : [ifEmpty]);
}

const clauseView = (literals: readonly Literal[]): HTMLElement => formulaView(literals, '∨', 'false');

function describe({
  type,
  literals,
  level,
  theory,
  reason = [],
  omitted,
}: Step): [heading: string, note: string, formula?: Node] {
  const clause = clauseView(literals);
  switch (type) {
    case 'start':
      return ['Start', 'A new search begins.'];
    case 'decide':
      return [`Decide, at level ${level}`, 'Nothing more follows, so a literal is chosen or assumed.', clause];
    case 'propagate':
      return ['Propagate', 'The first literal is the only one that can still satisfy this clause.', clauseView(reason)];
    case 'theory-propagate':
      return [`Propagate, by ${theory}`, 'The trail implies this literal.', clause];
    case 'core':
      return [`Core from ${theory}`, 'These literals cannot all hold.', formulaView(literals, '∧', 'true')];
    case 'lemma':
      return [`Lemma from ${theory}`, 'The theory adds a clause.', clause];
    case 'explanation':
      return [`Explanation from ${theory}`, 'The clause behind a propagation. Its opposite is contradictory.', clause];
    case 'conflict':
      return [`Conflict at level ${level}`, 'Every literal of this clause is false.', clause];
    case 'learn':
      return ['Learn a clause', 'It follows from the clauses so far.', clause];
    case 'backjump':
      return [`Backjump to level ${level}`, 'The later levels are undone, and the new clause propagates.'];
    case 'restart':
      return [`Restart from level ${level}`, 'The later levels are undone. What was learned is kept.'];
    case 'gap':
      return ['Not recorded', `The search goes on, and the recording is full. Steps left out: ${omitted}.`];
    case 'sat':
      return ['Answer: sat', 'Every clause holds, and every theory agrees.'];
    case 'unsat':
      return ['Answer: unsat', 'The contradiction depends on no free choice.'];
    case 'unknown':
      return ['Answer: unknown', 'The search was given up.'];
  }
}

function stepView(step: Step): Node[] {
  const [heading, note, formula] = describe(step);
  const parts = [
    html('h2', {}, [heading]),
    html('p', { class: 'note' }, [note]),
    formula,
    step.picture && pictureView(step.picture),
  ];
  return parts.filter((part) => part !== undefined);
}

function levelView(assignments: readonly Step[], level: number, current: Step): HTMLElement {
  const chips = assignments.map((step) =>
    literalView('li', step.literals[0], `${step.type}${step === current ? ' latest' : ''}`),
  );
  if (level === 0) chips.unshift(html('li', { class: 'note' }, ['the asserted facts']));
  return html('li', {}, [html('span', { class: 'note' }, [`Level ${level}`]), html('ul', {}, chips)]);
}

/** The view that walks through a recorded search. */
export class Stepper {
  private steps: readonly Step[] = [];
  private readonly slider = byId<HTMLInputElement>('position');

  constructor() {
    matchLiteralsIn(byId('stepper'));
    this.slider.oninput = () => this.goTo(this.position);
    byId('back').onclick = () => this.goTo(this.position - 1);
    byId('next').onclick = () => this.goTo(this.position + 1);
    byId('next-conflict').onclick = () => {
      const { position } = this;
      const found = this.steps.findIndex(({ type }, i) => i > position && IN_CONFLICT.includes(type));
      this.goTo(found < 0 ? this.steps.length - 1 : found);
    };
  }

  /** With no steps, the view is hidden. */
  load(steps: readonly Step[]): void {
    this.steps = steps;
    byId('stepper').hidden = steps.length === 0;
    this.slider.max = `${steps.length - 1}`;
    const literals = steps.flatMap((step) => step.literals);
    byId('about-guards').hidden = !literals.some(({ text }) => /^¬?⟨/.test(text));
    byId('about-atoms').hidden = !literals.some(({ isReworded }) => isReworded);
    if (steps.length === 0) return;
    this.goTo(0);
    // On a phone it lies below the editor.
    byId('stepper').scrollIntoView({ block: 'nearest' });
  }

  private get position(): number {
    return this.slider.valueAsNumber;
  }

  private goTo(target: number): void {
    // The slider keeps its value within range.
    this.slider.valueAsNumber = target;
    const { steps, position } = this;
    const step = steps[position];
    byId('count').textContent = `Step ${position + 1} of ${steps.length}`;
    const { levels, learned } = stateAfter(steps.slice(0, position + 1));
    byId('step').replaceChildren(...stepView(step));
    byId('trail').replaceChildren(...levels.map((assignments, level) => levelView(assignments, level, step)));
    const latest = learned.slice(-LEARNED_SHOWN).reverse();
    byId('learned').replaceChildren(...latest.map(({ literals }) => html('li', {}, [clauseView(literals)])));
  }
}
