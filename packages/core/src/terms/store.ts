import { AND, DISTINCT, EQ, EXISTS, ITE, NOT, OR, Operator, VALUE } from './operator.js';
import { BOOL, type Sort, SortError } from './sort.js';
import { Term } from './term.js';
import { fold, subterms, walk } from './traverse.js';
import { type Value, isValue, valueKey } from './value.js';

const NO_ARGUMENTS: readonly Term[] = [];
const FIRST_CAPACITY = 16;

function hashOf(operator: Operator, args: readonly Term[]): number {
  let hash = Math.imul(operator.hash + 1, 0x85ebca6b);
  for (let i = 0; i < args.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ args[i].id, 0x9e3779b1);
  return hash ^ (hash >>> 16);
}

function sameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * Makes terms, each only once. It checks sorts and folds an operator applied to values; all other simplification is
 * the rewriter's. Every solver has its own store, and a term from elsewhere is copied in when it is used.
 */
export class TermStore {
  private byId: Term[] = [];
  /** An open-addressed table of the applications, at most half full. Slot i is [hash, id + 1] at 2i; id + 1 = 0 is free. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private values = new Map<Sort, Map<unknown, Term>>();
  private adopted = new WeakMap<Term, Term>();

  /** @internal For debugging: sees what each application to values is evaluated to. */
  onEvaluated: ((operator: Operator, args: readonly Term[], result: unknown, sort: Sort) => void) | undefined =
    undefined;

  readonly true: Term = this.value(true, BOOL);
  readonly false: Term = this.value(false, BOOL);

  /** One more than the largest id. */
  get size(): number {
    return this.byId.length;
  }

  /** The term that stands for a value. */
  value(value: Value, sort: Sort): Term {
    const known = this.values.get(sort)?.get(valueKey(value));
    if (known) return known;
    if (!isValue(value)) {
      const kinds = 'a boolean, a Rational, or an object with a text';
      throw new SortError(`the ${typeof value} ${value} is no value of sort ${sort}: a value is ${kinds}`);
    }
    return this.add(new Term(this.size, VALUE, NO_ARGUMENTS, sort, value), 0);
  }

  /** The term `(operator ...args)`, which takes the array over. Throws a `SortError` if the arguments do not fit. */
  apply(operator: Operator, args: readonly Term[] = NO_ARGUMENTS): Term {
    let isGround = true;
    for (let i = 0; i < args.length; i++) {
      if (!this.owns(args[i])) return this.apply(operator, this.adoptAll(args));
      isGround &&= args[i].value !== undefined;
    }
    const hash = hashOf(operator, args);
    const known = this.lookUp(operator, args, hash);
    if (known) return known;
    const sort = operator.resultSort(args.map((arg) => arg.sort));
    if (isGround && !operator.isUninterpreted && !sort.domain?.keepsApplications) {
      const values = args.map((arg) => arg.value!);
      const value = operator.spec.evaluate!(values, sort);
      if (value !== undefined) this.onEvaluated?.(operator, args, value, sort);
      // An array's theory reasons about how it was built, so a sort with parameters keeps its applications.
      if (value !== undefined && sort.parameters.length === 0) return this.value(value, sort);
    }
    return this.add(new Term(this.size, operator, args, sort, undefined), hash);
  }

  /** A constant that differs from all others, whatever its name. */
  fresh(name: string, sort: Sort): Term {
    return this.apply(new Operator(`${name}!${this.size}`, { range: sort, isFresh: true }));
  }

  not(formula: Term): Term {
    return formula.operator === NOT ? this.adopt(formula.args[0]) : this.apply(NOT, [formula]);
  }

  and(formulas: readonly Term[]): Term {
    return formulas.length === 1 && formulas[0].sort === BOOL ? this.adopt(formulas[0]) : this.apply(AND, formulas);
  }

  or(formulas: readonly Term[]): Term {
    return formulas.length === 1 && formulas[0].sort === BOOL ? this.adopt(formulas[0]) : this.apply(OR, formulas);
  }

