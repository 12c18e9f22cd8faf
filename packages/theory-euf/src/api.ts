import { type Term, fold } from '@dpllt/core';
import { Bool, type BoolLike, type Many, type Target, Translator, and, apply, bool, reflectorFor } from '@dpllt/api';
import { reduceByAckermann } from './simplify/ackermann.js';

export interface PropositionalReduction {
  /** Has only Boolean variables, and is satisfiable exactly if the original formulas are. */
  readonly formula: Bool;
  /** By the name of each new variable: the atom that it stands for, in SMT-LIB. */
  readonly meanings: ReadonlyMap<string, string>;
}

/** Ackermann's reduction, with terms that `target` makes. */
export function ackermannIn(target: Target, formulas: Many<BoolLike>): PropositionalReduction {
  const { terms } = target;
  const translator = new Translator(target);
  const reduction = reduceByAckermann([translator.translate(and(...formulas))], terms);
  const names = new Map<Term, string>();
  const meanings = new Map<string, string>();
  let number = 0;
  for (const [variable, atom] of reduction.meanings) {
    do number++;
    while (translator.names.symbols.has(`p${number}`));
    names.set(variable, `p${number}`);
    meanings.set(`p${number}`, String(atom));
  }
  const reflect = reflectorFor(translator, target.language);
  const express = (term: Term, args: Bool[]): Bool => {
    if (args.length > 0) return apply(term.operator.name, args, Bool);
    return names.has(term) ? bool(names.get(term)!) : (reflect(term) as Bool);
  };
  return { formula: fold(terms.and(reduction.formulas), express), meanings };
}
