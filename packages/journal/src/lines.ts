/** The longest message, with every character escaped, takes less than half of this. */
const MOST_LINE_BYTES = 1024 * 1024;
const NEWLINE = 0x0a;

/** The lines of UTF-8 text, or of UTF-16 with a byte order mark, as Windows PowerShell saves it. Throws at a bad one. */
export async function* linesOf(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  // It also drops a byte order mark, at the start of any line: files get joined with `cat`.
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const decode = (line: Buffer): string => {
    try {
      return decoder.decode(line);
    } catch {
      throw new Error('it is not UTF-8 text');
    }
  };
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of asUtf8(input)) {
    rest = Buffer.concat([rest, chunk]);
    for (let end; (end = rest.indexOf(NEWLINE)) >= 0; rest = rest.subarray(end + 1)) {
      yield decode(rest.subarray(0, end));
    }
    if (rest.length > MOST_LINE_BYTES) throw new Error('it is longer than 1 MiB');
  }
  yield decode(rest);
}

async function* asUtf8(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let utf16: InstanceType<typeof TextDecoder> | false | undefined;
  for await (const chunk of input) {
    // No UTF-8 text begins with either byte.
    utf16 ??=
      (chunk[0] === 0xff || chunk[0] === 0xfe) &&
      new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : 'utf-16be');
    yield utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk;
  }
}
