// The one place where the bytes of users' files become text.
import { isAscii, isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describeError, errorCode } from '@chat/api';
import { shownPath } from '@chat/api/files';
import type Iconv from 'iconv-lite';
import type * as Chardet from 'jschardet';

const MOST_BYTES = 1024 * 1024;
const ENCODINGS = ['utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be', 'windows-1252'];
const MIXED = 'it mixes UTF-8 with another encoding, or is not text; save it as UTF-8';
const require = createRequire(import.meta.url);

/** Reads a file of settings. Its errors and warnings name the file. */
export function readText(path: string, warn?: (warning: string) => void): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MOST_BYTES) throw new Error(`it has ${stats.size} bytes, and the limit is 1 MiB`);
    const bytes = readFileSync(path);
    const guessed = (): void => warn?.(`${shownPath(path)} is read as Windows-1252. Save it as UTF-8.`);
    const text = decoderFor(bytes, guessed)(bytes, true);
    if (text.includes('\0')) throw new Error('it is not text; save it as UTF-8');
    return text.replace(/^\ufeff+/, '');
  } catch (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'there is no such file' : describeError(error);
    throw new Error(`${shownPath(path)}: cannot be read: ${cause}.`, { cause: error });
  }
}

/** The text of a stream, piece by piece. Its first mebibyte tells the encoding. */
export async function* textOf(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let bytes = Buffer.alloc(0);
  let decode: ReturnType<typeof decoderFor> | undefined;
  for await (const chunk of input) {
    bytes = Buffer.concat([bytes, chunk]);
    if (!decode && bytes.length <= MOST_BYTES) continue;
    yield (decode ??= decoderFor(bytes))(bytes, false);
    bytes = Buffer.alloc(0);
  }
  yield (decode ?? decoderFor(bytes))(bytes, true);
}

function decoderFor(start: Buffer, guessed?: () => void): (bytes: Buffer, isLast: boolean) => string {
  // The detector's model takes 50 ms and 50 MB to load, which a hub is spared where nothing is in doubt.
  const { encoding } =
    isUtf8(start) && !start.includes(0)
      ? { encoding: 'utf-8' }
      : (require('jschardet') as typeof Chardet).detect(start, { detectEncodings: ENCODINGS });
  if (encoding === 'Windows-1252') {
    const lines = start.toString('latin1').split('\n');
    if (lines.map((line) => Buffer.from(line, 'latin1')).some((line) => !isAscii(line) && isUtf8(line)))
      throw new Error(MIXED);
    guessed?.();
    // Some versions of Node take this encoding for Latin-1.
    return (bytes) => (require('iconv-lite') as typeof Iconv).decode(bytes, encoding);
  }
  // The detector has one name for both byte orders if the file begins with a mark.
  const utf16 = encoding === 'utf-16-be' || start[0] === 0xfe ? 'utf-16be' : 'utf-16le';
  const decoder = new TextDecoder(/^utf-16/i.test(encoding ?? '') ? utf16 : 'utf-8', { fatal: true });
  return (bytes, isLast) => {
    try {
      return decoder.decode(bytes, { stream: !isLast });
    } catch {
      throw new Error(MIXED);
    }
  };
}
