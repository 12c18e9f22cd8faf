// Languages that the solver needs, and that no script can write.
import { type Cuts, mergeCuts } from './char-set.js';
import type { Automata } from './derivatives.js';
import type { Regex } from './regex.js';

/** The words that can lead from one state of the nondeterministic automaton to another. */
export function leadingTo(automata: Automata, from: Regex, target: Regex): Regex {
  const states = automata.alternativesOf(from).filter(({ maxLength }) => maxLength >= target.maxLength);
  const machineAt = (state: Regex): Regex =>
    automata.machine(`from ${state.id} to ${target.id}`, () => ({
      inner: state,
      isNullable: state === target,
      cuts: () => automata.cutsOf(state),
      step: (char) => leadingTo(automata, automata.derive(state, char), target),
    }));
  return automata.union(states.map(machineAt));
}

export interface Replacement {
  /** Not empty. */
  readonly pattern: readonly number[];
  readonly substitute: readonly number[];
  readonly isGlobal: boolean;
}

/** The words that the replacement turns into words of `target`. */
export function preimage(automata: Automata, target: Regex, { pattern, substitute, isGlobal }: Replacement): Regex {
  const name = `replace ${pattern} ${substitute} ${isGlobal}`;
  const patternCuts = [...new Set(pattern.flatMap((char) => [char, char + 1]))].sort((a, b) => a - b);
  // So many characters of the pattern have been read, and are held back from the state.
  const at = (state: Regex, held: number): Regex => {
    if (state === automata.none || state === automata.all) return state;
    return automata.machine(`${name} ${state.id} ${held}`, () => {
      const flushed = automata.deriveByWord(state, pattern.slice(0, held));
      const step = (char: number): Regex => {
        const read = [...pattern.slice(0, held), char];
        let start = 0;
        while (!read.every((each, i) => i < start || each === pattern[i - start])) start++;
        if (read.length - start < pattern.length) {
          return at(automata.deriveByWord(state, read.slice(0, start)), read.length - start);
        }
        const replaced = automata.deriveByWord(state, substitute);
        return isGlobal ? at(replaced, 0) : replaced;
      };
      const cuts = (): Cuts => mergeCuts(patternCuts, automata.cutsOf(flushed));
      return { inner: state, isNullable: flushed.isNullable, cuts, step };
    });
  };
  return at(target, 0);
}
