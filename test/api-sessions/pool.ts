// Random expressions, each with its table. They are built from earlier ones, so that a solver meets them again.
import { Bool, Int, Solver, and, atLeast, atMost, distinct, eliminateQuantifiers, exactly, exists } from 'dpllt';
import { filledArray, forall, fromOperator, implies, ite, or, simplify, substitute, sum } from 'dpllt';
import { intToBitVec } from 'dpllt/bv';
import { apply } from 'dpllt/plugin';
import { bvPlugin } from '@dpllt/theory-bv';
import { ALL_DIFFERENT } from '../../examples/plugins/all-different.js';
import { ARRAY, BOOLS, FUNCTION, HIGH, INTS, LOW, f, tableOf } from './worlds.js';

/** Beyond these, a formula can take long to decide. */
const MAX_SIZE = 120;
const MAX_BINDERS = 3;

/** `isPure` says that it has only arithmetic, so that a quantifier over it is decided. */
function node(expr, parts, valueIn, { isPure = true, binders = 0 } = {}) {
  return {
    expr,
    table: tableOf(valueIn),
    isPure: isPure && parts.every((part) => part.isPure),
    size: parts.reduce((total, part) => total + part.size, 1),
    binders: parts.reduce((total, part) => total + part.binders, binders),
  };
}

/** A node whose value depends only on those of its parts. */
function lift(parts, build, compute, traits?) {
  const tables = parts.map(({ table }) => table);
  const [a, b = a, c = a] = tables;
  const valueIn = (world) => compute(a[world], b[world], c[world]);
  return node(build(...parts.map(({ expr }) => expr)), parts, valueIn, traits);
}

const IMPURE = { isPure: false };
const LEAVES = {
  bools: BOOLS.map((unknown) => node(unknown.expr, [], unknown.in)),
  ints: INTS.map((unknown) => node(unknown.expr, [], unknown.in)),
  arrays: [node(ARRAY.expr, [], ARRAY.in, IMPURE)],
};

/** Each row has the sorts of the parts, how to build the expression, and how to compute its value. */
function recipes(k, plugin, hasWords) {
  const divisor = k || 4;
  const mod = (a) => ((a % divisor) + Math.abs(divisor)) % Math.abs(divisor);
  const differ = (a, b, c) => a !== b && b !== c && a !== c;
  const word = (a) => intToBitVec(a, 3);
  // prettier-ignore
  return {
    bools: [
      ['b', (a) => a.not(), (a) => !a],
      ['bb', and, (a, b) => a && b],
      ['bb', or, (a, b) => a || b],
      ['bbb', or, (a, b, c) => a || b || c],
      ['bb', implies, (a, b) => !a || b],
      ['bb', (a, b) => a.xor(b), (a, b) => a !== b],
      ['bb', (a, b) => a.eq(b), (a, b) => a === b],
      ['bbb', ite, (a, b, c) => (a ? b : c)],
      ['bbb', (...all) => atMost(all, k), (a, b, c) => a + b + c <= k],
      ['bbb', (...all) => atLeast(all, k), (a, b, c) => a + b + c >= k],
      ['bbb', (...all) => exactly(all, Math.abs(k)), (a, b, c) => a + b + c === Math.abs(k)],
      ['i', (a) => a.le(k), (a) => a <= k],
      ['i', (a) => a.gt(k / 2), (a) => a > k / 2],
      ['ii', (a, b) => a.lt(b), (a, b) => a < b],
      ['ii', (a, b) => a.ge(b), (a, b) => a >= b],
      ['ii', (a, b) => a.eq(b), (a, b) => a === b],
      ['ii', (a, b) => a.neq(b), (a, b) => a !== b],
      ['i', (a) => a.toReal().div(2).isInteger(), (a) => a % 2 === 0],
      ['iii', (a, b, c) => b.between(a, c), (a, b, c) => a <= b && b <= c],
      ['iii', distinct, differ],
      ['ab', (a, b) => a.select(b), (a, b) => (a >> b) & 1],
      ['aa', (a, b) => a.eq(b), (a, b) => a === b],
      ...(hasWords ? [['ii', (a, b) => word(a).ult(word(b)), (a, b) => (a & 7) < (b & 7), IMPURE]] : []),
      ...(plugin ? [
        ['iii', fromOperator(ALL_DIFFERENT, Int, Bool, plugin), differ, IMPURE],
        ['b', (a) => apply({ name: 'same', plugin }, [a], Bool), (a) => a],
      ] : []),
    ],
    ints: [
      ['i', (a) => a.add(k), (a) => a + k],
      ['i', (a) => a.mul(k), (a) => a * k],
      ['ii', (a, b) => a.sub(b), (a, b) => a - b],
      ['iii', sum, (a, b, c) => a + b + c],
      ['i', (a) => a.neg().abs(), Math.abs],
      ['i', (a) => a.mod(divisor), mod],
      ['i', (a) => a.div(divisor), (a) => (a - mod(a)) / divisor],
      ['i', (a) => a.toReal().mul('3/2').floor(), (a) => Math.floor(a * 1.5)],
      ['bii', ite, (a, b, c) => (a ? b : c)],
      ['b', (a) => ite(a, k, 1), (a) => (a ? k : 1)],
      ...(hasWords ? [
        ['ii', (a, b) => word(a).xor(word(b)).toUnsignedInt(), (a, b) => (a ^ b) & 7, IMPURE],
        ['bi', (a, b) => ite(a, 5, word(b)).extract(2, 1).toUnsignedInt(), (a, b) => ((a ? 5 : b) & 7) >> 1, IMPURE],
      ] : []),
    ],
    arrays: [
      ['abb', (a, b, c) => a.store(b, c), (a, b, c) => (a & ~(1 << b)) | (c << b)],
      ['b', (a) => filledArray(Bool, Bool, a), (a) => 3 * a, IMPURE],
      ['baa', ite, (a, b, c) => (a ? b : c)],
    ],
  };
}

