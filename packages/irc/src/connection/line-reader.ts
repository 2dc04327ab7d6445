import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { ChatError } from '@chat/api';

/** Twice what IRCv3 allows for a line with its tags. */
export const MAX_LINE_BYTES = 16 * 1024;
const LINE_FEED = 0x0a;

/** Turns the bytes from a server into lines, however they are cut into chunks. */
export class LineReader {
  readonly #fallback: TextDecoder;
  #rest: Buffer = Buffer.alloc(0);

  constructor(fallbackEncoding: string) {
    this.#fallback = new TextDecoder(fallbackEncoding);
  }

  /** Calls `each` for every line that the chunk completes. Throws if one is too long. */
  read(chunk: Buffer, each: (line: string) => void): void {
    const bytes = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    for (let start = 0; ;) {
      const end = bytes.indexOf(LINE_FEED, start);
      if ((end < 0 ? bytes.length : end) - start > MAX_LINE_BYTES) {
        throw new ChatError(
          'IRC_LINE_TOO_LONG',
          'it sent a line of more than 16 KiB; is this an IRC server?',
        );
      }
      if (end < 0) return void (this.#rest = bytes.subarray(start));
      let text = bytes.toString('utf8', start, end);
      if (text.includes('\ufffd')) text = this.#decodeMixed(bytes.subarray(start, end));
      each(text.replace(/[\r\0]/g, ''));
      start = end + 1;
    }
  }

  /** The text is decoded apart from what precedes it: an IRC channel's name may be UTF-8 while the text is not. */
  #decodeMixed(line: Buffer): string {
    const afterTags = line[0] === '@'.charCodeAt(0) ? line.indexOf(' ') + 1 : 0;
    const textAt = Math.max(0, line.indexOf(' :', afterTags));
    return this.#decode(line.subarray(0, textAt)) + this.#decode(line.subarray(textAt));
  }

  #decode(part: Buffer): string {
    const bytes = part.at(-1) === '\r'.charCodeAt(0) ? part.subarray(0, -1) : part;
    if (isUtf8(bytes) || isTruncatedUtf8(bytes)) return bytes.toString();
    // Streaming avoids a shortcut in some Node versions that reads windows-1252 as Latin-1, and so loses the €.
    return this.#fallback.decode(bytes, { stream: true }) + this.#fallback.decode();
  }
}

/** A server cuts a long line at 512 bytes, also inside a character. What comes before is still UTF-8. */
function isTruncatedUtf8(bytes: Buffer): boolean {
  return [1, 2, 3].map((cut) => bytes.subarray(0, -cut)).some((whole) => isUtf8(whole) && !isAscii(whole));
}
