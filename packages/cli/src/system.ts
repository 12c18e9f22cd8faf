// An `import` of node:fs would load streams and promises too, a tenth of the time that a small problem takes.
export const fs = process.getBuiltinModule('node:fs');

export const EXIT = {
  success: 0,
  error: 1,
  usage: 2,
  trusted: 3,
  satisfiable: 10,
  unsatisfiable: 20,
  interrupted: 130,
} as const;

/** Ends the program with a message on standard error. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    message: string,
    readonly exitCode: number = EXIT.error,
  ) {
    super(message);
  }
}

export function usageError(message: string): Failure {
  return new Failure(message, EXIT.usage);
}

/** Ends the program with the error's message. */
export function exitWith(error: unknown): never {
  writeDiagnostic(`dpllt: ${describeError(error)}\n`);
  process.exit(error instanceof Failure ? error.exitCode : EXIT.error);
}

/** The cause of a failed system call, in plain words. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** The replies that wait for `flushReplies`. To write one takes as long as a small check. */
let heldReplies = '';

/** Whoever calls it must flush before waiting for input, and now and then during long work. */
export function holdReply(text: string): void {
  heldReplies += text;
}

export function flushReplies(): void {
  if (heldReplies !== '') writeOutput('');
}

process.on('exit', flushReplies);

/** Writes to standard output, at once: a client may be waiting for it. */
export function writeOutput(text: string): void {
  const error = writeAll(1, heldReplies + text);
  heldReplies = '';
  if (!error) return;
  // The reader has gone, as `head` does when it has seen enough.
  const isQuiet = error.code === 'EPIPE' || error.code === 'ECONNRESET';
  if (!isQuiet) writeDiagnostic(`dpllt: cannot write the output: ${describeError(error)}\n`);
  process.exit(isQuiet ? EXIT.success : EXIT.error);
}

/** Writes to standard error. If that fails, there is nobody to tell. */
export function writeDiagnostic(text: string): void {
  flushReplies();
  writeAll(2, withoutPasswords(text));
}

/** A queue's address may turn up anywhere in a mistyped call, and then in the complaint. */
export function withoutPasswords(text: string): string {
  return text.includes('@') ? text.replace(/(rediss?:\/+|:\/\/).*@/gi, '$1***@') : text;
}

function writeAll(descriptor: number, text: string): NodeJS.ErrnoException | undefined {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += fs.writeSync(descriptor, bytes, at);
    } catch (caught) {
      const error = caught as NodeJS.ErrnoException;
      if (error.code !== 'EAGAIN') return error;
      // A full pipe that does not block: sleep for a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  return undefined;
}

/** The process's own figures, for --stats. */
export function resourcesUsed(): Record<string, number> {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    seconds: Number(process.uptime().toFixed(3)),
    cpuSeconds: Math.round((userCPUTime + systemCPUTime) / 1000) / 1000,
    peakMegabytes: Math.round(maxRSS / 1024),
  };
}
