import type { Step } from '../messages.js';

export interface SearchState {
  /** The steps whose assignments stand, by decision level. */
  readonly levels: Step[][];
  readonly learned: Step[];
}

/** Replays the steps. */
export function stateAfter(steps: readonly Step[]): SearchState {
  let state: SearchState = { levels: [[]], learned: [] };
  for (const step of steps) {
    const { levels, learned } = state;
    switch (step.type) {
      case 'start':
      case 'gap':
        state = { levels: [[]], learned: [] };
        break;
      case 'decide':
      case 'propagate':
      case 'theory-propagate':
        while (levels.length <= step.level!) levels.push([]);
        levels[step.level!].push(step);
        break;
      case 'backjump':
      case 'restart':
        levels.splice(step.level! + 1);
        break;
      case 'learn': {
        learned.push(step);
        // A clause of one literal is a fact from now on, with no step of its own for that.
        const isNewFact =
          step.literals.length === 1 && !levels[0].some(({ literals }) => literals[0].text === step.literals[0].text);
        if (isNewFact) levels[0].push(step);
      }
    }
  }
  return state;
}
