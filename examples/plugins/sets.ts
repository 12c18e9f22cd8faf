// Finite sets of anything, sets included, with certificates. Lemmas reduce every fact about sets to which of the
// known elements they have. Two sets that differ get a witness: a new element that just one of them has.
import { BOOL, EQ, type Element, type Host, type Literal, Operator, type Plugin, type Proof } from 'dpllt/plugin';
import { type Prover, type Solution, type Sort, SortError, SortFamily, type Term } from 'dpllt/plugin';
import { type TermStore, type Theory, type Value, Witness, onDemand, valueKey } from 'dpllt/plugin';

export class SetValue implements Element {
  readonly text: string;
  private readonly keys: ReadonlySet<unknown>;

  constructor(
    sort: Sort,
    readonly members: readonly Value[],
  ) {
    const texts = [...new Set(members.map((member) => sort.parameters[0].format(member)))].sort();
    this.text = `${texts.map((text) => `(set.insert ${text} `).join('')}(as set.empty ${sort})${')'.repeat(texts.length)}`;
    this.keys = new Set(members.map(valueKey));
  }

  has(value: Value): boolean {
    return this.keys.has(valueKey(value));
  }
}

export const SET = new SortFamily('Set', 1, (element) => ({
  defaultValue: (sort) => new SetValue(sort, []),
  isInfinite: element.domain?.isInfinite,
  sample: ({ integer, value }, sort) =>
    new SetValue(
      sort,
      Array.from({ length: integer(0, 2) }, () => value(element)),
    ),
}));

const isElementAndSet = (args: readonly Sort[]): boolean => args.length === 2 && args[1] === SET.of(args[0]);
const areSetsAlike = (args: readonly Sort[]): boolean =>
  args.length === 2 && args[0].family === SET && args[0] === args[1];

export const MEMBER = new Operator('set.member', {
  sortOf: (args) => (isElementAndSet(args) ? BOOL : undefined),
  evaluate: ([element, set]) => (set as SetValue).has(element),
});
export const INSERT = new Operator('set.insert', {
  sortOf: (args) => (isElementAndSet(args) ? args[1] : undefined),
  evaluate: ([element, set], sort) => new SetValue(sort, [element, ...(set as SetValue).members]),
});
export const UNION = new Operator('set.union', {
  sortOf: (args) => (areSetsAlike(args) ? args[0] : undefined),
  evaluate: (sets, sort) =>
    new SetValue(
      sort,
      sets.flatMap((set) => (set as SetValue).members),
    ),
});

const empties = new WeakMap<Sort, Operator>();

export function empty(sort: Sort | undefined, terms: TermStore): Term {
  if (sort?.family !== SET) throw new SortError('set.empty needs its sort, as in (as set.empty (Set Int))');
  const spec = { range: sort, evaluate: () => new SetValue(sort, []), text: `(as set.empty ${sort})` };
  if (!empties.has(sort)) empties.set(sort, new Operator('set.empty', spec));
  return terms.apply(empties.get(sort)!);
}

// The two axioms. The theory adds their instances as lemmas, and the checker's rules accept nothing else.

/** What an atom x ∈ S comes to, by the outermost symbol of S. */
function unfolding(atom: Term, terms: TermStore): Term[] | undefined {
  if (atom.operator !== MEMBER) return undefined;
  const [element, { operator, args, sort }] = atom.args;
  const isIn = (set: Term): Term => terms.apply(MEMBER, [element, set]);
  if (operator === UNION) return [terms.eq(atom, terms.or(args.map(isIn)))];
  if (operator === INSERT) return [terms.eq(atom, terms.or([terms.eq(element, args[0]), isIn(args[1])]))];
  return operator === empties.get(sort) ? [terms.not(atom)] : undefined;
}

const DIFFERENCE = new Witness('set.difference', (sets) =>
  areSetsAlike(sets.map(({ sort }) => sort)) ? sets[0].sort.parameters[0] : undefined,
);

/** The sets that a witness was made for are equal, or just one of them has it. */
function extensionality(witness: Term, terms: TermStore): Term[] | undefined {
  const [left, right] = DIFFERENCE.subjectsOf(witness) ?? [];
  const isIn = (set: Term): Term => terms.apply(MEMBER, [witness, set]);
  return left && [terms.eq(left, right), terms.not(terms.eq(isIn(left), isIn(right)))];
}

const AXIOMS = Object.entries({ unfolding, extensionality });

class Sets implements Theory<undefined> {
  private readonly sets: Term[] = [];
  private readonly equalities: Term[] = [];
  private readonly elements = new Set<Term>();
  /** By set: the atoms about its members. */
  private readonly memberships = new Map<Term, { element: Term; literal: Literal }[]>();

