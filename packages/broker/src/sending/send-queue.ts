import { ChatError, createMessage, type MessageDraft, type Receipt } from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Mailboxes } from '../routing/mailboxes.js';
import { type Entry, entryOf } from '../entry.js';

const FULL = { messages: 100_000, bytes: 64 * 1024 * 1024 };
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

/** Sent messages until they are accepted. All pass through here, so all listeners see them in one order. */
export class SendQueue {
  readonly #submissions: Submission[] = [];
  /** The latest ids that senders chose. The journal knows only those that it has stored. */
  readonly #sentIds = new QuickLRU<string, Submission['first']>({ maxSize: 10_000 });
  #bytes = 0;
  #isRelaying = false;
  #isPaused = false;
  #sincePause = 0;

  constructor(
    private readonly mailboxes: Mailboxes,
    private readonly resume: () => void,
  ) {}

  get length(): number {
    return this.#submissions.length;
  }

  add(draft: MessageDraft, answer: Submission['answer']): void {
    const entry = entryOf(createMessage(draft));
    if (this.length >= FULL.messages || this.#bytes + entry.bytes > FULL.bytes) {
      const advice = 'Send again shortly, and check that no two listeners answer each other.';
      throw new ChatError('BUSY', `100,000 messages or 64 MiB already wait to be accepted. ${advice}`);
    }
    this.#bytes += entry.bytes;
    const earlier = draft.id === undefined ? undefined : this.#sentIds.get(draft.id);
    const first = earlier ?? { stored: false };
    if (draft.id !== undefined) this.#sentIds.set(draft.id, first);
    this.#submissions.push({ entry, isRepeat: earlier !== undefined, first, answer });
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

  /** Puts a message into the mailboxes and answers its sender. The journal gives no position to a repeat that it knows. */
  accept({ entry, isRepeat, first, answer }: Submission, stored: boolean): void {
    if (!isRepeat) first.stored = stored;
    if (!isRepeat && (!stored || entry.position !== undefined)) this.mailboxes.dispatch(entry);
    answer({ message: entry.message, stored: first.stored, safe: this.mailboxes.unstored.whenSafe() });
  }

  /** The way without a journal. What a listener sends meanwhile waits until all have the message at hand. */
  relayFromMemory(): void {
    if (this.#isRelaying || this.#isPaused) return;
    this.#isRelaying = true;
    for (let left = BATCH.messages; left > 0 && this.length > 0;) {
      for (const submission of this.takeBatch()) {
        this.accept(submission, false);
        left--;
        if (++this.#sincePause === BATCH.messages) void this.#pause();
      }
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
