import {
  BOOL,
  DISTINCT,
  EQ,
  ITE,
  type Model,
  NOT,
  type Operator,
  type Rational,
  type Sort,
  type Term,
  type TermStore,
  argumentsKey,
  isConnective,
  walk,
} from '@dpllt/core';
import {
  type Condition,
  DIV,
  Implicant,
  LE,
  MOD,
  TO_INT,
  isLeaf,
  isNonlinear,
  isNumeric,
  numberOf,
} from '@dpllt/theory-arith';

/**
 * A convex set of solutions around a model: any numbers that meet its linear conditions, and are whole where they must
 * be, extend to a model of the same quantifier-free formulas.
 *
 * Applications of functions count as unknowns. They stay consistent because their arguments keep their order, and equal
 * arguments keep equal results. So do parametric symbols, such as a read of an array, since all the numbers that go in
 * and out of them keep their order. The arguments of any other symbol are pinned to their values.
 */
export class Region {
  /** A problem has only finitely many regions in which nothing is pinned. */
  hasPins = false;

  private readonly implicant: Implicant;
  private readonly entered = new Set<Term>();
  /** The numbers that keep their order, by what they are arguments of, and then by position or sort. */
  private readonly orders = new Map<unknown, Map<number | Sort, Set<Term>>>();
  private readonly applications = new Map<Operator, Map<unknown, Term>>();

  /** `isFree` tells the functions that no theory constrains. */
  constructor(
    formulas: readonly Term[],
    private readonly model: Model,
    private readonly terms: TermStore,
    private readonly isFree: (operator: Operator) => boolean,
  ) {
    const implicant = (this.implicant = new Implicant(model, isArithmetic, terms));
    for (const formula of formulas) implicant.justify(formula);
    const { literals, conditions } = implicant;
    for (let literalsDone = 0, conditionsDone = 0; ;) {
      if (literalsDone < literals.length) this.enter(atomOf(literals[literalsDone++]));
      else if (conditionsDone === conditions.length) break;
      else for (const leaf of conditions[conditionsDone++].sum.coefficients.keys()) this.enter(leaf);
    }
    for (const orders of this.orders.values()) for (const numbers of orders.values()) this.keepOrder(numbers);
  }

  get conditions(): readonly Condition[] {
    return this.implicant.conditions;
  }

  /** Keeps the meaning of a term that arithmetic cannot see into, and of those below it. */
  private enter(root: Term): void {
    if (isArithmetic(root)) return;
    const visit = (term: Term): void => {
      this.entered.add(term);
      for (const arg of term.args) if (arg.sort === BOOL) this.implicant.justify(arg);
      if (term.args.length > 0 && !isArithmetic(term)) this.keepApplication(term);
    };
    walk(
      root,
      (term) => this.entered.has(term),
      visit,
      ({ args }) => args.filter(({ sort }) => sort !== BOOL),
    );
  }

  private keepApplication(term: Term): void {
    const { operator, args, sort } = term;
    const { implicant, model, terms } = this;
    // Equality and ite of other sorts mind nothing but their operands.
    if (operator === EQ || operator === DISTINCT || operator === ITE) return;
    if (operator.spec.isParametric) {
      for (const number of [term, ...args]) this.order('parametric', number.sort, number);
    } else if (this.isFree(operator) && !isNonlinear(term)) {
      args.forEach((arg, position) => this.order(operator, position, arg));
      if (!isNumeric(sort)) return;
      const table = ensured(this.applications, operator, () => new Map<unknown, Term>());
      const key = argumentsKey(args.map((arg) => model.evaluate(arg)));
      implicant.justify(
        terms.eq(
          term,
          ensured(table, key, () => term),
        ),
      );
    } else {
      for (const number of [term, ...args].filter(({ sort, value }) => isNumeric(sort) && value === undefined)) {
        implicant.justify(terms.eq(number, terms.value(model.evaluate(number), number.sort)));
      }
      this.hasPins = true;
    }
  }

  private order(owner: unknown, place: number | Sort, term: Term): void {
    if (!isNumeric(term.sort)) return;
    const orders = ensured(this.orders, owner, () => new Map<number | Sort, Set<Term>>());
    ensured(orders, place, () => new Set<Term>()).add(term);
  }

  /** To justify a false equality is to keep its sides in their order. */
  private keepOrder(numbers: ReadonlySet<Term>): void {
    const valueOf = (term: Term): Rational => this.model.evaluate(term) as Rational;
    const ascending = [...numbers].sort((a, b) => valueOf(a).compare(valueOf(b)));
    for (let i = 1; i < ascending.length; i++) this.implicant.justify(this.terms.eq(ascending[i - 1], ascending[i]));
  }
}

/** Whether a term is Boolean structure or linear arithmetic at its top. An unknown is neither. */
function isArithmetic(term: Term): boolean {
  const { operator, args, sort } = term;
  if (operator === EQ || operator === DISTINCT) return args[0].sort === BOOL || isNumeric(args[0].sort);
  if (sort === BOOL) return operator === LE || isConnective(term);
  if (operator === DIV || operator === MOD) return numberOf(args[1])?.isZero() === false;
  return isNumeric(sort) && (operator === ITE || operator === TO_INT || !isLeaf(term));
}

function ensured<Key, V>(map: Map<Key, V>, key: Key, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

function atomOf(literal: Term): Term {
  return literal.operator === NOT ? literal.args[0] : literal;
}
