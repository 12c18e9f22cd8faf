/** A place in a script. Lines and columns count from 1, the offset from 0; all count UTF-16 code units. */
export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** A fault in a script. The command that holds it has no effect. */
export class ScriptError extends Error {
  override readonly name = 'ScriptError';

  constructor(
    /** The message without the position. */
    readonly reason: string,
    readonly position: Position,
    /** How many characters are at fault. */
    readonly length = 1,
    /** Has a `cause` if the fault is not the script's, but a plugin's, say. */
    options?: ErrorOptions,
  ) {
    super(`line ${position.line} column ${position.column}: ${reason}`, options);
  }
}

/** The script may well be right, but it is beyond the solver or past a limit. What it asserts cannot just be ignored. */
export class Refusal extends ScriptError {
  /** Only for the compiler, which would otherwise take every `ScriptError` for one. */
  declare private readonly isRefusal: true;
}

/** Text from a script, cut to a length that suits a message. */
export function excerpt(text: string): string {
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
