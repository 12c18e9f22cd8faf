import { BOOL, type Limits, type LiveSearch, finish, isConnective, subterms } from '@dpllt/core';
import type { Problem } from '../messages.js';
import { Replica, type SessionMaker } from '../replica.js';
import { Learned } from '../sharing/learned.js';
import { type Cube, halves } from './tree.js';

export const MAX_PARTS = 4096;

/** What the probes get between them, and the bounds for one. The first has to simplify the problem too. */
const CONFLICTS = { all: 20_000, least: 200, most: 2000 };
const TIME_MS = { all: 20_000, least: 100, first: 10_000 };

/** Scripts of which some is satisfiable exactly if the problem is. No two have a model in common. */
export function splitProblem(problem: Problem, count: number, createSession: SessionMaker, seed?: number): string[] {
  const replica = Replica.of(problem, createSession(problem.theories, { seed })).assertAll();
  const open: Cube[] = [[]];
  const easy: Cube[] = [];
  while (open.length > 0 && open.length + easy.length < count) {
    const cube = open.shift()!;
    const atom = probe(replica, cube, count);
    if (atom === undefined) easy.push(cube);
    else open.push(...halves(cube, atom));
  }
  const cubes = open.concat(easy);
  // The search has nothing more to say, so the problem's own atoms are taken as they come.
  for (const atom of cubes.length < count ? atomsIn(replica) : []) {
    const chosen = cubes.filter((cube) => cube.every(([other]) => other !== atom)).slice(0, count - cubes.length);
    for (const cube of chosen) cubes.splice(cubes.indexOf(cube), 1, ...halves(cube, atom));
    if (cubes.length === count) break;
  }
  while (cubes.length < count) cubes.push([['false', true]]);
  return cubes.map((cube) => {
    const literals = cube.map(([atom, isTrue]) => `(assert ${isTrue ? atom : `(not ${atom})`})\n`);
    return `(set-logic ALL)\n${problem.script}${literals.join('')}(check-sat)\n`;
  });
}

/** What a short search of the cube would split it on. Undefined if that search decides it. */
function probe(replica: Replica, cube: Cube, count: number): string | undefined {
  const conflicts = Math.min(CONFLICTS.most, Math.max(CONFLICTS.least, CONFLICTS.all / count));
  let running: { search: LiveSearch; learned: Learned; limit: number } | undefined;
  const limits: Limits = {
    timeoutMs: cube.length === 0 ? TIME_MS.first : Math.max(TIME_MS.least, TIME_MS.all / count),
    onSearch(search) {
      running = { search, learned: new Learned(search.sat), limit: search.sat.statistics.conflicts + conflicts };
    },
    shouldAbort: () => (running && running.search.sat.statistics.conflicts > running.limit ? 'probed' : undefined),
  };
  const { status } = finish(replica.session.checking(replica.literalsOf(cube), limits, 'step'));
  if (status !== 'unknown' || !running) return undefined;
  const atoms = replica.atomsOf(running.learned.ranking(), running.search, cube.length + 1);
  return atoms.find((atom) => cube.every(([other]) => other !== atom));
}

function* atomsIn(replica: Replica): Generator<string> {
  for (const term of subterms(replica.formulas, ({ operator, args }) => (operator.spec.isBinder ? [] : args))) {
    const isAtom = term.sort === BOOL && !isConnective(term) && !term.operator.spec.isBinder;
    const text = isAtom ? replica.spelling(term) : undefined;
    if (text !== undefined) yield text;
  }
}
