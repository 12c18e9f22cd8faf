// The oracle: a few unknowns with so few values that every assignment to them, a world, can be tried.
import { Bool, and, array, bool, declareFunction, int } from 'dpllt';

export const [LOW, HIGH] = [-1, 2];
export const f = declareFunction('f', [Bool], Bool);

/** A world is a number, in which each unknown has some bits. `f` and the array have one for each argument. */
function unknown(expr, shift, width, offset = 0) {
  const mask = (1 << width) - 1;
  return {
    expr,
    values: Array.from({ length: mask + 1 }, (_, bits) => bits + offset),
    in: (world) => ((world >> shift) & mask) + offset,
    set: (world, value) => (world & ~(mask << shift)) | ((value - offset) << shift),
  };
}

export const INTS = ['x', 'y', 'z'].map((name, i) => unknown(int(name), 2 * i, 2, LOW));
export const BOOLS = ['p', 'q'].map((name, i) => unknown(bool(name), 6 + i, 1));
export const FUNCTION = unknown(undefined, 8, 2);
export const ARRAY = unknown(array('a', Bool, Bool), 10, 2);
export const WORLDS = Array.from({ length: 1 << 12 }, (_, world) => world);

/** The integers are as in some world. Every search must assert or assume this. */
export const BOX = and(INTS.map(({ expr }) => expr.between(LOW, HIGH)));

/** The value in each world. False and true are 0 and 1, and an array is its two elements as bits. */
export function tableOf(valueIn) {
  const table = new Float64Array(WORLDS.length);
  for (let world = 0; world < table.length; world++) table[world] = valueIn(world);
  return table;
}

/** The world that a model describes; undefined if it is outside the box. */
export function worldOf(model) {
  const bits = (at) => Number(model.get(at(false))) + 2 * Number(model.get(at(true)));
  let world = FUNCTION.set(0, bits(f));
  world = ARRAY.set(
    world,
    bits((index) => ARRAY.expr.select(index)),
  );
  for (const { expr, values, set } of [...INTS, ...BOOLS]) {
    const value = Number(model.get(expr));
    if (!values.includes(value)) return undefined;
    world = set(world, value);
  }
  return world;
}

export function worldsWhere(formulas) {
  return formulas.reduce((worlds, { table }) => worlds.filter((world) => table[world]), WORLDS);
}