export class Pool {
  bools = [...LEAVES.bools];
  ints = [...LEAVES.ints];
  arrays = [...LEAVES.arrays];
  /** What a solver needs to read these expressions from a script. */
  theories;

  constructor(
    private readonly plugin,
    private readonly hasWords,
  ) {
    this.theories = [...(plugin ? [plugin] : []), ...(hasWords ? [bvPlugin] : [])];
  }

  /** Adds one expression, or none if it has turned out too large. */
  grow(dice) {
    const kind = dice.pick(['bools', 'bools', 'bools', 'bools', 'ints', 'ints', 'arrays']);
    const ways = [this.substituted, this.restated, ...(kind === 'bools' ? [this.quantified, this.applied] : [])];
    const made = (dice.oneIn(3) ? dice.pick(ways) : this.combined).call(this, dice, kind);
    if (made.size <= MAX_SIZE && made.binders <= MAX_BINDERS) this[kind].push(made);
  }

  private combined(dice, kind) {
    const [sorts, ...recipe] = dice.pick(recipes(dice.below(7) - 3, this.plugin, this.hasWords)[kind]);
    const pools = { b: this.bools, i: this.ints, a: this.arrays };
    const parts = Array.from(sorts, (sort) => dice.pick(pools[sort]));
    return lift(parts, ...recipe);
  }

  private applied(dice) {
    const argument = dice.pick(this.bools);
    return node(f(argument.expr), [argument], (world) => (FUNCTION.in(world) >> argument.table[world]) & 1, IMPURE);
  }

  private quantified(dice) {
    const body = dice.pick(this.bools.filter(({ isPure }) => isPure));
    const { expr: variable, values, set } = dice.pick([...INTS, ...BOOLS]);
    const range = variable instanceof Int ? variable.between(LOW, HIGH) : true;
    const isUniversal = dice.oneIn(2);
    const expr = isUniversal ? forall(variable, implies(range, body.expr)) : exists([variable], and(range, body.expr));
    const valueIn = (world) => values[isUniversal ? 'every' : 'some']((value) => body.table[set(world, value)]);
    const made = node(expr, [body], valueIn, { binders: 1 });
    return dice.oneIn(3) ? replaced(made, dice.pick(BOOLS), made) : made;
  }

  private substituted(dice, kind) {
    const target = dice.pick(this[kind]);
    if (dice.oneIn(2)) return replaced(target, dice.pick(BOOLS), dice.pick(this.bools));
    const inRange = lift(
      [dice.pick(this.ints)],
      (a) => ite(a.between(LOW, HIGH), a, 0),
      (a) => (LOW <= a && a <= HIGH ? a : 0),
    );
    return replaced(target, dice.pick(INTS), dice.oneIn(2) ? inRange : dice.pick(LEAVES.ints));
  }

  /** Another expression with the same table. */
  private restated(dice, kind) {
    const old = dice.pick(this[kind]);
    const ways = [simplify, ...(kind === 'bools' ? [this.reread, reopened] : [])];
    if (kind === 'bools' && old.isPure) ways.push(eliminateQuantifiers);
    return { ...old, expr: dice.pick(ways)(old.expr), size: old.size + 1 };
  }

  private readonly reread = (formula) => {
    const [writer, reader] = [new Solver(), new Solver({ theories: this.theories })];
    writer.assert(formula);
    reader.addSmtLib(writer.toSmtLib());
    return reader.assertions[0];
  };
}

function replaced(target, unknown, by) {
  const expr = substitute(target.expr, [[unknown.expr, by.expr]]);
  return node(expr, [target, by], (world) => target.table[unknown.set(world, by.table[world])]);
}

/** A quantified formula, taken apart and put together again. */
function reopened(formula) {
  const quantify = { forall, exists }[formula.operator];
  return quantify ? quantify(formula.args.slice(0, -1), formula.args.at(-1)) : formula;
}
