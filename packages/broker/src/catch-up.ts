import { type ChatMessage, createMessage, type ListenerProperties } from '@chat/api';
import { type Entry, entryOf } from './entry.js';

/** Until it is this old, a message in a long queue is part of a burst rather than of a backlog. */
const LATE_MS = 60_000;
/** A listener hears of its skips once after each absence, and otherwise at most this often. */
const ANNOUNCE_EVERY_MS = 60_000;

/** Keeps a backlog from flooding a place that people read, and words the one line about what was left out. */
export class CatchUp {
  limits: ListenerProperties['catchUp'];
  /** Skipped messages, until the listener has confirmed the line about them. */
  unannounced = 0;
  #isAnnouncing = false;
  #announcedAt = -Infinity;
  /** The listener was down or away, and has not yet come within the count. */
  #isBehind = false;

  /** For a listener that has just come, and so has no line under way. */
  restart(limits: ListenerProperties['catchUp']): void {
    this.limits = limits;
    this.#isAnnouncing = false;
    this.#announcedAt = -Infinity;
  }

  fallBehind(): void {
    this.#isBehind = true;
    this.#announcedAt = -Infinity;
  }

  /** `queued` counts this message and all after it. */
  skips(message: ChatMessage, queued: number): boolean {
    if (!this.limits) return false;
    if (queued <= this.limits.maxCount) this.#isBehind = false;
    else if (this.#isBehind || Date.now() - message.time > LATE_MS) return true;
    return this.isTooOld(message);
  }

  isTooOld(message: ChatMessage | undefined): boolean {
    return !!this.limits && !!message && Date.now() - message.time > this.limits.maxAgeMs;
  }

  /** The line to send before the next message, if one is due. Call `announced` once it is settled. */
  announcement(rooms: readonly string[] | undefined): Entry | undefined {
    const count = this.unannounced;
    if (count === 0 || !this.limits || this.#isAnnouncing) return undefined;
    if (Date.now() - this.#announcedAt < ANNOUNCE_EVERY_MS) return undefined;
    this.#isAnnouncing = true;
    this.#announcedAt = Date.now();
    const message = `${count} earlier ${count === 1 ? 'message was' : 'messages were'} skipped while catching up`;
    const line = createMessage({ senderId: 'hub', sender: 'hub', kind: 'event', room: rooms?.[0], message });
    return { ...entryOf(line, undefined), announces: count };
  }

  announced(count: number): void {
    this.unannounced -= count;
    this.#isAnnouncing = false;
  }
}
