import { type Limits, type LiveSearch, type Outcome, type Session, type Task, type Term, subterms } from '@dpllt/core';
import type { Extension } from '@dpllt/smtlib';
import { Foreman } from './foreman.js';
import type { PackedModel } from './models.js';
import { type Entry, race } from './race.js';
import { orderOf } from './sharing/order.js';
import { FormulaTrader } from './sharing/traders.js';
import { pose } from './statement.js';
import type { Team } from './team.js';

/** The time for the core of a problem that is known to be unsatisfiable: so much, and a multiple of what that took. */
const CORE_PATIENCE = { milliseconds: 3000, factor: 20 };

/** `session.checking`, with workers. They give no answer if one of the session's plugins is unknown to them. */
export function* checkInParallel<Label>(
  session: Session<Label>,
  assumptions: readonly Term[],
  limits: Limits,
  team: Team,
  purpose: 'verdict' | 'core' = 'core',
): Task<Outcome<Label>> {
  const startedAt = performance.now();
  const outcome = yield* race(forVerdict(session, assumptions, team), limits, team);
  if (purpose === 'verdict' || outcome.status !== 'unsat' || !outcome.isCoarse) return outcome;
  const spent = performance.now() - startedAt;
  const patience = CORE_PATIENCE.milliseconds + CORE_PATIENCE.factor * spent;
  const timeoutMs = Math.min(patience, (limits.timeoutMs ?? Infinity) - spent);
  const finer = yield* race(forCore(session, assumptions), { ...limits, timeoutMs }, team);
  return finer.status === 'unsat' ? finer : outcome;
}

/** Answers each check-sat of a script with threads. */
export function checkerOn(threads: number): NonNullable<Extension['check']> {
  return ({ session, options, host }, assumptions, limits) => {
    const purpose = host.options?.['produce-unsat-cores'] ? 'core' : 'verdict';
    return checkInParallel(session, assumptions, limits, { threads, seed: options['random-seed'] }, purpose);
  };
}

function forVerdict<Label>(session: Session<Label>, assumptions: readonly Term[], team: Team): Entry<Outcome<Label>> {
  let latest: LiveSearch | undefined;
  let trader: FormulaTrader | undefined;
  const onSearch = (search: LiveSearch): void => {
    latest = search;
    trader?.follow(search);
  };
  return {
    termCount: session.terms.size,
    plugins: session.plugins,
    search: (limits) => session.checking(assumptions, { ...limits, onSearch }, 'verdict'),
    isReady: () => latest !== undefined,
    coordinate() {
      const { statement, problem: text } = pose(session, assumptions, {
        search: isPlain(session, assumptions) ? latest : undefined,
      });
      const { written, symbols } = statement.wording;
      const problem = { ...text, order: orderOf(written, symbols) };
      trader = new FormulaTrader(symbols, 'caller', team.threads);
      if (latest) trader.follow(latest);
      return new Foreman({ kind: 'search', problem }, trader, (verdict): Outcome<Label> | undefined => {
        if (verdict.status === 'unsat') return statement.refutation();
        const model =
          verdict.status === 'sat' && verdict.model && statement.verified(verdict.model as PackedModel, true);
        return model ? { status: 'sat', model } : undefined;
      });
    },
  };
}

/** Whether evaluation can tell a model. Then workers can be given the simplified problem, with nothing taken on trust. */
function isPlain(
  { plugins, assertions }: Pick<Session, 'plugins' | 'assertions'>,
  assumptions: readonly Term[],
): boolean {
  if (!plugins.every(({ isTransparent }) => isTransparent)) return false;
  return ![...subterms(assertions.concat(assumptions))].some(({ operator }) => operator.spec.isBinder);
}

/** Shared clauses do not say which assertions they come from, so here each thread is on its own. */
function forCore<Label>(session: Session<Label>, assumptions: readonly Term[]): Entry<Outcome<Label>> {
  return {
    termCount: session.terms.size,
    plugins: session.plugins,
    search: (limits) => session.checking(assumptions, limits, 'step'),
    coordinate() {
      const { statement, problem } = pose(session, assumptions);
      return {
        assignment: { kind: 'core', problem, tracked: statement.tracked },
        receive(mail) {
          if (mail.kind === 'verdict' && mail.verdict.status === 'unsat')
            return statement.refutation(mail.verdict.core);
        },
      };
    },
  };
}
