import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { describeError, errorCode } from '@chat/api';

const MOST_BYTES = 1024 * 1024;

/** Bytes 0x80 to 0x9F of Windows-1252. Some Node versions decode that as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** What has the form of a UTF-8 character, or else one byte. Not after É or ß, which often end a word in quotes. */
const UTF8_OR_BYTE =
  /(?![Éß])[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** A path as users know it: relative if it is below the current folder. */
export function shownPath(path: string): string {
  const below = relative('.', path);
  return below.startsWith('..') || isAbsolute(below) ? path : below || '.';
}

/** The one place that reads users' files. Its errors and warnings name the file. */
export function readText(path: string, warn: (warning: string) => void = () => undefined): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MOST_BYTES) throw new Error(`it has ${stats.size} bytes, and the limit is 1 MiB`);
    const { text, strayLines } = decode(readFileSync(path));
    if (text.includes('\0')) throw new Error('it is not text; save it as UTF-8');
    const [line, ...others] = strayLines;
    const more =
      others.length > 0 ? `, here and on ${others.length} more ${others.length > 1 ? 'lines' : 'line'}` : '';
    if (line)
      warn(
        `${shownPath(path)}:${line}: what is not UTF-8 is read as Windows-1252${more}. Save the file as UTF-8.`,
      );
    return text;
  } catch (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'there is no such file' : describeError(error);
    throw new Error(`${shownPath(path)}: cannot be read: ${cause}.`, { cause: error });
  }
}

function decode(bytes: Buffer): { text: string; strayLines: number[] } {
  const strayLines: number[] = [];
  // Settings begin with an ASCII character, so without a byte-order mark its zero byte tells.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0)
    return { text: new TextDecoder('utf-16le').decode(bytes), strayLines };
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0)
    return { text: new TextDecoder('utf-16be').decode(bytes), strayLines };
  const lines = bytes
    .toString('latin1')
    .replace(/^(\xef\xbb\xbf)+/, '')
    .split(/(?<=\n|\r(?!\n))/);
  const decoded = lines.map((line, index) => {
    const utf8 = asUtf8(line);
    if (utf8 !== undefined) return utf8;
    strayLines.push(index + 1);
    // A word pasted from a Windows-1252 file must not garble the UTF-8 around it.
    return line.replace(UTF8_OR_BYTE, (found) => asUtf8(found) ?? asWindows1252(found));
  });
  return { text: decoded.join(''), strayLines };
}

/** `bytes` has one character for each byte. */
function asUtf8(bytes: string): string | undefined {
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString() : undefined;
}

function asWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}
