import type { Limits, LiveSearch, Task } from '@dpllt/core';
import type { Verdict } from '../messages.js';
import type { Replica } from '../replica.js';
import { Learned } from '../sharing/learned.js';
import { ATOMS_PER_SPLIT, type Cube, PROBE_MS } from './tree.js';

/** The search of a cube by a solver that does nothing else, and so may simplify the problem with it. */
export class Attempt {
  private search: LiveSearch | undefined = undefined;
  private learned: Learned | undefined = undefined;

  constructor(private readonly replica: Replica) {}

  *solving(cube: Cube, limits: Limits): Task<Verdict> {
    const { replica } = this;
    for (const literal of replica.assertAll().literalsOf(cube)) replica.session.assert(literal);
    const onSearch = (search: LiveSearch): void => {
      this.search = search;
      this.learned = new Learned(search.sat);
    };
    return replica.verdictOf(yield* replica.session.checking([], { ...limits, onSearch }, 'verdict'));
  }

  atoms(): string[] {
    return this.search ? this.replica.atomsOf(this.learned!.ranking(), this.search, ATOMS_PER_SPLIT) : [];
  }
}

/** Returns a function to call at each pause of a search. It proposes atoms once, as soon as it is time and there are some. */
export function proposer(
  atoms: () => readonly string[],
  propose: (atoms: readonly string[]) => void,
  now = (): number => performance.now(),
): () => void {
  let due = now() + PROBE_MS;
  return () => {
    if (now() < due) return;
    const found = atoms();
    due = found.length > 0 ? Infinity : now() + PROBE_MS;
    if (found.length > 0) propose(found);
  };
}
