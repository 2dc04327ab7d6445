import { type ChatMessage, createMessage, type ListenerProperties } from '@chat/api';

/** Until it is this old, a message in a long queue is part of a burst rather than of a backlog. */
const LATE_MS = 60_000;
/** A listener that cannot keep up hears of its skips at most this often. */
const ANNOUNCE_EVERY_MS = 60_000;

/** Keeps a backlog from flooding a place that people read, and words the one line about what was left out. */
export class CatchUp {
  limits: ListenerProperties['catchUp'];
  unannounced = 0;
  /** The listener was down or away, and has not yet come within the count. */
  #behind = false;
  #announcedAt = -Infinity;

  fallBehind(): void {
    this.#behind = true;
    this.#announcedAt = -Infinity;
  }

  /** `queued` counts this message and all after it. */
  skips({ time }: ChatMessage, queued: number): boolean {
    if (!this.limits) return false;
    const age = Date.now() - time;
    if (queued <= this.limits.maxCount) this.#behind = false;
    else if (this.#behind || age > LATE_MS) return true;
    return age > this.limits.maxAgeMs;
  }

  /** The line to send before the next message, if one is due. With nothing else to send it always is. */
  announcement(room: string, isIdle: boolean): { message: ChatMessage; count: number } | undefined {
    const count = this.unannounced;
    if (!this.limits || count === 0) return undefined;
    if (!isIdle && Date.now() - this.#announcedAt < ANNOUNCE_EVERY_MS) return undefined;
    this.unannounced = 0;
    this.#announcedAt = Date.now();
    const message = `${count} earlier ${count === 1 ? 'message was' : 'messages were'} skipped while catching up`;
    return {
      message: createMessage({ senderId: 'hub', sender: 'hub', kind: 'event', room, message }),
      count,
    };
  }
}
