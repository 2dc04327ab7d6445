import { ChatError, type Deletion, type MessageHolder, type Receipt } from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Holders } from '../deleting/holders.js';
import { type Entry, scrub } from '../entry.js';
import type { Mailboxes } from '../routing/mailboxes.js';

const FULL = { messages: 100_000, bytes: 64 * 1024 * 1024 };
/** A flood must not keep out the deletions that end it, so they are let in until twice as much waits. */
const DELETIONS_FULL = { messages: 2 * FULL.messages, bytes: 2 * FULL.bytes };
/** Little enough for a commit or a turn of the event loop to be short, and for a mailbox to take all of it at once. */
const BATCH = { messages: 1_000, bytes: 1024 * 1024 };

interface Submission {
  readonly entry: Entry;
  /** Its id was sent before. It waits its turn all the same, as it is safe only once all before it are. */
  readonly isRepeat: boolean;
  /** Shared with its repeats. */
  readonly first: { stored: boolean };
  readonly answer: (receipt: Receipt) => void;
}

/** Whether it is to be stored and delivered. The others only wait for their receipt. */
export const goesOn = ({ entry, isRepeat }: Submission): boolean => !isRepeat && !entry.withdrawn;

/** Sent messages until they are accepted. All pass through here, so all listeners see them in one order. */
export class SendQueue implements MessageHolder {
  readonly #submissions: Submission[] = [];
  /** The latest ids that senders chose. The journal knows only those that it has stored. */
  readonly #sentIds = new QuickLRU<string, Submission['first']>({ maxSize: 10_000 });
  #bytes = 0;
  #isRelaying = false;
  #isPaused = false;
  #sincePause = 0;

  constructor(
    private readonly mailboxes: Mailboxes,
    private readonly holders: Holders,
    private readonly resume: () => void,
  ) {}

  get length(): number {
    return this.#submissions.length;
  }

  /** False for a repeat, which only a message whose sender chose its id can be. */
  add(entry: Entry, chosenId: string | undefined, answer: Submission['answer']): boolean {
    const full = entry.sort === 'deletion' ? DELETIONS_FULL : FULL;
    if (this.length >= full.messages || this.#bytes + entry.bytes > full.bytes) {
      const advice = 'Send again shortly, and check that no two listeners answer each other.';
      throw new ChatError('BUSY', `100,000 messages or 64 MiB already wait to be accepted. ${advice}`);
    }
    this.#bytes += entry.bytes;
    const earlier = chosenId === undefined ? undefined : this.#sentIds.get(chosenId);
    const first = earlier ?? { stored: false };
    if (chosenId !== undefined) this.#sentIds.set(chosenId, first);
    this.#submissions.push({ entry, isRepeat: earlier !== undefined, first, answer });
    return earlier === undefined;
  }

  forget({ deletes }: Deletion): void {
    const isDeleted = (id: string): boolean => id === deletes;
    for (const { entry } of this.#submissions) scrub(entry, isDeleted);
  }

  takeBatch(): Submission[] {
    const before = this.#bytes;
    let count = 0;
    for (const { entry } of this.#submissions) {
      this.#bytes -= entry.bytes;
      if (++count === BATCH.messages || before - this.#bytes >= BATCH.bytes) break;
    }
    return this.#submissions.splice(0, count);
  }

  /** Puts messages into the mailboxes and answers their senders. The journal gives no position to a repeat that it knows. */
  accept(batch: readonly Submission[], stored: boolean): void {
    if (!stored) this.mailboxes.keepDeletions(batch.filter(goesOn).map(({ entry }) => entry));
    for (const submission of batch) {
      const { entry, isRepeat, first, answer } = submission;
      if (!isRepeat) first.stored = stored;
      if (goesOn(submission) && (!stored || entry.position !== undefined)) this.mailboxes.dispatch(entry);
      if (!isRepeat && entry.withdrawn && entry.position === undefined) this.holders.discard(entry.message);
      answer({ message: entry.message, stored: first.stored, safe: this.mailboxes.whenSafe() });
    }
  }

  /** The way without a journal. What a listener sends meanwhile waits until all have the message at hand. */
  relayFromMemory(): void {
    if (this.#isRelaying || this.#isPaused) return;
    this.#isRelaying = true;
    for (let left = BATCH.messages; left > 0 && this.length > 0;) {
      const batch = this.takeBatch();
      this.accept(batch, false);
      left -= batch.length;
      const wasDue = this.#sincePause >= BATCH.messages;
      this.#sincePause += batch.length;
      if (!wasDue && this.#sincePause >= BATCH.messages) void this.#pause();
    }
    this.#isRelaying = false;
  }

  /** Else a loop of `await send()`, or two listeners that answer each other, would starve every socket and timer. */
  async #pause(): Promise<void> {
    // Not before the sender's own code ends: to hold up a synchronous loop of sends would only fill the queue.
    await Promise.resolve();
    this.#isPaused = true;
    await new Promise(setImmediate);
    this.#isPaused = false;
    this.#sincePause = 0;
    this.resume();
  }
}
