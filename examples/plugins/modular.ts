// Integers modulo n: an indexed sort with literals, overloaded operators, typed expressions and a rule for certificates.
// Lemmas make the search pick a value for each unknown; the theory then evaluates the equalities.
import { Expr, type Operand, type SortOf, fromSort } from 'dpllt';
import { type Core, EQ, type Host, INT, IndexedSortFamily, type Literal, NOT, Operator } from 'dpllt/plugin';
import { type Overload, type Plugin, Rational, type Sort, SortError, type Term, type TermStore } from 'dpllt/plugin';
import { type Theory, Tightness, Trail, type Value, apply, defineSort, expectArity, fit } from 'dpllt/plugin';
import { infix, isNegated, negate, prefix, sameValue, subterms } from 'dpllt/plugin';

// The language: the sort (_ Mod 7), its values (_ m3 7), and + - * on them.

const MAX_MODULUS = 256;

const whole = (value: Value): bigint => (value as Rational).numerator;

function residue(number: bigint, sort: Sort): Rational {
  const modulus = BigInt(sort.indices[0]);
  return Rational.from(((number % modulus) + modulus) % modulus);
}

export const MOD = new IndexedSortFamily('Mod', 1, (modulus) => {
  if (modulus < 1 || modulus > MAX_MODULUS) throw new SortError(`a modulus is from 1 to ${MAX_MODULUS}`);
  return {
    members: Array.from({ length: modulus }, (_, number) => Rational.from(number)),
    defaultValue: () => Rational.ZERO,
    format: (value) => `(_ m${whole(value)} ${modulus})`,
  };
});

/** Where `sortOf` declines, the name means what it does in arithmetic. */
function operation(name: string, arity: number, compute: (...args: bigint[]) => bigint): Operator {
  return new Operator(name, {
    sortOf: ([first, ...rest]) =>
      first?.family === MOD && rest.length === arity - 1 && rest.every((sort) => sort === first) ? first : undefined,
    evaluate: (args, sort) => residue(compute(...args.map(whole)), sort),
  });
}

export const PLUS = operation('+', 2, (a, b) => a + b);
export const TIMES = operation('*', 2, (a, b) => a * b);
export const MINUS = operation('-', 1, (a) => -a);
const OPERATORS = [PLUS, TIMES, MINUS];

/** An operator with `sortOf` gets its arguments as they are. This takes any number, and converts the 1 of (+ x 1). */
function leftAssociative(operator: Operator): Overload {
  return (args, { terms, coerce }) => {
    const sort = args.find((arg) => arg.sort.family === MOD)?.sort;
    if (!sort) return undefined;
    expectArity(operator.name, args, 2, Infinity);
    return args.map((arg) => coerce(arg, sort)).reduce((left, right) => terms.apply(operator, [left, right]));
  };
}

// What the theory and the checker's rule have in common.

const operandsOf = (term: Term): readonly Term[] => (OPERATORS.includes(term.operator) ? term.args : []);
const isEquality = ({ operator, args }: Term): boolean => operator === EQ && args[0].sort.family === MOD;

/** Whatever is not built by this theory's operators counts: (f x) and (select a i) too. */
const isUnknown = (term: Term): boolean => term.value === undefined && !OPERATORS.includes(term.operator);

/** The values of the terms and of their parts; undefined if an unknown among those has none. */
function evaluate(roots: readonly Term[], given: (unknown: Term) => Value | undefined): Map<Term, Value> | undefined {
  const values = new Map<Term, Value>();
  for (const term of subterms(roots, operandsOf)) {
    const args = operandsOf(term).map((arg) => values.get(arg)!);
    const value = isUnknown(term) ? given(term) : (term.value ?? term.operator.spec.evaluate!(args, term.sort));
    if (value === undefined) return undefined;
    values.set(term, value);
  }
  return values;
}

function truthOf({ args }: Term, given: (unknown: Term) => Value | undefined): boolean | undefined {
  const values = evaluate(args, given);
  return values && sameValue(values.get(args[0])!, values.get(args[1])!);
}

/** A pin is an atom that equates an unknown with a value. */
function asPin(atom: Term): [unknown: Term, value: Value] | undefined {
  if (!isEquality(atom)) return undefined;
  const [term, { value }] = atom.args[0].value === undefined ? atom.args : [atom.args[1], atom.args[0]];
  return value !== undefined && isUnknown(term) ? [term, value] : undefined;
}

function allPinsOf(term: Term, terms: TermStore): Term[] {
  return term.sort.domain!.members!.map((value) => terms.eq(term, terms.value(value, term.sort)));
}

