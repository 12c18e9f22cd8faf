// Which sites to open, written as people do who know no big M.
import { Random } from '@dpllt/sat';
import { runScript } from 'dpllt';
import { expect, test } from 'vitest';

const RUNS = Number(process.env.OPTIMUM_RUNS ?? 24);
const range = (count) => [...Array(count).keys()];

const FEES = [
  (open, fee, price) => `(ite ${open} (= ${fee} ${price}) (= ${fee} 0))`,
  (open, fee, price) => `(and (=> ${open} (= ${fee} ${price})) (=> (not ${open}) (= ${fee} 0)))`,
  (open, fee, price) => `(or (and ${open} (= ${fee} ${price})) (and (not ${open}) (= ${fee} 0)))`,
];
const GATES = [
  (open, flow) => `(=> (not ${open}) (= ${flow} 0))`,
  (open, flow) => `(=> (distinct ${flow} 0) ${open})`,
  (open, flow) => `(= ${flow} (ite ${open} ${flow} 0))`,
];
/** How a family of unknowns is declared, and how one of them is written. */
const FAMILIES = [
  (name, sort, count) => [range(count).map((i) => `(declare-const ${name}${i} ${sort})`), (i) => `${name}${i}`],
  (name, sort) => [[`(declare-fun ${name} (Int) ${sort})`], (i) => `(${name} ${i})`],
  (name, sort) => [[`(declare-const ${name} (Array Int ${sort}))`], (i) => `(select ${name} ${i})`],
];

function problemOf(seed, siteCount, clientCount) {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const [sites, clients, sort] = [range(siteCount), range(clientCount), pick(['Int', 'Real'])];
  const prices = sites.map(() => 20 + random.below(100));
  const distances = clients.map(() => sites.map(() => 1 + random.below(60)));
  const [openings, open] = pick(FAMILIES)('open', 'Bool', siteCount);
  const [fees, fee] = FAMILIES[0]('fee', sort, siteCount);
  const [flows, flowAt] = pick(FAMILIES)('flow', sort, siteCount * clientCount);
  const flow = (client, site) => flowAt(client * siteCount + site);
  const [feeOf, gateOf] = [pick(FEES), pick(GATES)];
  const constraints = [
    ...sites.map((site) => feeOf(open(site), fee(site), prices[site])),
    ...clients.flatMap((client) => [
      `(= 1 (+ ${sites.map((site) => flow(client, site)).join(' ')}))`,
      ...sites.flatMap((site) => [`(>= ${flow(client, site)} 0)`, gateOf(open(site), flow(client, site))]),
    ]),
  ];
  const costs = clients.flatMap((client) =>
    sites.map((site) => `(* ${distances[client][site]} ${flow(client, site)})`),
  );
  const costOf = (chosen) =>
    chosen.reduce((sum, site) => sum + prices[site], 0) +
    distances.reduce((sum, row) => sum + Math.min(...chosen.map((site) => row[site])), 0);
  return {
    declarations: [...openings, ...fees, ...flows].join(''),
    constraints,
    cost: `(+ ${[...sites.map(fee), ...costs].join(' ')})`,
    optimum: Math.min(...range(2 ** siteCount).map((bits) => costOf(sites.filter((site) => (bits >> site) & 1)))),
  };
}

function expectOptimum({ declarations, constraints, cost, optimum }, form) {
  const assertions = constraints.map((text, k) => `(assert ${form === 2 ? `(! ${text} :named c${k})` : text})`);
  const script = `(set-option :produce-unsat-cores ${form === 2}) ${declarations} ${form === 1 ? '(check-sat) (push)' : ''}
    ${assertions.join('\n')} (minimize ${cost}) (check-sat) (get-objectives)`;
  expect(runScript(script), script).toMatch(new RegExp(`^(sat\\n)+\\(objectives\\n.* ${optimum}\\)\\n\\)\\n$`));
}

test('each spelling has the optimum that trying every choice finds', { timeout: 0 }, () => {
  for (const seed of range(2 * RUNS)) expectOptimum(problemOf(seed, 2 + (seed % 4), 5), seed % 3);
});

test('a size that needs the relaxation is solved', () => {
  for (const seed of range(6)) expectOptimum(problemOf(seed, 12, 20), 0);
});
