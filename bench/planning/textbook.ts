import { type Draw, type Family, column, distances, grid, list, subset, sumOf } from './family.js';
import { type Plan, type Unknown, total, weighted } from './plan.js';

/** A random graph's edges, each with its lesser end first. */
function edgesOf(nodes: number, count: number, draw: Draw): number[][] {
  const pairs = list(count, () => subset(2, nodes, draw).sort((a, b) => a - b));
  return [...new Map(pairs.filter(({ length }) => length === 2).map((pair) => [pair.join(), pair])).values()];
}

/** A table of choices with one in each column. */
function oneInEachColumn(plan: Plan, rows: number, columns: number): Unknown[][] {
  const table = grid(rows, columns, () => plan.bool());
  for (let index = 0; index < columns; index++) plan.require(total(column(table, index)), '=', 1);
  return table;
}

/** Rounds from stop 0, each within the capacity. The load so far rules out other circles (Miller, Tucker and Zemlin). */
function route(plan: Plan, demands: readonly number[], capacity: number, rounds: number, draw: Draw): void {
  const places = grid(demands.length, 2, () => draw(0, 100));
  const loads = demands.map((demand) => plan.number('Int', capacity - demand));
  const arcs = places.flatMap(([x, y], from) =>
    places.flatMap(([u, v], to) => {
      return from === to ? [] : { from, to, length: Math.round(Math.hypot(x - u, y - v)), isTaken: plan.bool() };
    }),
  );
  places.forEach((_, stop) => {
    for (const end of ['from', 'to'] as const) {
      const touching = arcs.filter((arc) => arc[end] === stop).map(({ isTaken }) => isTaken);
      plan.require(total(touching), '=', stop === 0 ? rounds : 1);
    }
  });
  for (const { from, to, isTaken } of arcs.filter((arc) => arc.from > 0 && arc.to > 0)) {
    plan.requireIf(isTaken, true, weighted([1, -1], [loads[from], loads[to]]), -demands[from]);
  }
  plan.optimize(
    'minimize',
    arcs.map(({ length, isTaken }) => [length, isTaken]),
  );
}

