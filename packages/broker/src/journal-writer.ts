import {
  type BrokerStatus,
  ChatError,
  type ChatJournal,
  type ChatMessage,
  describeError,
  type Logger,
} from '@chat/api';
import { CursorBook, type Mailboxes } from './cursor-book.js';
import { type Entry, entryOf } from './entry.js';
import type { Mailbox } from './mailbox.js';

/** The most that may wait for the disk. Past it, `send` is refused. */
const QUEUE = { messages: 100_000, bytes: 64 * 1024 * 1024 };
/** Little enough for a commit to be short, and for a mailbox to take all of it at once. */
const BATCH = { messages: 1_000, bytes: 1024 * 1024 };

interface Submission {
  readonly entry: Entry;
  readonly accepted: (message: ChatMessage) => void;
}

/**
 * The broker's one way to write to the journal. Messages and cursors that come up in the same turn of the event loop
 * share a commit, and one task runs at a time, so messages stay in order while the journal comes, fails or goes.
 */
export class JournalWriter {
  /** Set once the cursors of `#offered` are restored. Any earlier, a commit could overwrite one. */
  journal: ChatJournal | undefined;
  readonly cursors: CursorBook;
  wasOffered = false;
  #offered: ChatJournal | undefined;
  #failure: string | undefined;
  #tasks = 0;
  #latest: Promise<void> = Promise.resolve();
  #isCommitDue = false;
  readonly #queue: Submission[] = [];
  #queuedBytes = 0;
  /** The mailboxes whose cursors go into the next commit, and who waits for that. */
  #moved = new Set<Mailbox>();
  #waiters: (() => void)[] = [];

  constructor(
    private readonly directory: () => Mailboxes,
    private readonly dispatch: (entry: Entry) => void,
    private readonly log: Logger,
  ) {
    this.cursors = new CursorBook(directory);
  }

  /** False if a message can go straight to the mailboxes. */
  get isInUse(): boolean {
    return this.journal !== undefined || this.#tasks > 0;
  }

  get isIdle(): boolean {
    return this.#tasks === 0;
  }

  get status(): BrokerStatus['journal'] {
    if (this.#failure !== undefined) return { state: 'failing', reason: this.#failure };
    return { state: this.#offered ? 'storing' : 'absent' };
  }

  /** Starts using a journal. The result stops that, after a last commit. */
  attach(journal: ChatJournal): () => Promise<void> {
    this.#offered = journal;
    this.wasOffered = true;
    void this.#inTurn(() => this.#open(journal));
    const stopRecounting = journal.onRetention(() => {
      // After the task at hand, which may be the one that restores the backlogs.
      void this.#latest.then(() => this.directory().mailboxes.forEach((mailbox) => mailbox.recount()));
    });
    return () => {
      stopRecounting();
      this.#offered = undefined;
      return this.#inTurn(async () => {
        await this.#flush();
        this.journal = this.#failure = undefined;
      });
    };
  }

  /** Resolves once the message is stored, or has turned out not to be storable, and is in the mailboxes. */
  submit(message: ChatMessage): Promise<ChatMessage> {
    const entry = entryOf(message, undefined);
    if (this.#queue.length >= QUEUE.messages || this.#queuedBytes + entry.bytes > QUEUE.bytes) {
      throw new ChatError(
        'BUSY',
        '100,000 messages or 64 MiB already wait for the disk. Send again shortly.',
      );
    }
    this.#queuedBytes += entry.bytes;
    this.#commitSoon();
    return new Promise((accepted) => this.#queue.push({ entry, accepted }));
  }

  saveCursor(mailbox: Mailbox, saved?: () => void): void {
    this.#moved.add(mailbox);
    if (saved) this.#waiters.push(saved);
    this.#commitSoon();
  }

  /** Saves the cursors that no delivery has, and tries again a journal that could not be opened. */
  keepHouse(): void {
    const offered = this.#offered;
    if (this.journal) this.#saveAllCursors();
    else if (offered && this.isIdle) void this.#inTurn(() => this.#open(offered));
  }

  /** Resolves when all that was asked for so far is done. */
  finish(): Promise<void> {
    return this.isInUse ? this.#inTurn(() => this.#flush()) : Promise.resolve();
  }

  async #open(journal: ChatJournal): Promise<void> {
    await this.cursors.restore(journal);
    this.journal = journal;
    this.#recover();
    for (const mailbox of this.directory().mailboxes) mailbox.retry();
    this.#saveAllCursors();
  }

  #saveAllCursors(): void {
    this.cursors.discardUnused();
    for (const mailbox of this.directory().mailboxes) if (mailbox.durable) this.saveCursor(mailbox);
  }

  #commitSoon(): void {
    if (this.#isCommitDue) return;
    this.#isCommitDue = true;
    void this.#inTurn(async () => {
      await new Promise(setImmediate);
      this.#isCommitDue = false;
      await this.#commitBatch();
      if (this.#queue.length > 0) this.#commitSoon();
    });
  }

  /** Commits what is queued now, but not what busy senders add meanwhile, and then every cursor. */
  async #flush(): Promise<void> {
    for (let left = this.#queue.length; left > 0;) left -= await this.#commitBatch();
    this.cursors.discardUnused();
    this.#moved = new Set(this.directory().mailboxes);
    await this.#commitBatch();
  }

  /** Resolves to the number of messages that it took from the queue. */
  async #commitBatch(): Promise<number> {
    const batch = this.#takeBatch();
    const [moved, waiters] = [[...this.#moved], this.#waiters.splice(0)];
    this.#moved.clear();
    const positions = await this.#commit(
      batch.map(({ entry }) => entry.message),
      moved,
    );
    batch.forEach(({ entry: { message, bytes }, accepted }, index) => {
      const position = positions?.[index];
      // Stored, or not storable. What is neither has an id that was accepted before.
      if (position !== undefined || !positions) this.dispatch({ message, bytes, position });
      accepted(message);
    });
    for (const saved of waiters) saved();
    return batch.length;
  }

  #takeBatch(): Submission[] {
    let [count, bytes] = [0, 0];
    for (const { entry } of this.#queue) {
      bytes += entry.bytes;
      if (++count === BATCH.messages || bytes >= BATCH.bytes) break;
    }
    this.#queuedBytes -= bytes;
    return this.#queue.splice(0, count);
  }

  /** Resolves to undefined if nothing was stored. */
  async #commit(
    messages: ChatMessage[],
    moved: Mailbox[],
  ): Promise<readonly (number | undefined)[] | undefined> {
    const { journal } = this;
    if (!journal) return undefined;
    try {
      const positions = await this.cursors.save(journal, moved, async (cursors) =>
        messages.length + cursors.length > 0 ? journal.commit(messages, cursors) : [],
      );
      if (messages.length > 0) this.#recover();
      return positions;
    } catch (error) {
      this.#fail(error);
      // A new listener whose cursor is missing would lose the messages of the next commit in a crash.
      for (const mailbox of moved) if (mailbox.durable) this.#moved.add(mailbox);
      return undefined;
    }
  }

  #fail(error: unknown): void {
    const reason = describeError(error).replace(/\.$/, '');
    if (this.#failure === undefined) {
      this.log.error(`Messages are not being stored: ${reason}. Relaying goes on from memory.`);
    }
    this.#failure = reason;
  }

  #recover(): void {
    if (this.#failure !== undefined) this.log.warn('Messages are being stored again.');
    this.#failure = undefined;
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    this.#tasks++;
    return (this.#latest = this.#latest
      .then(task)
      .catch((error: unknown) => this.#fail(error))
      .then(() => void this.#tasks--));
  }
}
