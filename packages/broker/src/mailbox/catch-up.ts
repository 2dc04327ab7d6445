import { ageOf, type ChatMessage, createMessage, type ListenerProperties } from '@chat/api';
import type { Entry } from '../entry.js';
import type { Counts, Outcome } from './counts.js';

/** Until it is this old, a message in a long queue is part of a burst rather than of a backlog. */
const LATE_MS = 60_000;
/** A listener hears of its skips once after each absence, and otherwise at most this often. */
const ANNOUNCE_EVERY_MS = 60_000;

/** Keeps a backlog from flooding a place that people read, and words the one line about what was left out. */
export class CatchUp {
  /** The number in that line, while the listener has it and has not settled it. */
  announcing = 0;
  #announcedAt = -Infinity;
  /** The listener was down or away, and has not yet come within the count. */
  #isBehind = false;

  constructor(
    private readonly limits: NonNullable<ListenerProperties['catchUp']>,
    private readonly counts: Counts,
  ) {}

  /** After an outage, or after an absence that left more `waiting` than the limit allows. */
  fallBehind(waiting = Infinity): void {
    if (waiting <= this.limits.maxCount) return;
    this.#isBehind = true;
    this.#announcedAt = -Infinity;
  }

  /** `talk` counts the talk from this message on. */
  skips({ message, sort }: Entry, talk: number): boolean {
    if (talk <= this.limits.maxCount) this.#isBehind = false;
    else if (sort === 'talk' && (this.#isBehind || ageOf(message.time) > LATE_MS)) return true;
    return this.isTooOld(message);
  }

  /** It is never too late for a deletion, or to take a reaction off. */
  isTooOld(message: ChatMessage | undefined): boolean {
    if (message === undefined || message.deletes !== undefined || message.reacts?.removed) return false;
    return ageOf(message.time) > this.limits.maxAgeMs;
  }

  /** The line about the skipped messages, if one is due. */
  announce(room: string | undefined): ChatMessage | undefined {
    const count = this.counts.unannounced;
    if (count === 0 || performance.now() - this.#announcedAt < ANNOUNCE_EVERY_MS) return undefined;
    this.announcing = count;
    this.#announcedAt = performance.now();
    const message = `${count} earlier ${count === 1 ? 'message was' : 'messages were'} skipped while catching up`;
    return createMessage({ senderId: 'hub', sender: 'hub', kind: 'event', room, message });
  }

  /** A line that itself grew too old has told nobody. */
  announced(outcome: Outcome): void {
    if (outcome === 'delivered' || 'refused' in outcome) this.counts.unannounced -= this.announcing;
    this.announcing = 0;
  }
}
