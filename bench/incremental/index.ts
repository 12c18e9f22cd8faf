import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../packages/sat/src/random.js';
import { Solver, int } from 'dpllt';
import { type Context, init } from 'z3-solver';
import { type Contender, run } from '../solvers.js';
import { milliseconds, table } from '../table.js';
import { FORMS, MANY_CHECKS, PROBLEMS, commandsOf, precedences, scriptOf } from './scripts.js';

const BASES = [1000, 10_000];
const QUERIES = { warmUp: 3000, measured: 3000 };
const SOLUTIONS = 100_000;
const WINDOW = 500;

async function scripts(contenders: readonly Contender[], timeoutSeconds: number, outFolder: string): Promise<string> {
  const able = contenders.filter(({ formats }) => formats.includes('smt2'));
  const texts = [
    ...Object.entries(MANY_CHECKS).map(([name, make]) => [name, make(new Random(1)).join('\n')]),
    ...Object.entries(PROBLEMS).flatMap(([name, make]) =>
      FORMS.map((form) => [`${name}, ${form}`, scriptOf(make(new Random(1)), form)]),
    ),
  ];
  const rows = [['script', ...able.map(({ name }) => name)]];
  const file = join(outFolder, 'generated.smt2');
  mkdirSync(outFolder, { recursive: true });
  for (const [name, text] of texts) {
    writeFileSync(file, text);
    rows.push([name]);
    for (const contender of able) {
      const { answer, seconds } = await run(contender, file, timeoutSeconds);
      rows.at(-1)!.push(answer ? `${seconds.toFixed(2)} s` : `over ${timeoutSeconds} s`);
    }
  }
  return table(rows);
}

/** The time of one call of `ask`, once it is warm. */
async function perQuery(
  size: number,
  share: number,
  ask: (a: number, b: number, limit: number) => unknown,
): Promise<string> {
  const random = new Random(2);
  const repeat = async (count: number): Promise<void> => {
    for (let i = 0; i < count; i++) await ask(random.below(size), random.below(size), random.below(90));
  };
  await repeat(share * QUERIES.warmUp);
  const count = share * QUERIES.measured;
  return `${((await milliseconds(() => repeat(count))) / count).toFixed(3)} ms`;
}

async function queries(size: number, z3: Context): Promise<string[]> {
  const [ours, xs] = [new Solver(), Array.from({ length: size }, (_, i) => int(`x${i}`))];
  ours.assert(xs.map((x) => x.between(0, 1000)));
  ours.assert(precedences(size).map(([later, earlier, gap]) => xs[later].ge(xs[earlier].add(gap))));
  const ourTime = await perQuery(size, 1, (a, b, limit) => {
    ours.push();
    ours.assert(limit % 2 ? xs[a].add(xs[b]).le(limit) : xs[a].add(xs[b]).ge(limit));
    ours.check();
    ours.pop();
  });
  const [theirs, ys] = [new z3.Solver(), xs.map((_, i) => z3.Int.const(`x${i}`))];
  theirs.fromString(ours.toSmtLib());
  const theirTime = await perQuery(size, 0.02, async (a, b, limit) => {
    theirs.push();
    theirs.add(limit % 2 ? ys[a].add(ys[b]).le(limit) : ys[a].add(ys[b]).ge(limit));
    await theirs.check();
    theirs.pop();
  });
  return [`a query about ${size.toLocaleString('en')} integers`, ourTime, theirTime];
}

/** z3-solver has no enumeration: it gets a clause against each model, and stops at the first mark. */
async function solutions(z3: Context): Promise<string[][]> {
  const [ours, xs] = [new Solver(), Array.from({ length: 6 }, (_, i) => int(`x${i}`))];
  ours.assert(xs.map((x) => x.between(1, 10)));
  const models = ours.solutions(xs);
  const [theirs, ys] = [new z3.Solver(), xs.map((_, i) => z3.Int.const(`x${i}`))];
  theirs.fromString(ours.toSmtLib());
  const theirNext = async (): Promise<void> => {
    await theirs.check();
    const model = theirs.model();
    theirs.add(z3.Or(...ys.map((y) => y.neq(model.eval(y, true)))));
  };
  const timeOfLast = async (count: number, next: () => unknown): Promise<string> => {
    for (let i = WINDOW; i < count; i++) await next();
    const time = await milliseconds(async () => {
      for (let i = 0; i < WINDOW; i++) await next();
    });
    return `${(time / WINDOW).toFixed(3)} ms`;
  };
  return [
    ['the 1,000th solution', await timeOfLast(1000, () => models.next()), await timeOfLast(1000, theirNext)],
    ['the 100,000th solution', await timeOfLast(SOLUTIONS - 1000, () => models.next()), ''],
  ];
}

async function forms(z3: Context, timeoutMs: number): Promise<string[][]> {
  const rows: string[][] = [];
  const timed = async (check: () => string | Promise<string>): Promise<string> => {
    let status = '';
    const time = await milliseconds(async () => (status = await check()));
    return status === 'unknown' ? `over ${timeoutMs / 1000} s` : `${time} ms`;
  };
  for (const [name, make] of Object.entries(PROBLEMS)) {
    for (const form of FORMS) {
      const [ours, theirs] = [new Solver(), new z3.Solver()];
      for (const solver of [ours, theirs]) {
        if (form === 'pushed') solver.push();
        if (form === 'second') await solver.check();
      }
      const commands = commandsOf(make(new Random(1)), form);
      ours.addSmtLib(commands);
      theirs.set('timeout', timeoutMs);
      theirs.fromString(commands);
      rows.push([
        `${name}, ${form}`,
        await timed(() => ours.check({ timeoutMs }).status),
        await timed(() => theirs.check()),
      ]);
    }
  }
  return rows;
}

/** What a check costs after others: as scripts beside the command-line peers, and through the API beside z3-solver. */
export async function benchIncremental(
  contenders: readonly Contender[],
  timeoutSeconds: number,
  outFolder: string,
): Promise<string> {
  const asScripts = await scripts(contenders, timeoutSeconds, outFolder);
  const z3 = (await init()).Context('main');
  const rows = [['through the API', 'dpllt', 'z3-solver']];
  for (const size of BASES) rows.push(await queries(size, z3));
  rows.push(...(await solutions(z3)), ...(await forms(z3, 1000 * timeoutSeconds)));
  return `${asScripts}\n\n${table(rows)}`;
}
