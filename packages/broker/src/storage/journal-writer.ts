import { type BrokerStatus, type ChatJournal, describeError, type Logger, SerialQueue } from '@chat/api';
import type { Mailboxes } from '../routing/mailboxes.js';
import type { Entry } from '../entry.js';
import { isUnstored } from '../mailbox/backlog.js';
import { goesOn, type SendQueue } from '../sending/send-queue.js';
import { SavedCursors } from './saved-cursors.js';

/** Few, because while the disk is full every commit tries them again. */
const STORED_LATE_AT_ONCE = 100;

/**
 * Empties the queue into the journal, and from there into the mailboxes. Messages and cursors of one turn of the event
 * loop share a commit. One task runs at a time, so messages stay in order while the journal comes, fails or goes.
 */
export class JournalWriter {
  /** Set once the cursors of `#offered` are restored. Any earlier, a commit could overwrite one. */
  journal: ChatJournal | undefined;
  /** A commit with deletions is under way, so the journal may already lack what the mailboxes count on. */
  isDeleting = false;
  readonly cursors: SavedCursors;
  readonly #tasks = new SerialQueue();
  readonly #afterCommit: (() => void)[] = [];
  #offered: ChatJournal | undefined;
  #failure: string | undefined;
  #isCommitDue = false;

  constructor(
    private readonly queue: SendQueue,
    private readonly mailboxes: Mailboxes,
    private readonly log: Logger,
  ) {
    this.cursors = new SavedCursors(mailboxes);
  }

  get isIdle(): boolean {
    return this.#tasks.isIdle && this.queue.length === 0;
  }

  get status(): BrokerStatus['journal'] {
    if (this.#failure !== undefined) return { state: 'failing', reason: this.#failure };
    return { state: this.#offered ? 'storing' : 'absent' };
  }

  /** Starts using a journal. The result stops that, after a last commit. */
  attach(journal: ChatJournal): () => Promise<void> {
    this.#offered = journal;
    this.mailboxes.unstored.isJournalExpected = true;
    this.#open(journal);
    const stopWatching = journal.onRetention((upTo) => {
      // As a task, because the one at hand may still be restoring the backlogs.
      void this.#run(() => {
        for (const mailbox of this.mailboxes.values()) mailbox.reader.doubt('retention', upTo);
      });
    });
    return () => {
      stopWatching();
      this.#offered = undefined;
      return this.#run(async () => {
        await this.#commitAll();
        this.journal = this.#failure = undefined;
      });
    };
  }

  /** Moves the queue on: by a commit, or at once if no journal is in use. */
  advance(): void {
    if (!this.journal && this.#tasks.isIdle) return this.queue.relayFromMemory();
    if (this.#isCommitDue) return;
    this.#isCommitDue = true;
    void this.#run(async () => {
      await new Promise(setImmediate);
      this.#isCommitDue = false;
      await this.#commitBatch();
      if (this.queue.length > 0) this.advance();
    });
  }

  /** Calls `done` once the mailbox's cursor is saved, or has turned out not to be savable. */
  saveCursor(id: string, done: () => void = () => undefined): void {
    if (!this.journal) return done();
    this.cursors.due.add(id);
    this.#afterCommit.push(done);
    this.advance();
  }

  /** Tries again whatever failed, and saves the cursors that no delivery has saved. */
  keepHouse(): void {
    for (const mailbox of this.mailboxes.values()) mailbox.retry();
    this.cursors.markAllDue();
    if (this.journal) this.mailboxes.deletions.ledger.reserve();
    if (this.journal) this.advance();
    else if (this.#offered && this.#tasks.isIdle) this.#open(this.#offered);
  }

  /** Resolves when all that was asked for so far is done. */
  flush(): Promise<void> {
    return this.#run(() => this.#commitAll());
  }

  #open(journal: ChatJournal): void {
    void this.#run(async () => {
      await this.cursors.restore(journal);
      this.journal = journal;
      this.#recover();
      this.keepHouse();
    });
  }

  /** Commits what is queued now, but not what busy senders add meanwhile, and then every cursor. */
  async #commitAll(): Promise<void> {
    for (let left = this.queue.length; left > 0;) left -= await this.#commitBatch();
    this.cursors.markAllDue();
    await this.#commitBatch();
  }

  /** Resolves to the number of messages that it took from the queue. */
  async #commitBatch(): Promise<number> {
    const batch = this.queue.takeBatch();
    const callbacks = this.#afterCommit.splice(0);
    const stored = await this.#store(batch.filter(goesOn).map(({ entry }) => entry));
    this.queue.accept(batch, stored);
    for (const done of callbacks) done();
    return batch.length;
  }

  async #store(entries: Entry[]): Promise<boolean> {
    if (!this.journal) return false;
    try {
      while (await this.#storeLate(this.journal));
      while (await this.#storeMissedDeletions(this.journal));
      await this.#commit(entries, this.journal);
      if (entries.length > 0) this.#recover();
      return true;
    } catch (error) {
      this.#fail(error);
      // A new listener whose cursor is missing would lose the messages of the next commit in a crash.
      this.cursors.markAllDue();
      return false;
    }
  }

  /** Commits messages with the cursors that are due, and gives each its position. A repeat gets none. */
  async #commit(entries: Entry[], journal: ChatJournal): Promise<void> {
    const cursors = await this.cursors.takeChanged(journal);
    const messages = entries.map(({ message }) => message);
    if (messages.length + cursors.length === 0) return;
    this.isDeleting = entries.some(({ sort }) => sort === 'deletion');
    try {
      const positions = await journal.commit(messages, cursors);
      this.cursors.markSaved(cursors);
      entries.forEach((entry, index) => (entry.position = positions[index]));
      if (this.isDeleting) for (const { reader } of this.mailboxes.values()) reader.doubt('deleted');
    } finally {
      this.isDeleting = false;
    }
  }

  /** What waits in memory since a failure is stored first, or newer messages would pass it after a crash. */
  async #storeLate(journal: ChatJournal): Promise<boolean> {
    const slots = this.mailboxes.unstored.oldest(STORED_LATE_AT_ONCE);
    if (slots.length === 0) return false;
    const entries = [...new Set(slots.filter(isUnstored).map(({ entry }) => entry))];
    await this.#commit(entries, journal);
    for (const { position } of entries) this.mailboxes.head = position ?? this.mailboxes.head;
    this.mailboxes.unstored.delete(...slots);
    // Those who have had these messages must not get them again.
    this.cursors.markAllDue();
    this.#recover();
    return true;
  }

  /** They take the last positions, so that to deliver them again moves no cursor back over other messages. */
  async #storeMissedDeletions(journal: ChatJournal): Promise<boolean> {
    const entries = this.mailboxes.deletions.oldestMissed(STORED_LATE_AT_ONCE);
    if (entries.length === 0) return false;
    await this.#commit(entries, journal);
    this.mailboxes.deletions.markStored(entries);
    for (const entry of entries) this.mailboxes.dispatchAgain(entry);
    this.#recover();
    return true;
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

  #run(task: () => void | Promise<void>): Promise<void> {
    return this.#tasks.run(task).catch((error: unknown) => this.#fail(error));
  }
}
