import type { Budget, Plugin, Task, Term } from '@dpllt/core';
import { ArithmeticProver } from './arithmetic.js';
import { ArrayProver } from './arrays.js';
import { congruenceChain } from './equality.js';
import type { Step, Writer } from './writer.js';

/** Writes a lemma, or a part of it that holds by itself: by its plugin's rule, by a built-in one, or else on trust. */
export function justifier(
  writer: Writer,
  plugins: readonly Plugin[],
  budget: Budget,
): (clause: readonly Term[], theory: string) => Task<Step> {
  const arithmetic = new ArithmeticProver(writer, budget);
  const arrays = new ArrayProver(writer, budget);
  return function* (clause, theory) {
    const plugin = plugins.findLast(({ name }) => name === theory);
    const evidence = plugin?.checkLemma && (plugin.justify ? plugin.justify(clause, writer.terms) : []);
    if (evidence) return writer.step('plugin', clause, [theory, ...evidence]);
    const byEquality = (): Step | undefined => {
      const chain = congruenceChain(clause, writer.terms);
      if (plugins.length > 0 && writer.hidesValue(clause.concat(chain ?? []))) return undefined;
      return chain ? writer.step('congruence', clause, chain) : arrays.prove(clause);
    };
    const byArithmetic = arithmetic.prove(clause);
    const step =
      theory === 'arithmetic' ? ((yield* byArithmetic) ?? byEquality()) : (byEquality() ?? (yield* byArithmetic));
    return step ?? writer.step('trust', clause, [theory]);
  };
}
