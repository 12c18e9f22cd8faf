// A link carries its problem in the fragment, which browsers send to no server: "#v1=", then the UTF-8 text, deflated
// (RFC 1951) and in base64url. Links outlive releases, so another format needs another prefix, and this one must stay.
const PREFIX = '#v1=';

/** A short link can unpack to gigabytes. */
const MAX_BYTES = 20e6;

export async function fragmentFor(text: string): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > MAX_BYTES) throw new Error(`A link holds at most ${MAX_BYTES / 1e6} MB.`);
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream('deflate-raw'))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join('');
  return PREFIX + btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The problem in a fragment; undefined if it carries none. */
export async function textFrom(fragment: string): Promise<string | undefined> {
  if (!/^#v\d+=/.test(fragment)) return undefined;
  if (!fragment.startsWith(PREFIX)) throw new Error('This link was made by a later version of the playground.');
  let size = 0;
  const limiter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MAX_BYTES) output.error();
      else output.enqueue(chunk);
    },
  });
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    return await new Response(
      packed.stream().pipeThrough(new DecompressionStream('deflate-raw')).pipeThrough(limiter),
    ).text();
  } catch (cause) {
    const fault =
      size > MAX_BYTES ? `holds more than the limit of ${MAX_BYTES / 1e6} MB` : 'is damaged, or was cut short';
    throw new Error(`This link ${fault}.`, { cause });
  }
}
