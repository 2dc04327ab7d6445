import type { ChatMessage, ChatTrace, DroppedLine, Heading } from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Entry } from '../entry.js';
import type { Outcome } from '../mailbox/counts.js';

const KEPT_CHARACTERS = 300;

/** The way of one message through the broker. It has neither its words nor its author. */
export interface Passage {
  way?: Pick<ChatMessage, 'senderId' | 'room' | 'reacts'> & Pick<Entry, 'position' | 'sequence'>;
  changedBy?: readonly string[];
  /** By endpoint. To note every delivery too would cost memory for each listener. */
  failures?: Map<string, Exclude<Outcome, 'delivered'>>;
}

/** A dropped line, and the message that it edits. */
export type Dropped = DroppedLine & { readonly time: number; readonly replaces: string | undefined };

/** Remembers what became of the latest messages, and the latest lines that were dropped on the way in. */
export class Trace implements ChatTrace {
  readonly passages = new QuickLRU<string, Passage>({ maxSize: 5_000 });
  readonly lines = new QuickLRU<string, Dropped>({ maxSize: 500 });
  readonly #unstored = new QuickLRU<string, Heading>({ maxSize: 10_000 });

  dropped(line: DroppedLine & Pick<ChatMessage, 'replaces'>): void {
    const { id, senderId, sender, message, reason, replaces } = line;
    // A slice of a string would keep all of it in memory.
    const start = Buffer.from(message.slice(0, KEPT_CHARACTERS)).toString();
    this.lines.set(id, { id, senderId, sender, message: start, reason, replaces, time: Date.now() });
  }

  /** Notes a message that the journal has missed. An edit goes with its first version. */
  missed({ id, time, room, senderId, sender, origin, copyOf, replaces }: ChatMessage): void {
    const heading = {
      id,
      time,
      room,
      senderId,
      sender,
      ...(origin && { origin }),
      ...(copyOf && { copyOf }),
    };
    if (replaces === undefined) this.#unstored.set(id, heading);
  }

  unstored(): Heading[] {
    return [...this.#unstored.values()];
  }

  forget(id: string): void {
    this.#unstored.delete(id);
    this.lines.delete(id);
    for (const line of [...this.lines.values()]) if (line.replaces === id) this.lines.delete(line.id);
  }

  clear(): void {
    this.lines.clear();
  }

  changed(id: string, by: readonly string[]): void {
    if (by.length > 0) this.#passage(id).changedBy = by;
  }

  dispatched({ message: { id, senderId, room, reacts }, position, sequence }: Entry): void {
    this.#passage(id).way = { senderId, room, position, sequence, ...(reacts && { reacts }) };
  }

  settled(id: string, endpoint: string, outcome: Outcome): void {
    if (outcome !== 'delivered') (this.#passage(id).failures ??= new Map()).set(endpoint, outcome);
  }

  #passage(id: string): Passage {
    const known = this.passages.peek(id);
    const passage = known ?? {};
    if (!known) this.passages.set(id, passage);
    return passage;
  }
}
