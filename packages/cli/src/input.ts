import { Decoder, encodingOf } from './decode.js';
import { Failure, describeError, fs, usageError } from './system.js';

/** The most bytes in a file, after decompression. A dialogue on a pipe may go on for ever. */
export const MAX_INPUT_BYTES = 256 * 2 ** 20;

/** How other formats start, as Latin-1 shows it. */
const OTHER_FORMATS: readonly (readonly [start: string, advice: string])[] = [
  ['\xfd7zXZ', 'is compressed with xz; unpack it first, or use gzip'],
  ['BZh', 'is compressed with bzip2; unpack it first, or use gzip'],
  ['(\xb5/\xfd', 'is compressed with zstd; unpack it first, or use gzip'],
  ['PK\x03\x04', 'is a zip archive; unpack it first'],
  ['\xff\xfe\0\0', 'is in UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'is in UTF-32; save it as UTF-8'],
  ['{\\rtf', 'is rich text; save it as plain text'],
];

/** A file, or standard input if there is none or it is `-`. */
export class Input {
  /** For messages. */
  readonly name: string;
  private readonly path: string | undefined;

  constructor(path: string | undefined) {
    this.path = path === '-' ? undefined : path;
    this.name = this.path ?? 'standard input';
  }

  get isFile(): boolean {
    return this.path !== undefined;
  }

  /** The text, decompressed and decoded, in chunks as it arrives. */
  async *chunks(): AsyncGenerator<string, void> {
    const source = this.bytes();
    try {
      let head: Buffer = Buffer.alloc(0);
      for (let step; head.length < 2 && !(step = await source.next()).done;) {
        head = head.length === 0 ? step.value : Buffer.concat([head, step.value]);
      }
      if (head[0] === 0x1f && head[1] === 0x8b) head = this.gunzip(Buffer.concat(await this.collect(head, source)));
      this.rejectOtherFormats(head);
      const decoder = new Decoder(encodingOf(head));
      yield decoder.decode(head);
      for await (const chunk of source) yield decoder.decode(chunk);
      yield decoder.end();
    } finally {
      await source.return();
    }
  }

  /** Reads chunks until one is not blank, which is enough to tell the format. */
  async firstWords(chunks: AsyncIterator<string, void>): Promise<string> {
    let head = '';
    for (let step; !(step = await chunks.next()).done;) {
      head += step.value;
      if (/\S/.test(step.value)) break;
      if (head.length > MAX_INPUT_BYTES) throw this.tooLarge();
    }
    return head;
  }

  /** The whole text. If some has been read, pass that and the rest. */
  async text(head = '', rest: AsyncIterable<string> = this.chunks()): Promise<string> {
    return (await this.collect(head, rest)).filter((chunk) => chunk !== '').join('');
  }

  private async *bytes(): AsyncGenerator<Buffer, void> {
    const { path } = this;
    try {
      const status = path === undefined ? undefined : fs.statSync(path);
      if (status?.isFile() || status?.isDirectory()) {
        if (status.size > MAX_INPUT_BYTES) throw this.tooLarge();
        yield fs.readFileSync(path!);
      } else {
        yield* path === undefined || path === '/dev/stdin' ? process.stdin : fs.createReadStream(path);
      }
    } catch (error) {
      throw error instanceof Failure ? error : usageError(`cannot read ${this.name}: ${describeError(error)}`);
    }
  }

  private async collect<Chunk extends string | Buffer>(head: Chunk, rest: AsyncIterable<Chunk>): Promise<Chunk[]> {
    const chunks = [head];
    let size = head.length;
    for await (const chunk of rest) {
      if ((size += chunk.length) > MAX_INPUT_BYTES) throw this.tooLarge();
      chunks.push(chunk);
    }
    return chunks;
  }

  private gunzip(bytes: Buffer): Buffer {
    try {
      return process.getBuiltinModule('node:zlib').gunzipSync(bytes, { maxOutputLength: MAX_INPUT_BYTES });
    } catch (error) {
      throw error instanceof RangeError
        ? this.tooLarge()
        : new Failure(`${this.name} is a damaged gzip file: ${describeError(error)}`);
    }
  }

  private rejectOtherFormats(head: Buffer): void {
    const start = head.toString('latin1', 0, 8);
    const advice = OTHER_FORMATS.find(([mark]) => start.startsWith(mark))?.[1];
    if (advice) throw new Failure(`${this.name} ${advice}`);
    if (start.includes('\0\0')) throw new Failure(`${this.name} is not text`);
  }

  private tooLarge(): Failure {
    return new Failure(`${this.name} is past the limit of ${MAX_INPUT_BYTES / 2 ** 20} MB of text`);
  }
}
