import { describeError, exitWith, fs, holdReply, writeDiagnostic } from './system.js';

type Channel = (text: string) => void;

const channels = new Map<string, Channel>([
  ['stdout', holdReply],
  ['stderr', writeDiagnostic],
]);

/** What a script's :regular-output-channel or :diagnostic-output-channel names. Throws if a file cannot be opened. */
export function channelNamed(name: string): Channel {
  if (!channels.has(name)) channels.set(name, appenderTo(name));
  return channels.get(name)!;
}

function appenderTo(path: string): Channel {
  const failure = (error: unknown): string => `cannot write ${path}: ${describeError(error)}`;
  let descriptor: number;
  try {
    descriptor = fs.openSync(path, 'a');
  } catch (cause) {
    throw new Error(failure(cause), { cause });
  }
  return (text) => {
    try {
      fs.writeFileSync(descriptor, text);
    } catch (error) {
      // An error reply would go to the same file.
      exitWith(failure(error));
    }
  };
}
