import { describe, expect, test } from 'vitest';
import { Random } from '@dpllt/sat';
import { Solver, atMost, bool, exactly, int, ite, or, real, runScript, sum } from 'dpllt';
import { INDUSTRY } from '../../../bench/planning/industry.js';
import { Plan, SPELLINGS } from '../../../bench/planning/plan.js';
import { TEXTBOOK } from '../../../bench/planning/textbook.js';

const list = (length, make) => Array.from({ length }, (_, i) => make(i));

function drawing(seed) {
  const random = new Random(seed);
  return (low, high) => low + random.below(high - low + 1);
}

describe('the spelling does not change the optimum', () => {
  test.each([
    ['vertex-cover', 50],
    ['bin-packing', 12],
    ['medians', 10],
    ['tour', 7],
    ['colouring', 9],
    ['fixed-charge-flow', 8],
  ])('%s', (name, size) => {
    const optima = SPELLINGS.map((spelling) => {
      const plan = new Plan(spelling);
      ({ ...TEXTBOOK, ...INDUSTRY })[name].build(plan, size, drawing(1));
      return /^sat\n.* (\d+)\)\n\)/s.exec(runScript(plan.toSmtLib()))[1];
    });
    expect(new Set(optima).size).toBe(1);
  });
});

describe('the relaxation is as tight as a modeller would make it', () => {
  test.each([int, real])('for a cost that an ite switches on', (number) => {
    const draw = drawing(2);
    const periods = list(24, () => ({ demand: draw(20, 100), setUp: draw(150, 300) }));
    const solver = new Solver();
    let stock = number('stock');
    solver.assert(stock.eq(0));
    const costs = periods.flatMap(({ demand, setUp }, t) => {
      const [made, left] = [number(`made${t}`), number(`left${t}`)];
      solver.assert([made.between(0, 2400), left.ge(0), left.eq(stock.add(made).sub(demand))]);
      stock = left;
      return [left, ite(made.gt(0), made.mul(3).add(setUp), 0)];
    });
    // By Wagner and Whitin: each batch covers whole periods.
    const least = [0];
    const batchCost = (batch) => batch.reduce((cost, { demand }, age) => cost + demand * (3 + age), batch[0].setUp);
    for (let end = 1; end <= periods.length; end++)
      least.push(Math.min(...list(end, (start) => least[start] + batchCost(periods.slice(start, end)))));
    expect(`${solver.minimize(sum(costs)).value}`).toBe(`${least.at(-1)}`);
    expect(solver.statistics().conflicts).toBeLessThan(2000);
  });

  test('for bins that count once something is in them', () => {
    const solver = new Solver();
    const holds = list(12, (bin) => list(25, (item) => bool(`in${bin}_${item}`)));
    solver.assert(holds.map((row) => atMost(row, 3)));
    solver.assert(
      list(25, (item) =>
        exactly(
          holds.map((row) => row[item]),
          1,
        ),
      ),
    );
    expect(solver.minimize(sum(holds.map((row) => ite(or(row), 1, 0)))).value).toBe(9n);
    expect(solver.statistics().conflicts).toBeLessThan(500);
  });
});

test('a search that stands outside has a bound from the start', () => {
  const [start, end] = [real('start'), real('end')];
  const solver = new Solver();
  solver.assert([start.ge(2), end.ge(start.add(3)), or(start.ge(4), end.ge(9))]);
  const result = solver.minimize(end, { gap: 0.9, hint: [end.eq(20)] });
  expect([result.status, `${result.bound}`]).toEqual(['unknown', '5']);
});
