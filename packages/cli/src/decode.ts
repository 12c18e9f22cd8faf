const { isUtf8 } = process.getBuiltinModule('node:buffer');

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** By the byte-order mark or, since every input starts with ASCII, by where the zero byte is. */
export function encodingOf([first, second]: Buffer): Encoding {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

/** The well-formed sequences of UTF-8 beyond ASCII, as Latin-1 shows them. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UNFINISHED_SEQUENCE = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** What Windows puts at 0x80 to 0x9f, where Latin-1 has control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Turns chunks of bytes, cut anywhere, into text without a byte-order mark. A byte that is not UTF-8 is Latin-1. */
export class Decoder {
  /** The start of a character that the last chunk did not finish. */
  private held: Buffer = Buffer.alloc(0);
  private isAtStart = true;

  constructor(private readonly encoding: Encoding) {}

  decode(chunk: Buffer): string {
    const bytes = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    const end = bytes.length - this.unfinishedLength(bytes);
    this.held = bytes.subarray(end);
    const text = this.convert(bytes.subarray(0, end));
    const hasMark = this.isAtStart && text.startsWith('\ufeff');
    this.isAtStart &&= text === '';
    return hasMark ? text.slice(1) : text;
  }

  /** What is left when there are no more chunks. */
  end(): string {
    return this.encoding === 'utf-8' ? this.convert(this.held) : '';
  }

  private unfinishedLength(bytes: Buffer): number {
    if (this.encoding !== 'utf-8') return bytes.length % 2;
    if (!(bytes.at(-1)! >= 0x80)) return 0;
    return UNFINISHED_SEQUENCE.exec(bytes.subarray(-3).toString('latin1'))?.[0].length ?? 0;
  }

  private convert(bytes: Buffer): string {
    if (this.encoding === 'utf-16le') return bytes.toString('utf16le');
    if (this.encoding === 'utf-16be') return Buffer.from(bytes).swap16().toString('utf16le');
    if (isUtf8(bytes)) return bytes.toString('utf8');
    // Sequence by sequence, so that a symbol reads the same wherever the chunks are cut.
    return bytes
      .toString('latin1')
      .replace(UTF8_SEQUENCE, (sequence) => Buffer.from(sequence, 'latin1').toString('utf8'))
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}
