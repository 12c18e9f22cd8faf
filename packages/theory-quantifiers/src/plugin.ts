import type { Plugin } from '@dpllt/core';
import type { SessionFactory } from './elimination/context.js';
import { quantifierSignature } from './language/signature.js';
import type { Methods } from './methods.js';
import { rewriteLambdas, skolemiseAssertions } from './simplify.js';
import { QuantifierTheory } from './solver/theory.js';

/** Quantifiers over every sort, recursive functions and lambdas. `createSession` serves elimination outside a check. */
export function quantifierPlugin(createSession: SessionFactory, methods: () => Methods): Plugin {
  return {
    ...quantifierSignature,
    isLast: true,
    isTransparent: true,
    create: (host) => new QuantifierTheory(host, methods),
    rewrite: rewriteLambdas,
    preprocess: skolemiseAssertions,
    eliminateQuantifiers: (formula, terms, limits) => methods().eliminate(formula, terms, createSession, limits),
  };
}
