import { MAX_THREADS } from '@dpllt/parallel/team';
import { fs, usageError } from './system.js';

interface Flag {
  readonly type: 'boolean' | 'string';
  readonly short?: string;
  readonly multiple?: boolean;
  /** What the help calls its value. */
  readonly value?: string;
  readonly help: string;
}

/** Every flag, in the order of the help. */
const FLAGS = {
  model: { type: 'boolean', short: 'm', help: 'print the model after each sat' },
  'check-models': { type: 'boolean', help: 'evaluate the original assertions under each model' },
  cores: { type: 'boolean', help: 'start with :produce-unsat-cores true' },
  proof: { type: 'string', value: 'FILE', help: 'write a certificate for unsat; for DIMACS it is DRAT' },
  timeout: { type: 'string', short: 't', value: 'SECONDS', help: 'answer unknown after this long in one check' },
  deadline: { type: 'string', value: 'SECONDS', help: 'answer unknown once the whole run has taken this long' },
  steps: { type: 'string', value: 'N', help: 'answer unknown after this much work in one check, on any machine' },
  memory: { type: 'string', value: 'MB', help: 'answer unknown once the process takes this much memory' },
  seed: { type: 'string', value: 'N', help: 'vary the search; the same seed gives the same run' },
  threads: { type: 'string', value: 'N', help: 'solve each check on N threads' },
  jobs: { type: 'string', short: 'j', value: 'N', help: 'run N files or jobs at once; by default one for each core' },
  json: { type: 'boolean', help: 'print the results of a batch as JSON, with all replies' },
  queue: { type: 'string', value: 'URL', help: 'have the workers of the queue at redis://HOST:PORT do the solving' },
  lease: { type: 'string', value: 'SECONDS', help: "run a worker's jobs again once it has been silent this long" },
  parts: { type: 'string', value: 'N', help: 'how many parts dpllt split makes' },
  out: { type: 'string', value: 'FOLDER', help: 'where dpllt split writes them' },
  theory: {
    type: 'string',
    multiple: true,
    value: 'MODULE',
    help: 'add the default export of a file or package as a plugin',
  },
  ackermann: { type: 'boolean', help: "decide equality by Ackermann's eager reduction to SAT" },
  debug: { type: 'boolean', help: 'check every call to a theory against the plugin contract' },
  trace: { type: 'boolean', help: 'print each step of the search on standard error' },
  stats: { type: 'boolean', help: 'print statistics on standard error at the end' },
  quiet: { type: 'boolean', short: 'q', help: 'print no progress and no warnings' },
  lang: { type: 'string', value: 'smt2|dimacs', help: 'the format of the input, if not what it looks like' },
  help: { type: 'boolean', short: 'h', help: 'print this help' },
  version: { type: 'boolean', help: 'print the version' },
} as const satisfies Record<string, Flag>;

type ValueOf<F> = F extends { multiple: true } ? string[] : F extends { type: 'string' } ? string : boolean;

export type Flags = { readonly [Name in keyof typeof FLAGS]?: ValueOf<(typeof FLAGS)[Name]> };

/** What clients pass to Z3, cvc5 and Yices, and what it is here. The empty string asks for what dpllt does anyway. */
const CLIENT_SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(--?(in|nw|smt2)|-i|--(no-)?(incremental|interactive)|--cpu-time|--produce-models)$/, ''],
  [/^--?dimacs$/, '--lang=dimacs'],
  [/^(-L|--language|--input-language)(=.*)?$/, '--lang$2'],
  [/^-T:0$|^-t:0$|^--tlimit(-per)?=0$/, ''],
  [/^-T:(.*)$/, '--deadline=$1'],
  [/^(?:-t:|--tlimit-per=)(.*)$/, '--timeout=$1ms'],
  [/^--tlimit=(.*)$/, '--deadline=$1ms'],
  [/^-memory:(.*)$/, '--memory=$1'],
  [/^--random-seed=(.*)$/, '--seed=$1'],
  [/^(-model|--dump-models)$/, '--model'],
  [/^(-st|--statistics)$/, '--stats'],
  [/^(-version|-V|-v)$/, '--version'],
  [/^(-help|-\?)$/, '--help'],
];

/** Z3 takes its parameters as name=value. A missing problem with such a name must not pass for one. */
const PARAMETER = /^[a-z][\w.-]*=(?!.*\.(smt2?|cnf|dimacs)(\.gz)?$)/i;

/** The parameters that mean something here. The others tune searches that only Z3 has. 0 and 2³² − 1 are no limit. */
const PARAMETER_SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(timeout|rlimit|memory_max_size)=(0|4294967295)$/, ''],
  [/^(?:smt\.|sat\.)?random_seed=(.*)$/, '--seed=$1'],
  [/^timeout=(.*)$/, '--timeout=$1ms'],
  [/^rlimit=(.*)$/, '--steps=$1'],
  [/^memory_max_size=(.*)$/, '--memory=$1'],
  [/^dump_models=true$/, '--model'],
  [/^model_validate=true$/, '--check-models'],
  [/^stats=true$/, '--stats'],
  [/^unsat_core=true$/, '--cores'],
];

