import { representatives } from './char-set.js';
import type { Automata } from './derivatives.js';
import type { Regex } from './regex.js';
import { TooLarge } from './regexes.js';

const MAX_STATES = 5000;

/** The language's minimal deterministic automaton, written out: the same text exactly for the same language. */
export function canonicalText(automata: Automata, regex: Regex): string {
  // In the order of their least words, which is the same in any automaton for the language.
  const transitions = new Map<Regex, [char: number, target: Regex][]>([[regex, []]]);
  for (const [state, row] of transitions) {
    if (transitions.size > MAX_STATES)
      throw new TooLarge(`regular expressions of over ${MAX_STATES} states cannot be compared`);
    for (const char of representatives(automata.cutsOf(state))) {
      const target = automata.derive(state, char);
      row.push([char, target]);
      if (!transitions.has(target)) transitions.set(target, []);
    }
  }
  // Moore's refinement: states stay in one block until their rows tell them apart.
  let blocks = new Map<Regex, number>();
  for (let count = 0; ;) {
    const blockByRow = new Map<string, number>();
    const refined = new Map<Regex, number>();
    for (const [state, row] of transitions) {
      const changes = row.filter(([, target], i) => i === 0 || blocks.get(target) !== blocks.get(row[i - 1][1]));
      const text = `${state.isNullable} ${changes.map(([char, target]) => `${char}>${blocks.get(target)}`)}`;
      if (!blockByRow.has(text)) blockByRow.set(text, blockByRow.size);
      refined.set(state, blockByRow.get(text)!);
    }
    if (blockByRow.size === count) return [...blockByRow.keys()].join(';');
    [blocks, count] = [refined, blockByRow.size];
  }
}
