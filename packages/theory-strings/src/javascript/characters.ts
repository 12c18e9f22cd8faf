// Which characters a class matches. The engine that runs the program is asked, about every character there is. So case
// folding and Unicode properties need no tables here, and agree with `test` whatever its version of Unicode.
import { type CharSet, unite } from '../regex/char-set.js';

export const [HIGH_SURROGATES, LOW_SURROGATES, PAST_SURROGATES] = [0xd800, 0xdc00, 0xe000];
export const [FIRST_PAIR, PAST_PAIRS] = [0x10000, 0x110000];

const CHUNK = 4096;

/** The characters from `first` to before `end`, in order, each taking `width` code units. */
interface Block {
  readonly first: number;
  readonly width: number;
  readonly text: string;
}

/** Keeps the answers for one set of flags, while one expression is translated. */
export class CharacterOracle {
  private readonly sets = new Map<string, CharSet>();
  private blocks: readonly Block[] | undefined = undefined;

  constructor(private readonly flags: string) {}

  /** `source` must match single characters: code points under the flag u, and otherwise code units. */
  setOf(source: string): CharSet {
    if (this.sets.has(source)) return this.sets.get(source)!;
    // Bounded runs keep the engine's own stack small.
    const runs = new RegExp(`(?:${source}){1,${CHUNK}}`, `g${this.flags}`);
    const cuts: number[] = [];
    for (const { first, width, text } of (this.blocks ??= this.createBlocks())) {
      for (const { index, 0: run } of text.matchAll(runs)) {
        if (cuts.at(-1) === first + index / width) cuts.pop();
        else cuts.push(first + index / width);
        cuts.push(first + (index + run.length) / width);
      }
    }
    return this.sets.set(source, cuts).get(source)!;
  }

  /** The characters that a literal one matches. */
  variantsOf(char: number): CharSet {
    if (!this.flags.includes('i')) return [char, char + 1];
    const digits = char.toString(16).padStart(4, '0');
    return unite([char, char + 1], this.setOf(this.flags.includes('u') ? `\\u{${digits}}` : `\\u${digits}`));
  }

  /** The high surrogates end a block, so that none of them meets a low one. */
  private createBlocks(): Block[] {
    const ends = [0, LOW_SURROGATES, FIRST_PAIR, ...(this.flags.includes('u') ? [PAST_PAIRS] : [])];
    return ends.slice(1).map((end, i) => {
      const chunks: string[] = [];
      for (let char = ends[i]; char < end;) {
        const codes: number[] = [];
        while (codes.length < CHUNK && char < end) codes.push(char++);
        chunks.push(String.fromCodePoint(...codes));
      }
      return { first: ends[i], width: end > FIRST_PAIR ? 2 : 1, text: chunks.join('') };
    });
  }
}
