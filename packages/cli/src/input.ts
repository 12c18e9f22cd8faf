import type { Stats } from 'node:fs';
import { Decoder, encodingOf } from './decode.js';
import { heapComplaint } from './memory.js';
import { Failure, describeError, fs, usageError } from './system.js';

/** The most bytes in a file, after decompression. A dialogue on a pipe may go on for ever. */
export const MAX_INPUT_BYTES = 256 * 2 ** 20;

/** A shorter text is not worth a look at the heap. */
const LONG_TEXT = 2 ** 22;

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

const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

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

  /** Whether it is read from this file, by whatever name. */
  isStoredIn({ dev, ino }: Stats): boolean {
    const own = this.status();
    return own.dev === dev && own.ino === ino;
  }

  /** The text, decompressed and decoded, in chunks as it arrives. */
  async *chunks(): AsyncGenerator<string, void> {
    const source = this.bytes();
    try {
      let head: Buffer = Buffer.alloc(0);
      for (let step; head.length < 2 && !(step = await source.next()).done;) {
        head = head.length === 0 ? step.value : Buffer.concat([head, step.value]);
      }
      if (isGzip(head)) head = this.gunzip(Buffer.concat(await this.collect(head, source)));
      const decoder = this.decoderFor(head);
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
    const chunks = (await this.collect(head, rest)).filter((chunk) => chunk !== '');
    if (chunks.length > 1) this.expectRoom(chunks.reduce((length, chunk) => length + chunk.length, 0));
    return chunks.join('');
  }

  /** The whole text; or the bytes, decompressed, if they are of a binary format. */
  async content(isBinary: (bytes: Buffer) => boolean): Promise<string | Buffer> {
    const stored = Buffer.concat(await this.collect<Buffer>(Buffer.alloc(0), this.bytes()));
    const bytes = isGzip(stored) ? this.gunzip(stored) : stored;
    if (isBinary(bytes)) return bytes;
    const decoder = this.decoderFor(bytes);
    return decoder.decode(bytes) + decoder.end();
  }

  private status(): Stats {
    try {
      return this.path === undefined ? fs.fstatSync(0) : fs.statSync(this.path);
    } catch (error) {
      throw this.unreadable(describeError(error));
    }
  }

  private async *bytes(): AsyncGenerator<Buffer, void> {
    const { path } = this;
    try {
      const status = this.status();
      if (status.isDirectory()) throw this.unreadable('it is a directory');
      if (path !== undefined && status.isFile()) {
        if (status.size > MAX_INPUT_BYTES) throw this.tooLarge();
        yield fs.readFileSync(path);
      } else {
        yield* path === undefined || path === '/dev/stdin' ? process.stdin : fs.createReadStream(path);
      }
    } catch (error) {
      throw error instanceof Failure ? error : this.unreadable(describeError(error));
    }
  }

  private async collect<Chunk extends string | Buffer>(head: Chunk, rest: AsyncIterable<Chunk>): Promise<Chunk[]> {
    const chunks = [head];
    let size = head.length;
    for await (const chunk of rest) {
      if ((size += chunk.length) > MAX_INPUT_BYTES) throw this.tooLarge();
      if (size % LONG_TEXT < chunk.length) this.expectRoom(LONG_TEXT);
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

  private decoderFor(head: Buffer): Decoder {
    const start = head.toString('latin1', 0, 8);
    const advice = OTHER_FORMATS.find(([mark]) => start.startsWith(mark))?.[1];
    if (advice) throw new Failure(`${this.name} ${advice}`);
    if (start.includes('\0\0')) throw new Failure(`${this.name} is not text`);
    this.expectRoom(head.length);
    return new Decoder(encodingOf(head));
  }

  private expectRoom(length: number): void {
    const complaint = length >= LONG_TEXT && heapComplaint(length);
    if (complaint) throw new Failure(`${this.name} is too large for the ${complaint}`);
  }

  private unreadable(cause: string): Failure {
    return usageError(`cannot read ${this.name}: ${cause}`);
  }

  private tooLarge(): Failure {
    return new Failure(`${this.name} is past the limit of ${MAX_INPUT_BYTES / 2 ** 20} MB of text`);
  }
}
