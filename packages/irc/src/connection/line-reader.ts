import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { ChatError } from '@chat/api';

/** Twice what IRCv3 allows for a line with its tags. */
export const MAX_LINE_BYTES = 16 * 1024;
/** The text of a line is decoded apart from what precedes it: an IRC channel's name may be UTF-8 while the text is not. */
const HEAD_AND_TEXT = /^((?:@[^ ]* )?.*?)( :.*)?$/s;

/** Turns the bytes from a server into lines, however they are cut into chunks. */
export class LineReader {
  readonly #fallback: TextDecoder;
  /** The start of the next line, with one character for each byte. */
  #rest = '';

  constructor(fallbackEncoding: string) {
    this.#fallback = new TextDecoder(fallbackEncoding);
  }

  /** Calls `each` for every line that the chunk completes. Throws if one is too long. */
  read(chunk: Buffer, each: (line: string) => void): void {
    const lines = (this.#rest + chunk.toString('latin1')).split('\n');
    for (const [index, line] of lines.entries()) {
      if (line.length > MAX_LINE_BYTES)
        throw new ChatError(
          'IRC_LINE_TOO_LONG',
          'it sent a line of more than 16 KiB; is this an IRC server?',
        );
      if (index === lines.length - 1) return void (this.#rest = line);
      const [, head = '', text = ''] = HEAD_AND_TEXT.exec(line.replace(/[\r\0]/g, '')) ?? [];
      each(this.#decode(head) + this.#decode(text));
    }
  }

  #decode(part: string): string {
    if (!/[\x80-\xff]/.test(part)) return part;
    const bytes = Buffer.from(part, 'latin1');
    if (isUtf8(bytes) || isTruncatedUtf8(bytes)) return bytes.toString();
    // Streaming avoids a shortcut in some Node versions that reads windows-1252 as Latin-1, and so loses the €.
    return this.#fallback.decode(bytes, { stream: true }) + this.#fallback.decode();
  }
}

/** A server cuts a long line at 512 bytes, also inside a character. What comes before is still UTF-8. */
function isTruncatedUtf8(bytes: Buffer): boolean {
  return [1, 2, 3].map((cut) => bytes.subarray(0, -cut)).some((whole) => isUtf8(whole) && !isAscii(whole));
}
