/**
 * Node 20 optimises a function after very little use, and then inlines deeply. A solver has hundreds of warm functions,
 * so in a run of a second or two, compiling takes more processor time than solving. These settings spend it on the hot
 * ones, and leave long runs as fast. Later versions of V8 have a quick middle tier, and other flags.
 */
const FLAGS_BY_V8_VERSION: Record<string, string | undefined> = {
  11: '--interrupt-budget=250000 --max-inlined-bytecode-size=100 --max-inlined-bytecode-size-cumulative=200',
};

/** For the command line only: a library must leave its host's settings alone. */
export function tuneCompiler(): void {
  const flags = FLAGS_BY_V8_VERSION[parseInt(process.versions.v8)];
  if (flags) process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}
