// A worker's side of a check: see `Foreman`.
import type { Limits, LiveSearch, Task } from '@dpllt/core';
import { type Cnf, CnfSolver } from '@dpllt/sat';
import { solvingClauses } from '../clauses.js';
import { proposer } from '../cubes/attempt.js';
import { ATOMS_PER_SPLIT, type Cube } from '../cubes/tree.js';
import type { Job, Mail, Verdict } from '../messages.js';
import type { Replica } from '../replica.js';
import { ClauseTrader, FormulaTrader, type Trader } from '../sharing/traders.js';
import type { Line } from './line.js';

/** A solver that takes cubes as assumptions, so that all it learns holds for the whole problem. */
interface Searcher {
  readonly trader: Trader;
  /** The core of a refutation lists positions in the cube. */
  solving(cube: Cube, limits: Limits): Task<Verdict>;
  atomsOf(variables: readonly number[]): string[];
}

export function formulaSearcher(replica: Replica, { threads }: Job): Searcher {
  const trader = new FormulaTrader(replica.wording.symbols, 'worker', threads);
  const onSearch = (search: LiveSearch): void => trader.follow(search);
  const { session } = replica.assertAll();
  return {
    trader,
    *solving(cube, limits) {
      const outcome = yield* session.checking(replica.literalsOf(cube), { ...limits, onSearch }, 'step');
      return outcome.status === 'unsat' ? { status: 'unsat', core: outcome.assumptions } : replica.verdictOf(outcome);
    },
    atomsOf: (variables) => replica.atomsOf(variables, trader.search!, ATOMS_PER_SPLIT),
  };
}

export function clauseSearcher(cnf: Cnf, { settings, number, threads }: Job): Searcher {
  const solver = new CnfSolver({ seed: settings.seed, preprocess: number % 4 !== 2 });
  solver.addCnf(cnf);
  // The solver numbers the variables that occur, in order.
  const names = Int32Array.from(new Set(cnf.literals.map(Math.abs))).sort();
  return {
    trader: new ClauseTrader(solver.solver, threads),
    *solving(cube, limits) {
      const assumptions = cube.map(([atom, isTrue]) => (isTrue ? Number(atom) : -Number(atom)));
      const answer = yield* solvingClauses(solver, limits, assumptions);
      if (answer.status !== 'unsat') return answer;
      return { status: 'unsat', core: answer.core.map((literal) => assumptions.indexOf(literal)) };
    },
    atomsOf: (variables) => variables.slice(0, ATOMS_PER_SPLIT).map((variable) => `${names[variable + 1]}`),
  };
}

export async function search(searcher: Searcher, number: number, line: Line): Promise<void> {
  const { trader } = searcher;
  let next: Extract<Mail, { kind: 'cube' }> | undefined = { kind: 'cube', node: 0, cube: [] };
  const limits = { ...line.limits, shouldAbort: () => (next || line.isEnded ? 'stopped' : undefined) };
  const trade = (): void => {
    for (const mail of line.take()) {
      if (mail.kind === 'learned') trader.accept(mail.packet, mail.from);
      if (mail.kind === 'cube') next = mail;
    }
    const packet = trader.offer();
    if (packet) line.send({ kind: 'learned', from: number, packet });
  };
  while (!line.isEnded) {
    if (!next) {
      await line.wait();
      trade();
      continue;
    }
    const { node, cube } = next;
    next = undefined;
    trader.learned?.forgetWeights();
    const propose = proposer(
      () => (trader.learned ? searcher.atomsOf(trader.learned.ranking()) : []),
      (atoms) => line.send({ kind: 'atoms', node, atoms }),
    );
    const verdict = await line.run(searcher.solving(cube, limits), () => (trade(), propose()));
    if (verdict.status === 'unknown' && next) continue;
    if (verdict.status !== 'unsat' || verdict.core!.length === 0)
      return line.send({ kind: 'verdict', node: 0, verdict });
    trader.learned?.noteRefutation();
    line.send({ kind: 'verdict', node, verdict });
    trade();
  }
}
