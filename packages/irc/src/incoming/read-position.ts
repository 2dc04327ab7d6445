import { derivedId } from '@chat/api/channel';
import type { Said } from './incoming-text.js';

/** Lines of one millisecond, or of one second on some servers. */
const MOST_AT_ONCE = 10_000;

/** Gives lines ids that are the same when they are read again. Use one for each reading. */
export class LineIds {
  #time: number | undefined;
  readonly #counts = new Map<string, number>();

  /** Undefined on a server that gives neither ids nor times, and so cannot replay. */
  next({ event: { tags, time, nick, message } }: Said): string | undefined {
    if (tags.msgid) return derivedId(tags.msgid);
    if (time !== this.#time) this.#counts.clear();
    this.#time = time;
    if (time === undefined || this.#counts.size >= MOST_AT_ONCE) return undefined;
    // The same words at the same time are still two lines.
    const line = derivedId(time, nick, message);
    const count = (this.#counts.get(line) ?? 0) + 1;
    this.#counts.set(line, count);
    return `${line}-${count}`;
  }
}

/** Up to where the hub has heard an IRC channel: the server's time of the last line, or of the hub's first JOIN. */
export class ReadPosition {
  time = 0;
  /** The id of the last line. Empty until there has been one. */
  last = '';
  /** The ids of the lines that have this very time. */
  readonly #ids = new Set<string>();

  static parse(saved: string | undefined): ReadPosition | undefined {
    const [, time, id = ''] = /^(\d{1,15}) (\S*)$/.exec(saved ?? '') ?? [];
    if (!time) return undefined;
    const position = new ReadPosition();
    position.advance(Number(time), id);
    return position;
  }

  toString(): string {
    return `${this.time} ${this.last}`;
  }

  covers(time: number, id = '?'): boolean {
    return time < this.time || this.#ids.has(id);
  }

  advance(time: number, id: string): void {
    if (time !== this.time || this.#ids.size >= MOST_AT_ONCE) this.#ids.clear();
    this.time = time;
    this.last = id;
    this.#ids.add(id);
  }
}
