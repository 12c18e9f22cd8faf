import type { Assumption, Literal } from '@dpllt/sat';
import { type Budget, type Task, resuming } from '../budget.js';
import type { Engine } from '../engine/engine.js';
import type { Preprocessor } from '../simplify/preprocessor.js';
import { BOOL } from '../terms/sort.js';
import type { TermStore } from '../terms/store.js';
import type { Term } from '../terms/term.js';

export interface Assertion<Label> {
  readonly formula: Term;
  readonly label: Label | undefined;
  /** How many scopes were open when it was made. */
  readonly depth: number;
}

/** Assertions of one scope that were simplified together. */
interface Layer<Label> {
  readonly depth: number;
  /** The position of its first assertion, and the number of definitions before it. */
  readonly start: number;
  readonly definitionCount: number;
  readonly conjuncts: readonly Term[];
  readonly labelled: readonly { readonly label: Label; readonly formula: Term }[];
  /** Once it is encoded: its guards, and the number of levels of guards before it. */
  guards: readonly Literal[];
  firstLevel: number;
}

/** More guards than this share one decision level. */
const MAX_SINGLE_GUARDS = 8;

/**
 * A session's assertions in simplified form. The clauses of a scope, and those of a named assertion, carry a *guard*:
 * a literal that every check assumes until the scope is popped.
 */
export class Layers<Label> {
  /** How many assertions the layers cover. */
  covered = 0;
  /** The guards, as the search assumes them. */
  readonly levels: Assumption[] = [];
  /** The guards of named assertions, with their labels. */
  readonly labels = new Map<Literal, Label>();

  private readonly stack: Layer<Label>[] = [];
  private encoded = 0;

  constructor(
    private readonly terms: TermStore,
    private readonly preprocessor: Preprocessor | undefined,
  ) {}

  get depth(): number {
    return this.stack.at(-1)?.depth ?? 0;
  }

  formulas(): Term[] {
    return this.stack.flatMap((layer) => layer.conjuncts.concat(layer.labelled.map(({ formula }) => formula)));
  }

  /** Drops the last layer, and returns its guards. */
  pop(): readonly Literal[] {
    const { start, definitionCount, guards, firstLevel } = this.stack.pop()!;
    this.preprocessor?.dropDefinitions(definitionCount);
    this.covered = start;
    this.encoded = this.stack.length;
    this.levels.length = firstLevel;
    for (const guard of guards) this.labels.delete(guard);
    return guards;
  }

  /** Makes layers of the assertions that have none. If they are `isWhole`, no more will follow. */
  *extend(assertions: readonly Assertion<Label>[], isWhole: boolean, budget: Budget): Task<void> {
    const { preprocessor } = this;
    while (this.covered < assertions.length) {
      const start = this.covered;
      const { depth } = assertions[start];
      const plain: Term[] = [];
      const named: Assertion<Label>[] = [];
      for (; this.covered < assertions.length && assertions[this.covered].depth === depth; this.covered++) {
        const assertion = assertions[this.covered];
        if (assertion.label === undefined) plain.push(assertion.formula);
        else named.push(assertion);
      }
      const definitionCount = preprocessor?.definitions.size ?? 0;
      const conjuncts = preprocessor ? yield* preprocessor.simplifyAssertions(plain, isWhole, budget) : plain;
      const formulas = yield* this.simplifyEach(
        named.map(({ formula }) => formula),
        budget,
      );
      const labelled = formulas.map((formula, i) => ({ label: named[i].label!, formula }));
      this.stack.push({ depth, start, definitionCount, conjuncts, labelled, guards: [], firstLevel: 0 });
    }
  }

  *simplifyEach(formulas: readonly Term[], budget: Budget): Task<readonly Term[]> {
    return this.preprocessor && formulas.length > 0
      ? yield* this.preprocessor.simplifyEach(formulas, budget)
      : formulas;
  }

  /** Hands the new layers to the search. */
  *encode(engine: Engine): Task<void> {
    const { encoder, budget } = engine;
    for (; this.encoded < this.stack.length; this.encoded++) {
      const layer = this.stack[this.encoded];
      const { depth, conjuncts, labelled } = layer;
      encoder.liveness.depth = depth;
      const newGuard = (name: string): Literal => encoder.literalOf(this.terms.fresh(name, BOOL));
      const scope = depth === 0 ? undefined : newGuard('scope');
      const guards = scope === undefined ? [] : [scope];
      let done = 0;
      yield* resuming(budget, () => {
        while (done < conjuncts.length) {
          encoder.assert(conjuncts[done++], scope);
          budget.poll(2);
        }
        while (done < conjuncts.length + labelled.length) {
          const { label, formula } = labelled[done++ - conjuncts.length];
          const guard = newGuard(guardName(label));
          guards.push(guard);
          this.labels.set(guard, label);
          encoder.assert(formula, guard);
          budget.poll(2);
        }
        engine.flush();
      });
      layer.guards = guards;
      layer.firstLevel = this.levels.length;
      if (guards.length > MAX_SINGLE_GUARDS) this.levels.push(guards);
      else this.levels.push(...guards);
    }
    encoder.liveness.depth = this.depth;
  }
}

/** A trace is easier to read if a guard is called after its assertion. */
function guardName(label: unknown): string {
  const name = typeof label === 'string' ? label : (label as { name?: string } | null)?.name;
  return `named.${name ?? ''}`;
}
