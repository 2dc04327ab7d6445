import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { ChatError } from '@chat/api';

/** Twice what IRCv3 allows for a line with its tags. */
export const MAX_LINE_BYTES = 16 * 1024;
const TOO_LONG = 'it sent a line of more than 16 KiB; is this an IRC server?';

/** Makes what takes a server's bytes, however they are cut, and calls `each` for every line. It throws if one is too long. */
export function lineReader(fallbackEncoding: string, each: (line: string) => void): (chunk: Buffer) => void {
  const fallback = new TextDecoder(fallbackEncoding);
  /** The start of the next line, with one character for each byte. */
  let rest = '';
  return (chunk) => {
    const lines = (rest + chunk.toString('latin1')).split('\n');
    for (const [index, line] of lines.entries()) {
      if (line.length > MAX_LINE_BYTES) throw new ChatError('IRC_LINE_TOO_LONG', TOO_LONG);
      if (index === lines.length - 1) return void (rest = line);
      const clean = line.replace(/[\r\0]/g, '');
      // The text is decoded apart from what precedes it: an IRC channel's name may be UTF-8 while the text is not.
      const at = `${clean} :`.indexOf(' :', clean.startsWith('@') ? clean.indexOf(' ') + 1 : 0);
      each(decode(clean.slice(0, at), fallback) + decode(clean.slice(at), fallback));
    }
  };
}

function decode(part: string, fallback: TextDecoder): string {
  if (!/[\x80-\xff]/.test(part)) return part;
  const bytes = Buffer.from(part, 'latin1');
  // A server cuts a long line at 512 bytes, also inside a character. What comes before is still UTF-8.
  const isCutAt = (end: number): boolean =>
    isUtf8(bytes.subarray(0, end)) && !isAscii(bytes.subarray(0, end));
  if (isUtf8(bytes) || [-1, -2, -3].some(isCutAt)) return bytes.toString();
  // Streaming avoids a shortcut in some Node versions that reads windows-1252 as Latin-1, and so loses the €.
  return fallback.decode(bytes, { stream: true }) + fallback.decode();
}
