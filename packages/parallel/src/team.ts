export const MAX_THREADS = 64;

export interface Team {
  /** Counting the caller's own. */
  readonly threads: number;
  readonly seed: number;
}