  implies(premise: Term, conclusion: Term): Term {
    return this.or([this.not(premise), conclusion]);
  }

  /** The same term for a = b and b = a. */
  eq(a: Term, b: Term): Term {
    const left = this.adopt(a);
    const right = this.adopt(b);
    if (left === right) return this.true;
    return this.apply(EQ, left.id < right.id || left.sort !== right.sort ? [left, right] : [right, left]);
  }

  distinct(terms: readonly Term[]): Term {
    if (terms.length < 2) return this.true;
    return terms.length === 2 ? this.not(this.eq(terms[0], terms[1])) : this.apply(DISTINCT, terms);
  }

  ite(condition: Term, then: Term, otherwise: Term): Term {
    return this.apply(ITE, [condition, then, otherwise]);
  }

  exists(variables: readonly Term[], body: Term): Term {
    return variables.length === 0 ? body : this.apply(EXISTS, variables.concat(body));
  }

  forall(variables: readonly Term[], body: Term): Term {
    return this.not(this.exists(variables, this.not(body)));
  }

  /** `term` with other arguments. */
  rebuild(term: Term, args: readonly Term[]): Term {
    if (this.owns(term) && sameTerms(term.args, args)) return term;
    if (term.value !== undefined) return this.value(term.value, term.sort);
    if (term.operator === NOT) return this.not(args[0]);
    return term.operator === EQ ? this.eq(args[0], args[1]) : this.apply(term.operator, args);
  }

  /** `term` with each key of `replacements` replaced by its value. The keys must be terms of this store. */
  substitute(term: Term, replacements: ReadonlyMap<Term, Term>): Term {
    return fold(this.adopt(term), (inner, args) => this.rebuild(inner, args), new Map(replacements));
  }

  /** This store's copy of a term; a term of its own comes back as it is. */
  adopt(term: Term): Term {
    if (this.owns(term)) return term;
    const copyOf = (inner: Term): Term => (this.owns(inner) ? inner : this.adopted.get(inner)!);
    walk(
      term,
      (inner) => copyOf(inner) !== undefined,
      (inner) => this.adopted.set(inner, this.rebuild(inner, inner.args.map(copyOf))),
    );
    return copyOf(term);
  }

  /** @internal Forgets all that `roots` do not need, and renumbers the rest in order. No theory may be alive. */
  retain(roots: readonly Term[]): void {
    const needed = subterms([this.true, this.false, ...roots]);
    const kept = this.byId.filter((term) => needed.has(term));
    this.byId = [];
    this.slots = new Int32Array(2 * FIRST_CAPACITY);
    this.values = new Map();
    this.adopted = new WeakMap();
    for (const term of kept) {
      (term as { id: number }).id = this.size;
      term.parentCount = 0;
      this.add(term, hashOf(term.operator, term.args));
    }
  }

  private owns(term: Term): boolean {
    return this.byId[term.id] === term;
  }

  private adoptAll(terms: readonly Term[]): Term[] {
    return terms.map((term) => this.adopt(term));
  }

  private lookUp(operator: Operator, args: readonly Term[], hash: number): Term | undefined {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let at = (hash << 1) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] !== hash) continue;
      const term = this.byId[slots[at + 1] - 1];
      if (term.operator === operator && sameTerms(term.args, args)) return term;
    }
    return undefined;
  }

  private add(term: Term, hash: number): Term {
    this.byId.push(term);
    if (4 * this.size > this.slots.length) this.growSlots();
    if (term.value === undefined) {
      this.fillSlot(hash, term.id + 1);
      for (const arg of term.args) arg.parentCount++;
    } else {
      if (!this.values.has(term.sort)) this.values.set(term.sort, new Map());
      this.values.get(term.sort)!.set(valueKey(term.value), term);
    }
    return term;
  }

  private growSlots(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.fillSlot(old[at], old[at + 1]);
  }

  private fillSlot(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = entry;
  }
}
