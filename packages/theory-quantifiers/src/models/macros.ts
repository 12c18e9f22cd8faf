import { type Operator, type Term, type TermStore, subterms } from '@dpllt/core';
import { guardCalls } from '../language/recursion.js';
import type { Axiom } from '../matching/axiom.js';
import type { Definition } from '../rules/definitions.js';
import { terminates } from './termination.js';

/** Which functions call which. */
export class CallGraph {
  private readonly callees = new Map<Operator, Set<Operator>>();

  add(caller: Operator, roots: readonly Term[]): void {
    this.callees.set(caller, new Set([...(this.callees.get(caller) ?? []), ...functionsIn(roots)]));
  }

  /** The functions in the terms, and all that those call. */
  reachedFrom(roots: readonly Term[]): Set<Operator> {
    const reached = new Set(functionsIn(roots));
    for (const operator of reached) for (const callee of this.callees.get(operator) ?? []) reached.add(callee);
    return reached;
  }
}

export function functionsIn(roots: readonly Term[]): Operator[] {
  return [...subterms(roots)].flatMap(({ operator, args }) =>
    operator.isUninterpreted && args.length > 0 ? [operator] : [],
  );
}

/**
 * Chooses the axioms that can be taken as definitions: macros, and recursions that end. A model in which each function
 * is its body satisfies them without a check.
 */
export class Macros {
  /** By the symbols and bodies of a group. */
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly terms: TermStore,
    private readonly isImpossible: (formula: Term) => boolean,
  ) {}

  among(axioms: readonly Axiom[]): Map<Axiom, Definition> {
    const chosen = new Map<Operator, [Axiom, Definition]>();
    const calls = new CallGraph();
    for (const axiom of axioms.toSorted((a, b) => Number(!a.recursion) - Number(!b.recursion))) {
      const definition =
        axiom.recursion ?? axiom.definitions.find(({ operator, isExact }) => isExact && !chosen.has(operator));
      if (!definition || chosen.has(definition.operator)) continue;
      chosen.set(definition.operator, [axiom, definition]);
      calls.add(definition.operator, [definition.body]);
    }
    const reached = new Map([...chosen].map(([operator, [, { body }]]) => [operator, calls.reachedFrom([body])]));
    const macros = new Map<Axiom, Definition>();
    for (const [operator, [axiom, definition]] of chosen) {
      const group = [...reached.get(operator)!]
        .filter((other) => reached.get(other)?.has(operator))
        .sort((a, b) => a.hash - b.hash);
      const guard = (member: Definition): Definition => ({
        ...member,
        body: guardCalls(member.body, (term) => group.includes(term.operator), this.terms).guarded,
      });
      if (group.length === 0) macros.set(axiom, definition);
      else if (this.ends(group.map((member) => guard(chosen.get(member)![1])))) macros.set(axiom, guard(definition));
    }
    return macros;
  }

  private ends(group: readonly Definition[]): boolean {
    const key = group
      .map(({ operator, parameters, body }) => [operator.hash, body.id, ...parameters.map(({ id }) => id)])
      .join(';');
    if (!this.verdicts.has(key)) this.verdicts.set(key, terminates(group, this.isImpossible, this.terms));
    return this.verdicts.get(key)!;
  }
}