/** The classic combinatorial problems. */
export const TEXTBOOK: Record<string, Family> = {
  'set-cover': {
    sizes: [100, 200, 300],
    build(plan, elements, draw) {
      const picks = list(3 * elements, () => plan.bool());
      for (let k = 0; k < elements; k++) plan.clause(subset(14, picks.length, draw).map((set) => picks[set]));
      plan.optimize(
        'minimize',
        picks.map((pick) => [draw(1, 40), pick]),
      );
    },
  },

  'vertex-cover': {
    sizes: [90, 120, 160],
    build(plan, nodes, draw) {
      const covers = list(nodes, () => plan.bool());
      for (const [a, b] of edgesOf(nodes, 2.5 * nodes, draw)) plan.clause([covers[a], covers[b]]);
      plan.optimize('minimize', total(covers));
    },
  },

  'dominating-set': {
    sizes: [60, 90, 120],
    build(plan, nodes, draw) {
      const guards = list(nodes, () => plan.bool());
      const edges = edgesOf(nodes, 2 * nodes, draw);
      guards.forEach((_, node) => {
        const near = new Set([node, ...edges.filter((edge) => edge.includes(node)).flat()]);
        plan.clause([...near].map((other) => guards[other]));
      });
      plan.optimize('minimize', total(guards));
    },
  },

  'maximum-cut': {
    sizes: [20, 30, 40],
    build(plan, nodes, draw) {
      const isLeft = list(nodes, () => plan.bool());
      const uncut = edgesOf(nodes, 3 * nodes, draw).map(([a, b]) => {
        const isUncut = plan.bool();
        plan.clause([isUncut, isLeft[a], isLeft[b]]);
        plan.clause([isUncut], [isLeft[a], isLeft[b]]);
        return [draw(1, 9), isUncut] as const;
      });
      plan.optimize('minimize', uncut);
    },
  },

  'bin-packing': {
    sizes: [20, 28, 36],
    build(plan, items, draw) {
      const sizes = list(items, () => draw(15, 60));
      const holds = oneInEachColumn(plan, Math.ceil(sumOf(sizes) / 100) + 2, items);
      const isUsed = holds.map(() => plan.bool());
      holds.forEach((row, bin) => plan.require([...weighted(sizes, row), [-100, isUsed[bin]]], '<=', 0));
      plan.optimize('minimize', total(isUsed));
    },
  },

  medians: {
    sizes: [15, 25, 35],
    build(plan, sites, draw) {
      const isOpen = list(sites, () => plan.bool());
      const serves = oneInEachColumn(plan, sites, 2 * sites);
      serves.forEach((row, site) => row.forEach((flag) => plan.clause([isOpen[site]], [flag])));
      plan.require(total(isOpen), '<=', sites / 5);
      plan.optimize('minimize', weighted(distances(sites, 2 * sites, draw).flat(), serves.flat()));
    },
  },

  assignment: {
    sizes: [25, 40, 60],
    build(plan, workers, draw) {
      const does = oneInEachColumn(plan, workers, workers);
      for (const row of does) plan.require(total(row), '=', 1);
      plan.optimize(
        'minimize',
        does.flat().map((flag) => [draw(1, 99), flag]),
      );
    },
  },

  machines: {
    sizes: [13, 18, 30],
    build(plan, jobs, draw) {
      const durations = list(jobs, () => draw(10, 99));
      const span = plan.number('Int');
      for (const row of oneInEachColumn(plan, 5, jobs))
        plan.require([...weighted(durations, row), [-1, span]], '<=', 0);
      plan.optimize('minimize', total([span]));
    },
  },

  'job-shop': {
    sizes: [6, 8, 9],
    build(plan, size, draw) {
      const span = plan.number('Int', 20 * size * size);
      const steps = grid(size, size, () => ({ start: plan.number('Int', span.upper), duration: draw(1, 20) }));
      type Step = (typeof steps)[0][0];
      const lead = (first: Step, next: Unknown) => weighted([1, -1], [first.start, next]);
      for (const job of steps) {
        const order = [...new Set([...subset(3 * size, size, draw), ...job.keys()])].map((machine) => job[machine]);
        order.forEach((step, k) => plan.require(lead(step, order[k + 1]?.start ?? span), '<=', -step.duration));
      }
      for (const queue of list(size, (machine) => column(steps, machine))) {
        for (const [one, other] of queue.flatMap((step, k) => queue.slice(0, k).map((earlier) => [step, earlier]))) {
          const isFirst = plan.bool();
          plan.requireIf(isFirst, true, lead(one, other.start), -one.duration);
          plan.requireIf(isFirst, false, lead(other, one.start), -other.duration);
        }
      }
      plan.optimize('minimize', total([span]));
    },
  },

  tour: {
    sizes: [11, 15, 18],
    build: (plan, stops, draw) =>
      route(
        plan,
        list(stops, () => 1),
        stops,
        1,
        draw,
      ),
  },

  deliveries: {
    sizes: [8, 10, 12],
    build(plan, stops, draw) {
      const demands = list(stops, (stop) => (stop === 0 ? 0 : draw(3, 12)));
      route(plan, demands, Math.ceil(0.45 * sumOf(demands)), 3, draw);
    },
  },

  roster: {
    sizes: [10, 15, 20],
    build(plan, staff, draw) {
      const works = list(staff, () => grid(14, 3, () => plan.bool()));
      for (let slot = 0; slot < 42; slot++) {
        plan.require(total(works.map((days) => days.flat()[slot])), '>=', staff / 5);
      }
      for (const days of works) {
        plan.require(total(days.flat()), '<=', 9);
        days.forEach((shifts, day) => {
          plan.require(total(shifts), '<=', 1);
          if (day > 0) plan.clause([], [days[day - 1][2], shifts[0]]);
          if (day >= 4) plan.require(total(days.slice(day - 4, day + 1).flat()), '<=', 4);
        });
      }
      plan.optimize(
        'minimize',
        works.flat(2).flatMap((flag) => (draw(1, 10) <= 6 ? [[draw(1, 5), flag] as const] : [])),
      );
    },
  },
};
