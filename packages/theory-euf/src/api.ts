import { type Term, fold } from '@dpllt/core';
import { reduceByAckermann } from '@dpllt/theory-euf';
import { createSession } from '@dpllt/solver/strategy';
import { bool } from '@dpllt/api/declare';
import { type Bool, type BoolLike, formula, literal } from '@dpllt/api/expr';
import { type Many, and } from '@dpllt/api/operators';
import { Translator } from '@dpllt/api/translator';

export interface PropositionalReduction {
  /** Has only Boolean variables, and is satisfiable exactly if the original formulas are. */
  readonly formula: Bool;
  /** By the name of each new variable: the atom that it stands for, in SMT-LIB. */
  readonly meanings: ReadonlyMap<string, string>;
}

/** Ackermann's reduction of formulas over declared sorts and functions to propositional logic. Its size is cubic. */
export function ackermann(...formulas: Many<BoolLike>): PropositionalReduction {
  const { language, terms } = createSession();
  const translator = new Translator(language, terms);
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
  const express = (term: Term, args: Bool[]): Bool => {
    if (term.value !== undefined) return literal(term.value, term.sort);
    return args.length === 0 ? bool(names.get(term) ?? term.operator.name) : formula(term.operator.name, args);
  };
  return { formula: fold(terms.and(reduction.formulas), express), meanings };
}
