// Finds the shortest run in which a faulty lock lets two threads in, by bounded model checking with push and pop.
import { type Bool, type Int, Solver, and, bool, int, ite, not, or } from 'dpllt';

const PLACES = ['waiting', 'saw it free', 'inside'];
const [WAITING, SAW_IT_FREE, INSIDE] = [0, 1, 2];
const MAX_STEPS = 12;

interface State {
  readonly places: readonly Int[];
  readonly isLocked: Bool;
}

function stateAt(time: number): State {
  return { places: [int(`first@${time}`), int(`second@${time}`)], isLocked: bool(`locked@${time}`) };
}

/** One thread moves. Unless the lock is atomic, to test it and to take it are two moves. */
function step(now: State, next: State, isAtomic: boolean): Bool {
  const moves = now.places.map((place, thread) => {
    const goesTo = (from: number, to: Int | number): Bool => and(place.eq(from), next.places[thread].eq(to));
    const test = isAtomic
      ? and(goesTo(WAITING, ite(now.isLocked, WAITING, INSIDE)), next.isLocked)
      : and(goesTo(WAITING, ite(now.isLocked, WAITING, SAW_IT_FREE)), next.isLocked.eq(now.isLocked));
    const take = and(goesTo(SAW_IT_FREE, INSIDE), next.isLocked);
    const release = and(goesTo(INSIDE, WAITING), not(next.isLocked));
    return and(or(test, take, release), next.places[1 - thread].eq(now.places[1 - thread]));
  });
  return or(moves);
}

function verify(isAtomic: boolean): void {
  const solver = new Solver();
  const bothAt = ({ places }: State, where: number): Bool => and(places.map((place) => place.eq(where)));
  solver.assert([bothAt(stateAt(0), WAITING), not(stateAt(0).isLocked)]);
  for (let steps = 1; steps <= MAX_STEPS; steps++) {
    // The steps stay, with all that was learned about them. Only the question is taken back.
    solver.assert(step(stateAt(steps - 1), stateAt(steps), isAtomic));
    solver.push();
    solver.assert(bothAt(stateAt(steps), INSIDE));
    const result = solver.check();
    solver.pop();
    if (result.status === 'unknown') throw new Error(result.reason);
    if (result.status === 'unsat') continue;
    console.log(`  both threads are inside after ${steps} steps`);
    for (let time = 0; time <= steps; time++) {
      const places = stateAt(time).places.map((place) => PLACES[Number(result.model.get(place))].padEnd(12));
      console.log(`  ${time}: ${places.join('')}${result.model.get(stateAt(time).isLocked) ? 'locked' : 'free'}`);
    }
    return;
  }
  console.log(`  safe for ${MAX_STEPS} steps`);
}

console.log('test, then set');
verify(false);
console.log('atomic test-and-set');
verify(true);
