// The shortest round for a delivery van, where a parcel must be picked up before it is dropped off.
import { Solver, bool, int, ite, sum } from 'dpllt';

/** Places on a grid of streets, in kilometres. The round starts and ends at the first. */
const PLACES: [name: string, x: number, y: number][] = [
  ['depot', 0, 0],
  ['bakery', 2, 7],
  ['school', 5, 1],
  ['clinic', 9, 3],
  ['market', 6, 6],
  ['library', 1, 4],
  ['pharmacy', 8, 9],
  ['station', 4, 10],
  ['harbour', 11, 6],
];
const PARCELS = [
  ['bakery', 'school'],
  ['pharmacy', 'clinic'],
  ['market', 'library'],
];

const stops = PLACES.map(([name, x, y]) => ({ name, x, y, turn: int(`turn of ${name}`) }));
const [depot] = stops;
const legs = stops.flatMap((from) =>
  stops
    .filter((to) => to !== from)
    .map((to) => ({
      from,
      to,
      length: Math.abs(from.x - to.x) + Math.abs(from.y - to.y),
      isDriven: bool(`${from.name} to ${to.name}`),
    })),
);

const solver = new Solver();
for (const stop of stops) {
  for (const end of ['from', 'to'] as const) {
    solver.assert(sum(legs.filter((leg) => leg[end] === stop).map(({ isDriven }) => ite(isDriven, 1, 0))).eq(1));
  }
  solver.assert(stop === depot ? stop.turn.eq(0) : stop.turn.between(1, stops.length - 1));
}
// Turns rise along each leg but the last, so there can be no loop that misses the depot.
for (const { from, to, isDriven } of legs) if (to !== depot) solver.assert(isDriven.implies(to.turn.gt(from.turn)));
for (const parcel of PARCELS) {
  const [sender, receiver] = parcel.map((place) => stops.find(({ name }) => name === place)!);
  solver.assert(sender.turn.lt(receiver.turn));
}

const result = solver.minimize(sum(legs.map(({ isDriven, length }) => ite(isDriven, length, 0))));
if (result.status !== 'optimal') throw new Error(`no round: ${result.status}`);

const { model } = result;
const driven = legs.filter(({ isDriven }) => model.get(isDriven));
for (const { from, to, length } of driven.sort((a, b) => Number(model.get(a.from.turn) - model.get(b.from.turn)))) {
  console.log(`${from.name.padEnd(8)} -> ${to.name.padEnd(8)} ${String(length).padStart(3)} km`);
}
console.log(`The shortest round is ${result.value} km.`);
