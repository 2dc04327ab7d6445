import { derivedId } from '@chat/api/channel';
import type { TextEvent } from '#irc-framework/client';

/** Lines of one millisecond, or of one second on some servers. */
const MOST_AT_ONCE = 10_000;
/** Stands for the last line while the hub, which had been there, is refused. */
export const SHUT_OUT = 'shut out';

/** Something said in an IRC channel, as it came. */
export interface Said extends TextEvent {
  readonly kind: 'text' | 'action' | 'notice';
  /** Said by this hub, on this connection or another. */
  readonly isOurs: boolean;
  /** What `LineIds` has given it. */
  readonly id?: string | undefined;
}

/** Gives lines ids that are the same when they are read again. Use one for each reading. */
export class LineIds {
  #time: number | undefined;
  readonly #counts = new Map<string, number>();

  /** Undefined on a server that gives neither ids nor times, and so cannot replay. */
  next({ tags, time, nick, message }: Said): string | undefined {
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
  /** Undefined until the hub has been there. */
  time: number | undefined;
  /** The id of the last line. Empty until there has been one. */
  last = '';
  /** The ids of the lines that have this very time. */
  readonly #ids = new Set<string>();

  constructor(
    saved: string | undefined,
    private readonly save: (position: string) => void,
  ) {
    const [, time, id = ''] = /^(\d{1,15}) (\S*)$/.exec(saved ?? '') ?? [];
    this.time = time ? Number(time) : undefined;
    this.#ids.add((this.last = saved === SHUT_OUT ? saved : id));
  }

  /** People now speak among themselves, so the hub goes on from its return, whatever the server replays. */
  shutOut(): void {
    if (this.time === undefined) return;
    this.time = undefined;
    this.save((this.last = SHUT_OUT));
  }

  /** Whether the hub has heard a line. */
  covers({ time, id = '?' }: Said): boolean {
    return time !== undefined && (time < (this.time ?? 0) || this.#ids.has(id));
  }

  advance(time: number, id: string): void {
    if (time !== this.time || this.#ids.size >= MOST_AT_ONCE) this.#ids.clear();
    this.time = time;
    this.last = id;
    this.#ids.add(id);
    this.save(`${time} ${id}`);
  }
}
