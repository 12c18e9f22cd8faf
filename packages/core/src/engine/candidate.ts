import { Model } from '../model/model.js';
import { ITE } from '../terms/operator.js';
import { BOOL } from '../terms/sort.js';
import { type Term, isUnknown } from '../terms/term.js';
import { walk } from '../terms/traverse.js';
import type { Value } from '../terms/value.js';
import { PluginError } from '../theory/plugin.js';
import type { Solution } from '../theory/theory.js';
import type { Roster } from './roster.js';
import type { Seat } from './seat.js';

/** Whether models choose the symbol's value, at least for some arguments. */
export function isTabled({ operator }: Term): boolean {
  return operator.isUninterpreted || operator.spec.isPartial === true;
}

/** The values of terms under a full assignment. Each comes from the theory that owns its sort, when first asked for. */
export class Candidate {
  private readonly solutions = new Map<Seat, Solution | 'pending'>();
  private readonly values = new Map<Term, Value>();

  constructor(
    private readonly roster: Roster<Seat>,
    /** The value in the search of a formula that has a literal. */
    private readonly truthOf: (formula: Term) => boolean | undefined,
    private readonly hasLiteral: (formula: Term) => boolean,
  ) {}

  hasRead(seat: Seat): boolean {
    return this.solutions.has(seat);
  }

  valueOf(root: Term): Value {
    const known = this.lookUp(root);
    if (known !== undefined) return known;
    walk(
      root,
      (term) => this.lookUp(term) !== undefined,
      (term) => {
        const args = this.isComputed(term) ? term.args.map((arg) => this.lookUp(arg)!) : undefined;
        this.values.set(term, (args && term.operator.spec.evaluate!(args, term.sort)) ?? term.sort.defaultValue());
      },
      (term) => (this.isComputed(term) ? term.args : []),
    );
    return this.values.get(root)!;
  }

  /** The model in which the given terms have their values, with whatever the theories add. */
  toModel(terms: readonly Term[]): Model {
    const model = new Model();
    this.revise(
      model,
      terms.filter(isUnknown),
      terms.filter((term) => term.args.length > 0 && isTabled(term)),
      true,
    );
    return model;
  }

  /**
   * Writes into a model the values of the constants, of those that the theories say have changed, and all tables.
   * Returns the constants that had another value.
   */
  revise(model: Model, constants: readonly Term[], applications: readonly Term[], isNew = false): Term[] {
    const changed: Term[] = [];
    const enter = (term: Term, value: Value): void => {
      const { operator, args } = term;
      if (args.length > 0)
        model.set(
          operator,
          args.map((arg) => this.valueOf(arg)),
          value,
        );
      else if (model.update(operator, value)) changed.push(term);
    };
    model.clearTables();
    for (const term of constants) enter(term, this.valueOf(term));
    for (const term of applications) enter(term, this.valueOf(term));
    const entered = new Set(applications);
    for (const seat of this.roster.order) {
      const solution = this.solutionOf(seat);
      // A theory speaks for the constants of its own sorts only, and for any that nobody owns.
      const isOwn = (term: Term): boolean =>
        term.args.length > 0 ? isTabled(term) && !entered.has(term) : isUnknown(term) && this.isOwn(term, seat);
      if (solution.takeChanged && !isNew) {
        for (const term of solution.takeChanged()) if (isOwn(term)) enter(term, solution.get(term)!);
      } else {
        for (const [term, value] of solution) if (isOwn(term)) enter(term, value);
      }
    }
    return changed;
  }

  private isOwn(constant: Term, seat: Seat): boolean {
    if (constant.sort === BOOL) return this.truthOf(constant) === undefined;
    return (this.roster.ownerOf(constant.sort) ?? seat) === seat;
  }

  private lookUp(term: Term): Value | undefined {
    if (term.value !== undefined) return term.value;
    if (term.sort === BOOL) return this.truthOf(term) ?? this.values.get(term);
    const known = this.values.get(term);
    const owner = known === undefined ? this.roster.ownerOf(term.sort) : undefined;
    const given = owner && this.solutionOf(owner).get(term);
    if (given !== undefined) this.values.set(term, given);
    return known ?? given;
  }

  /**
   * Whether a term that its owner gave no value follows from its arguments, as x + 1 does. A term that crosses
   * theories, such as a `select`, does not: the other theory's solution may depend on its value.
   */
  private isComputed(term: Term): boolean {
    const { operator, args, sort } = term;
    if (operator.isUninterpreted || (sort === BOOL && this.isDormant(term))) return false;
    const owner = this.roster.ownerOf(sort);
    return sort === BOOL || operator === ITE || args.every((arg) => this.roster.ownerOf(arg.sort) === owner);
  }

  /** A popped atom has no truth value. One that reads from a container is not computed: the container is built from it. */
  private isDormant(atom: Term): boolean {
    const { isParametric, isPartial } = atom.operator.spec;
    return (isParametric === true || isPartial === true) && this.hasLiteral(atom);
  }

  private solutionOf(seat: Seat): Solution {
    const known = this.solutions.get(seat);
    if (known === 'pending')
      throw new PluginError(
        seat.name,
        'solution() asked valueOf for a term of its own sort: return onDemand(...) to do that',
      );
    if (known) return known;
    this.solutions.set(seat, 'pending');
    const solution = seat.solution();
    this.solutions.set(seat, solution);
    return solution;
  }
}
