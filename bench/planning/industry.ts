import { type Family, column, distances, grid, list, subset, sumOf } from './family.js';
import { type Sum, type Unknown, total, weighted } from './plan.js';

/** Problems of production, transport and trade. Many mix quantities with choices. */
export const INDUSTRY: Record<string, Family> = {
  'generalised-assignment': {
    sizes: [30, 60, 100],
    build(plan, jobs, draw) {
      const does = grid(5, jobs, () => plan.bool());
      for (let job = 0; job < jobs; job++) plan.require(total(column(does, job)), '=', 1);
      for (const agent of does) {
        const hours = list(jobs, () => draw(5, 25));
        plan.require(weighted(hours, agent), '<=', Math.floor((0.8 * sumOf(hours)) / does.length));
      }
      plan.optimize(
        'minimize',
        does.flat().map((flag) => [draw(10, 50), flag]),
      );
    },
  },

  'multi-knapsack': {
    sizes: [25, 40, 55],
    build(plan, items, draw) {
      const takes = list(items, () => plan.number('Int', 1));
      const weights = grid(5, items, () => draw(1, 1000));
      for (const row of weights) plan.require(weighted(row, takes), '<=', Math.floor(sumOf(row) / 2));
      const profits = takes.map((_, item) => Math.floor(sumOf(column(weights, item)) / 5) + draw(0, 500));
      plan.optimize('maximize', weighted(profits, takes));
    },
  },

  'set-partitioning': {
    sizes: [20, 30, 45],
    build(plan, flights, draw) {
      const tours = list(20 * flights, (k) => (k < flights ? [k] : subset(draw(2, 6), flights, draw)));
      const flies = tours.map(() => plan.bool());
      for (let flight = 0; flight < flights; flight++) {
        plan.require(total(flies.filter((_, k) => tours[k].includes(flight))), '=', 1);
      }
      plan.optimize(
        'minimize',
        weighted(
          tours.map(({ length }) => 100 + length * draw(40, 100)),
          flies,
        ),
      );
    },
  },

  'fixed-charge-flow': {
    sizes: [12, 20, 30],
    build(plan, nodes, draw) {
      const demands = list(nodes, (node) => (node % 2 === 1 ? draw(5, 20) : 0));
      const supply = sumOf(demands);
      const inflows = list(nodes, (): [number, Unknown][] => []);
      const costs: [number, Unknown][] = [];
      for (let from = 0; from < nodes; from++) {
        for (const to of new Set([(from + 1) % nodes, ...subset(3, nodes, draw)])) {
          if (to === from) continue;
          const [flow, isBuilt] = [plan.number('Real', supply), plan.bool()];
          plan.requireIf(isBuilt, false, [[1, flow]], 0);
          inflows[from].push([-1, flow]);
          inflows[to].push([1, flow]);
          costs.push([draw(1, 6), flow], [draw(50, 200), isBuilt]);
        }
      }
      inflows.forEach((inflow, node) => plan.require(inflow, '=', node === 0 ? -supply : demands[node]));
      plan.optimize('minimize', costs);
    },
  },

  colouring: {
    sizes: [15, 25, 35],
    build(plan, nodes, draw) {
      const isUsed = list(8, () => plan.bool());
      const has = grid(nodes, isUsed.length, () => plan.bool());
      has.forEach((colours, node) => {
        plan.clause(colours);
        colours.forEach((flag, colour) => plan.clause([isUsed[colour]], [flag]));
        for (const other of has.slice(0, node).filter(() => draw(1, 10) <= 3)) {
          colours.forEach((flag, colour) => plan.clause([], [flag, other[colour]]));
        }
      });
      plan.optimize('minimize', total(isUsed));
    },
  },

  'lot-sizing-with-set-ups': {
    sizes: [6, 9, 12],
    build(plan, periods, draw) {
      const capacity = 420;
      const loads = list(periods, (): [number, Unknown][] => []);
      const costs: [number, Unknown][] = [];
      for (let item = 0; item < 4; item++) {
        const [setUpTime, setUpCost, holding] = [draw(10, 30), draw(200, 600), draw(1, 3)];
        let carried: Sum = [];
        for (const load of loads) {
          const [made, stock, isSetUp] = [plan.number('Real', capacity), plan.number('Real'), plan.bool()];
          plan.require([...carried, [1, made], [-1, stock]], '=', draw(20, 90));
          plan.requireIf(isSetUp, false, [[1, made]], 0);
          load.push([1, made], [setUpTime, isSetUp]);
          costs.push([holding, stock], [setUpCost, isSetUp]);
          carried = [[1, stock]];
        }
      }
      for (const load of loads) plan.require(load, '<=', capacity);
      plan.optimize('minimize', costs);
    },
  },

  auction: {
    sizes: [100, 200, 300],
    build(plan, bids, draw) {
      const goods = bids / 5;
      const bundles = list(bids, () => subset(draw(2, 5), goods, draw));
      const wins = bundles.map(() => plan.bool());
      for (const good of new Set(bundles.flat())) {
        plan.require(total(wins.filter((_, bid) => bundles[bid].includes(good))), '<=', 1);
      }
      plan.optimize(
        'maximize',
        weighted(
          bundles.map(({ length }) => length * draw(50, 150)),
          wins,
        ),
      );
    },
  },

  warehouses: {
    sizes: [8, 14, 20],
    build(plan, sites, draw) {
      const demands = list(3 * sites, () => draw(5, 35));
      const isOpen = list(sites, () => plan.bool());
      const ships = grid(sites, demands.length, (_, customer) => plan.number('Int', demands[customer]));
      demands.forEach((demand, customer) => plan.require(total(column(ships, customer)), '=', demand));
      ships.forEach((row, site) => plan.require([...total(row), [-draw(100, 250), isOpen[site]]], '<=', 0));
      const rents = isOpen.map(() => draw(2000, 5000));
      plan.optimize(
        'minimize',
        weighted([...distances(sites, demands.length, draw).flat(), ...rents], [...ships.flat(), ...isOpen]),
      );
    },
  },

  'maximum-coverage': {
    sizes: [40, 80, 120],
    build(plan, sites, draw) {
      const isOpen = list(sites, () => plan.bool());
      const isMissed = list(3 * sites, () => plan.bool());
      for (const missed of isMissed) plan.clause([missed, ...subset(4, sites, draw).map((site) => isOpen[site])]);
      plan.require(total(isOpen), '<=', sites / 8);
      plan.optimize(
        'minimize',
        isMissed.map((missed) => [draw(1, 50), missed]),
      );
    },
  },

  'cutting-stock': {
    sizes: [10, 20, 30],
    build(plan, orders, draw) {
      const widths = list(orders, () => draw(10, 45));
      const patterns = list(8 * orders, (k) => {
        const counts = widths.map(() => 0);
        let room = 100;
        for (const order of [k % orders, ...list(12, () => draw(0, orders - 1))]) {
          if (widths[order] > room) continue;
          room -= widths[order];
          counts[order]++;
        }
        return counts;
      });
      const rolls = patterns.map(() => plan.number('Int'));
      widths.forEach((_, order) => {
        plan.require(
          weighted(column(patterns, order), rolls).filter(([count]) => count > 0),
          '>=',
          draw(20, 200),
        );
      });
      plan.optimize('minimize', total(rolls));
    },
  },

  tardiness: {
    sizes: [6, 8, 10],
    build(plan, jobs, draw) {
      const durations = list(jobs, () => draw(2, 20));
      const horizon = sumOf(durations);
      const starts = durations.map((duration) => plan.number('Int', horizon - duration));
      const delays = starts.map(() => plan.number('Int'));
      starts.forEach((start, job) => {
        plan.require(
          [
            [1, start],
            [-1, delays[job]],
          ],
          '<=',
          draw(0, horizon >> 1),
        );
        starts.slice(0, job).forEach((other, earlier) => {
          const isFirst = plan.bool();
          plan.requireIf(
            isFirst,
            true,
            [
              [1, start],
              [-1, other],
            ],
            -durations[job],
          );
          plan.requireIf(
            isFirst,
            false,
            [
              [1, other],
              [-1, start],
            ],
            -durations[earlier],
          );
        });
      });
      plan.optimize(
        'minimize',
        delays.map((delay) => [draw(1, 9), delay]),
      );
    },
  },

  'power-plants': {
    sizes: [5, 10, 15],
    build(plan, plants, draw) {
      const outputs = list(12, (): Unknown[] => []);
      const costs: [number, Unknown][] = [];
      const capacities = list(plants, () => draw(50, 300));
      for (const capacity of capacities) {
        const [fuel, running, starting] = [draw(10, 30), draw(200, 900), draw(300, 2000)];
        let wasOn: Unknown[] = [];
        for (const hour of outputs) {
          const [output, isOn, isStarted] = [plan.number('Real', capacity), plan.bool(), plan.bool()];
          plan.requireIf(isOn, false, [[1, output]], 0);
          plan.requireIf(isOn, true, [[-1, output]], -Math.floor(capacity / 3));
          plan.clause([isStarted, ...wasOn], [isOn]);
          hour.push(output);
          costs.push([fuel, output], [running, isOn], [starting, isStarted]);
          wasOn = [isOn];
        }
      }
      for (const hour of outputs) plan.require(total(hour), '=', Math.floor((sumOf(capacities) * draw(30, 85)) / 100));
      plan.optimize('minimize', costs);
    },
  },
};