  constructor(private readonly host: Host) {}

  register(term: Term): void {
    if (term.sort.family !== SET) return;
    this.sets.push(term);
    this.memberships.set(term, []);
    for (const element of this.elements) this.ask(element, term);
    if (term.operator === INSERT) this.addElement(term.args[0]);
  }

  claim(atom: Term, literal: Literal): boolean {
    const { terms } = this.host;
    if (atom.operator === MEMBER) {
      const [element, set] = atom.args;
      this.memberships.get(set)!.push({ element, literal });
      this.addLemma(unfolding(atom, terms));
      this.addElement(element);
    } else if (atom.operator === EQ && atom.args[0].sort.family === SET) {
      this.equalities.push(atom);
      for (const element of this.elements) this.carryOver(element, atom);
      this.addLemma(extensionality(DIFFERENCE.create(atom.args, terms), terms));
    } else return false;
    return true;
  }

  /** All that can be amiss: a set has one element and lacks another, though the two have the same value. */
  finalCheck(): undefined {
    const { host } = this;
    for (const [set, memberships] of this.memberships) {
      if (set.value !== undefined) host.giveUp('a set is given as a value, not as a term');
      const inside = new Map(this.membersOf(set).map((member) => [valueKey(host.valueOf(member)), member]));
      for (const { element, literal } of memberships) {
        const twin = !host.truthOf(literal) && inside.get(valueKey(host.valueOf(element)));
        if (twin) this.addImplication([host.terms.eq(twin, element), this.isIn(twin, set)], this.isIn(element, set));
      }
    }
  }

  /** The members may be sets themselves, whose values are in this same solution: so each is computed on demand. */
  solution(): Solution {
    const valueOf = (member: Term): Value => this.host.valueOf(member);
    return onDemand(this.sets, (set) => new SetValue(set.sort, this.membersOf(set).map(valueOf)));
  }

  assert(): undefined {}
  check(): undefined {}
  checkpoint(): undefined {}
  backtrack(): void {}

  private membersOf(set: Term): Term[] {
    return this.memberships.get(set)!.flatMap(({ element, literal }) => (this.host.truthOf(literal) ? [element] : []));
  }

  private addElement(element: Term): void {
    if (this.elements.has(element)) return;
    this.elements.add(element);
    for (const set of this.sets) this.ask(element, set);
    for (const equality of this.equalities) this.carryOver(element, equality);
  }

  /** Has the search decide whether the set has the element. */
  private ask(element: Term, set: Term): void {
    if (set.sort.parameters[0] === element.sort) this.host.literalOf(this.isIn(element, set));
  }

  private carryOver(element: Term, equality: Term): void {
    if (equality.args[0].sort.parameters[0] !== element.sort) return;
    const [inLeft, inRight] = equality.args.map((set) => this.isIn(element, set));
    this.addImplication([equality, inLeft], inRight);
    this.addImplication([equality, inRight], inLeft);
  }

  private isIn(element: Term, set: Term): Term {
    return this.host.terms.apply(MEMBER, [element, set]);
  }

  private addImplication(premises: readonly Term[], conclusion: Term): void {
    this.addLemma([...premises.map((premise) => this.host.terms.not(premise)), conclusion]);
  }

  private addLemma(clause: readonly Term[] | undefined): void {
    if (clause) this.host.addLemma(clause.map((formula) => this.host.literalOf(formula)));
  }
}

/** Finds the term that a lemma is an axiom about. The other lemmas are congruences, and are left to that theory. */
function prover(proof: Proof): Prover {
  return function* (clause) {
    for (let depth = 0, layer = clause; depth < 3; depth++) {
      layer = layer.flatMap(({ args }) => args);
      for (const [rule, axiom] of AXIOMS) {
        const subject = layer.find((term) => axiom(term, proof.terms)?.every((formula) => clause.includes(formula)));
        if (subject) return proof.step(rule, clause, [subject]);
      }
    }
    return yield* proof.ask('euf', clause);
  };
}

const sets: Plugin = {
  name: 'sets',
  sorts: [SET],
  operators: [MEMBER, INSERT, UNION],
  notation: { 'set.empty': (args, { sort, terms }) => terms.apply(empty(sort, terms).operator, args) },
  create: (host) => new Sets(host),
  prover,
  proofSymbols: [DIFFERENCE],
  rules: Object.fromEntries(
    AXIOMS.map(([name, axiom]) => [
      name,
      (clause, evidence) => axiom(evidence.term(), clause.terms)?.every((formula) => clause.has(formula)) === true,
    ]),
  ),
};

export default sets;
