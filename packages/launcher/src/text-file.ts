import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { describeError, errorCode } from '@chat/api';

const MOST_BYTES = 1024 * 1024;

/** Bytes 0x80 to 0x9F of Windows-1252. Some Node versions decode that as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A path as users know it: relative if it is below the current folder. */
export function shownPath(path: string): string {
  const below = relative('.', path);
  return below.startsWith('..') || isAbsolute(below) ? path : below || '.';
}

/** The one place that reads users' files. Its errors name the file. */
export function readText(path: string): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MOST_BYTES) throw new Error(`it has ${stats.size} bytes, and the limit is 1 MiB`);
    const text = decode(readFileSync(path));
    if (text.includes('\0')) throw new Error('it is not text; save it as UTF-8');
    return text;
  } catch (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'there is no such file' : describeError(error);
    throw new Error(`${shownPath(path)}: cannot be read: ${cause}.`, { cause: error });
  }
}

function decode(bytes: Buffer): string {
  // Settings begin with an ASCII character, so without a byte-order mark its zero byte tells.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0)
    return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0)
    return new TextDecoder('utf-16be').decode(bytes);
  // Line by line, as a line pasted from a Windows-1252 file must not garble the UTF-8 around it.
  const lines = bytes.toString('latin1').replace(/^(\xef\xbb\xbf)+/, '');
  return lines.replace(/.+/g, (line) => decodeLine(Buffer.from(line, 'latin1')));
}

function decodeLine(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}