class ModularTheory implements Theory<number> {
  private readonly registered: Term[] = [];
  private readonly atoms = new Map<Literal, Term>();
  private readonly trail = new Trail();
  private readonly asserted = this.trail.list<Literal>();
  /** For each unknown, the first pin that was asserted. */
  private readonly pins = this.trail.map<Term, { value: Value; literal: Literal }>();
  private readonly pinned = (unknown: Term): Value | undefined => this.pins.get(unknown)?.value;

  constructor(private readonly host: Host) {}

  register(term: Term): void {
    if (term.sort.family !== MOD) return;
    const { host } = this;
    this.registered.push(term);
    if (isUnknown(term)) host.addLemma(allPinsOf(term, host.terms).map((pin) => host.literalOf(pin)));
  }

  claim(atom: Term, literal: Literal): boolean {
    if (isEquality(atom)) this.atoms.set(literal, atom).set(negate(literal), atom);
    return isEquality(atom);
  }

  assert(literal: Literal): void {
    this.asserted.push(literal);
    const pin = isNegated(literal) ? undefined : asPin(this.atoms.get(literal)!);
    if (pin && !this.pins.has(pin[0])) this.pins.set(pin[0], { value: pin[1], literal });
  }

  check(): Core | undefined {
    for (const literal of this.asserted) {
      const atom = this.atoms.get(literal)!;
      if (truthOf(atom, this.pinned) !== isNegated(literal)) continue;
      const unknowns = [...subterms(atom.args, operandsOf)].filter(isUnknown);
      return [literal, ...unknowns.map((unknown) => this.pins.get(unknown)!.literal)];
    }
    return undefined;
  }

  checkpoint(): number {
    return this.trail.checkpoint();
  }

  backtrack(token: number): void {
    this.trail.backtrack(token);
  }

  /** It has the applications too, since a function or an array may have one as its argument. */
  solution(): Map<Term, Value> {
    return evaluate(this.registered, this.pinned)!;
  }
}

/** A clause holds if it has all pins of a term, or denies some pins under which another of its formulas is true. */
function checkLemma(clause: readonly Term[], _evidence: unknown, terms: TermStore): boolean {
  const [listed] = (clause.length > 0 && asPin(clause[0])) || [];
  if (listed && allPinsOf(listed, terms).every((pin) => clause.includes(pin))) return true;
  const denied = clause.filter(({ operator }) => operator === NOT).map(({ args }) => asPin(args[0]));
  const pins = new Map(denied.filter((pin) => pin !== undefined));
  return clause.some((formula) => {
    const atom = formula.operator === NOT ? formula.args[0] : formula;
    return isEquality(atom) && truthOf(atom, (unknown) => pins.get(unknown)) === (atom === formula);
  });
}

const modular: Plugin = {
  name: 'modular',
  module: import.meta.url,
  sorts: [MOD],
  operators: OPERATORS,
  notation: { '+': leftAssociative(PLUS), '*': leftAssociative(TIMES) },
  coerce: ({ value, sort: from }, sort, terms) =>
    value && from === INT && sort.family === MOD ? terms.value(residue(whole(value), sort), sort) : undefined,
  grammar: {
    symbol(name) {
      if (!/^m\d+$/.test(name)) return undefined;
      return (args, { terms, indices }) => {
        expectArity(name, args, 0);
        if (indices.length !== 1) throw new SortError(`${name} needs its modulus, as in (_ ${name} 7)`);
        const sort = MOD.at(Number(indices[0]));
        return terms.value(residue(BigInt(name.slice(1)), sort), sort);
      };
    },
  },
  create: (host) => new ModularTheory(host),
  checkLemma,
};
export default modular;

// The typed expressions.

export class Mod<N extends number> extends Expr<number, number | bigint> {
  /** Only for the compiler, which tells the moduli apart by it. */
  declare protected readonly modulus: N;

  add(other: Operand<Mod<N>>): Mod<N> {
    return apply(PLUS, [this, fit('add', other, this.sort)], this.sort.core);
  }

  mul(other: Operand<Mod<N>>): Mod<N> {
    return apply(TIMES, [this, fit('mul', other, this.sort)], this.sort.core);
  }

  neg(): Mod<N> {
    return apply(MINUS, [this], this.sort.core);
  }
}

defineSort(MOD, {
  plugin: modular,
  expr: Mod,
  fromPlain: (operand, sort) =>
    typeof operand === 'bigint' || Number.isSafeInteger(operand) ? residue(BigInt(operand as number), sort) : undefined,
  toPlain: (value) => Number(whole(value)),
  show: (value) => String(whole(value)),
  display: { '+': infix('+', Tightness.SUM), '*': infix('*', Tightness.PRODUCT), '-': prefix('-') },
});

export function modSort<N extends number>(modulus: N): SortOf<Mod<N>> {
  return fromSort<Mod<N>>(MOD.at(modulus));
}