export function help(): string {
  const rows = Object.entries<Flag>(FLAGS).map(([name, { short, value, help }]) => {
    const usage = `${short ? `-${short},` : '   '} --${name} ${value ?? ''}`;
    return `  ${usage.padEnd(24)} ${help}\n`;
  });
  return `usage: dpllt [flags] FILE      run an SMT-LIB script, or solve a DIMACS file
       dpllt [flags]           talk SMT-LIB on standard input
       dpllt [flags] FILE...   run a batch on this machine's cores, or on a queue, and print a table of results
       dpllt check FILE PROOF  check a certificate: exit 0 if it holds, 1 if not, 3 if it has lemmas on trust
       dpllt work --queue URL  do a queue's jobs
       dpllt split FILE --parts N --out FOLDER
                               write N scripts, of which one is satisfiable exactly if FILE is

${rows.join('')}
The flags that clients pass to other solvers work too: -in, -smt2, -T:N, -t:N, --incremental, --tlimit, name=value.
A script exits with 0, or 1 after an error reply; DIMACS with 10 (satisfiable), 20 or 0 (unknown); a wrong call with 2.
`;
}

export function parseCommandLine(args: readonly string[]): { flags: Flags; operands: string[] } {
  if (!args.some((arg) => /^-|=/.test(arg))) return { flags: {}, operands: [...args] };
  const { parseArgs } = process.getBuiltinModule('node:util');
  const respelled = respell(args);
  const { values, positionals, tokens } = parseArgs({ args: respelled, options: FLAGS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag: Flag | undefined = Object.hasOwn(FLAGS, token.name) ? FLAGS[token.name as keyof Flags] : undefined;
    if (!flag) throw usageError(`unknown flag ${respelled[token.index]}; dpllt --help lists the flags`);
    if (flag.type === 'boolean' && token.value !== undefined) throw usageError(`${token.rawName} takes no value`);
    if (flag.type === 'string' && (!token.value || (!token.inlineValue && token.value.startsWith('--')))) {
      throw usageError(`${token.rawName} needs a value: --${token.name} ${flag.value}`);
    }
  }
  return { flags: values as Flags, operands: positionals };
}

function respell(args: readonly string[]): string[] {
  const respelled: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === '--') return respelled.concat(args.slice(i));
    const arg = /^--tlimit(-per)?$/.test(args[i]) ? `${args[i]}=${args[++i] ?? ''}` : args[i];
    const isParameter = PARAMETER.test(arg) && !takesValue(respelled.at(-1)) && !fs.existsSync(arg);
    const own = isParameter
      ? (spellingOf(arg.toLowerCase().replace(/-(?=.*=)/g, '_'), PARAMETER_SPELLINGS) ?? '')
      : spellingOf(arg, CLIENT_SPELLINGS);
    if (own !== '') respelled.push(own ?? arg);
  }
  return respelled;
}

function spellingOf(arg: string, spellings: typeof CLIENT_SPELLINGS): string | undefined {
  const spelling = spellings.find(([pattern]) => pattern.test(arg));
  return spelling && arg.replace(...spelling);
}

function takesValue(arg: string | undefined): boolean {
  return Object.entries<Flag>(FLAGS).some(
    ([name, { type, short }]) => type === 'string' && (arg === `--${name}` || (short && arg === `-${short}`)),
  );
}

/** Refuses any other flag, which `user` would ignore. */
export function expectOnly(flags: Flags, allowed: readonly (keyof Flags)[], user: string): void {
  const other = Object.keys(flags).find((name) => !allowed.includes(name as keyof Flags));
  if (other) throw usageError(`--${other} is not for ${user}`);
}

/** These of the flags, as the arguments of another call. */
export function spell(flags: Flags, names: readonly (keyof Flags)[]): string[] {
  return names.flatMap((name) =>
    [flags[name] ?? []].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
}

/** A flag's time, such as 10, 0.5, 10s or 500ms, in milliseconds. */
export function millisecondsOf(flags: Flags, name: 'timeout' | 'deadline' | 'lease'): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const [, amount, unit] = /^(\d+\.?\d*|\.\d+)(s|ms)?$/.exec(text) ?? [];
  if (!(Number(amount) > 0)) throw usageError(`--${name} takes a time above 0, such as 10, 0.5 or 500ms, not ${text}`);
  return Number(amount) * (unit === 'ms' ? 1 : 1000);
}

/** How many searches run side by side. */
export function threadsOf(flags: Flags): number {
  const threads = countOf(flags, 'threads', 1) ?? 1;
  if (threads > MAX_THREADS) throw usageError(`--threads takes at most ${MAX_THREADS}, not ${threads}`);
  return threads;
}

/** A flag's value as a whole number. */
export function countOf(flags: Flags, name: keyof Flags, least = 0): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  if (/^\d{1,10}$/.test(String(text)) && Number(text) >= least) return Number(text);
  throw usageError(`--${name} takes a whole number of ${least} or more, with at most 10 digits, not ${text}`);
}
