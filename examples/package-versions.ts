// Picks the newest versions of some packages that fit together, and explains a conflict by its core.
import { type Int, Solver, int } from 'dpllt';

type Range = readonly [lowest: number, highest: number];

/** For each package, what its versions 1, 2, ... depend on. */
const REGISTRY: Record<string, Record<string, Range>[]> = {
  server: [{ http: [1, 1] }, { http: [2, 2], log: [1, 2] }, { http: [3, 3], log: [2, 2] }],
  auth: [{ crypto: [1, 1] }, { crypto: [1, 2], http: [1, 2] }],
  http: [{}, { crypto: [2, 3] }, { crypto: [3, 3] }],
  crypto: [{}, {}, {}],
  log: [{}, {}],
};

/** The installed version of a package, or 0. Equal names are one unknown, so no table of them is needed. */
const versionOf = (name: string): Int => int(name);
const show = ([lowest, highest]: Range): string => (lowest === highest ? `${lowest}` : `${lowest} to ${highest}`);

const solver = new Solver();
for (const [name, versions] of Object.entries(REGISTRY)) {
  solver.assert(versionOf(name).between(0, versions.length));
  versions.forEach((dependencies, i) => {
    for (const [needed, range] of Object.entries(dependencies)) {
      const isInstalled = versionOf(name).eq(i + 1);
      const rule = isInstalled.implies(versionOf(needed).between(...range));
      solver.assert(rule, { name: `${name} ${i + 1} needs ${needed} ${show(range)}` });
    }
  });
}

function install(wanted: Record<string, Range>): void {
  solver.push();
  const wishes = Object.entries(wanted).map(([name, range]) => {
    solver.assert(versionOf(name).between(...range), { name: `you want ${name} ${show(range)}` });
    return `${name} ${show(range)}`;
  });
  console.log(`install ${wishes.join(', ')}`);
  const names = Object.keys(REGISTRY);
  const newestFirst = names.map((name) => ({ maximize: versionOf(name) }));
  const result = solver.optimize(newestFirst, { minimalCore: true });
  if (result.status === 'optimal') console.log(`  ${names.map((name, i) => `${name}@${result.value[i]}`).join(' ')}`);
  if (result.status === 'unsat') console.log(['  impossible, because', ...result.core].join('\n    '));
  solver.pop();
}

install({ server: [1, 3], auth: [1, 2] });
install({ server: [3, 3], auth: [1, 2] });
