// Random sessions, as data that fast-check can shrink.
import fc from 'fast-check';
import { ClauseSimplifier } from '@dpllt/sat';

const seed = fc.noShrink(fc.noBias(fc.nat()));
const command = (kind, fields = {}) =>
  fc.record({ kind: fc.constant(kind), seed, ...fields }, { noNullPrototype: true });
const rarely = fc.noBias(fc.nat(3)).map((roll) => roll === 3);

const commands = fc.oneof(
  { weight: 10, arbitrary: command('assert', { depth: fc.integer({ min: 1, max: 3 }), isNamed: rarely }) },
  { weight: 1, arbitrary: command('crowd', { size: fc.integer({ min: 1, max: 30 }) }) },
  { weight: 3, arbitrary: command('check') },
  { weight: 1, arbitrary: command('assume') },
  { weight: 1, arbitrary: command('abort', { steps: fc.integer({ min: 1, max: 60 }) }) },
  { weight: 1, arbitrary: command('declare') },
  { weight: 2, arbitrary: command('push') },
  { weight: 2, arbitrary: command('pop') },
);

/** Small problems reach restarts, reductions and the elimination of variables only if those come at once. */
const satSettings = fc.record(
  {
    restarts: fc.constantFrom('moving-average', 'alternating', 'luby', 'geometric'),
    restartInterval: fc.constant(1),
    reduceInterval: fc.constant(2),
    randomDecisions: fc.constant(0.3),
    initialPhase: fc.constant(true),
    driverClauseSize: fc.constantFrom(0, 100),
    simplifier: fc.constant(ClauseSimplifier),
    preprocessInterval: fc.constant(1),
  },
  { requiredKeys: [], noNullPrototype: true },
);

export const sessionsOf = (logics) =>
  fc.record(
    {
      logic: fc.noBias(fc.constantFrom(...Object.keys(logics))),
      isHuge: rarely,
      seed: fc.nat(3),
      sat: satSettings,
      isUnsimplified: rarely,
      isPausing: rarely,
      commands: fc.noBias(fc.array(commands, { maxLength: 24, size: 'max' })),
    },
    { noNullPrototype: true },
  );
