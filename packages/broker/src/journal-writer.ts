import {
  type BrokerStatus,
  ChatError,
  type ChatJournal,
  type ChatMessage,
  describeError,
  type Logger,
} from '@chat/api';
import { type Entry, entryOf } from './backlog.js';
import type { Mailbox, Storage } from './mailbox.js';

/** The most that may wait for the disk. Past it, `send` is refused. */
const QUEUE = { messages: 100_000, bytes: 64 * 1024 * 1024 };
/** Few enough for a listener's mailbox to take a whole batch at once. */
const BATCH = 1_000;
/** How often the cursors of idle listeners are saved, and a failed read is tried again. */
const HOUSEKEEPING_MS = 5_000;

interface Submission {
  readonly entry: Entry;
  readonly accepted: (message: ChatMessage) => void;
}

/** What the writer needs of the broker. */
export interface Recipients {
  durable(): Mailbox[];
  mailbox(id: string): Mailbox;
  dispatch(entry: Entry): void;
}

/**
 * The broker's one way to the journal. Messages and cursors that come up in the same turn of the event loop share
 * a commit, and one task runs at a time, so messages stay in order while the journal comes, fails or goes.
 */
export class JournalWriter implements Storage {
  journal: ChatJournal | undefined;
  #head = 0;
  #failure: string | undefined;
  #tasks = 0;
  #latest: Promise<void> = Promise.resolve();
  #flushDue = false;
  #queuedBytes = 0;
  readonly #queue: Submission[] = [];
  #cursors = new Map<Mailbox, (() => void)[]>();
  /** The cursor that the journal has for each mailbox that it was matched with, as JSON. */
  readonly #saved = new WeakMap<Mailbox, string>();

  constructor(
    private readonly recipients: Recipients,
    private readonly log: Logger,
  ) {}

  /** False if a message can go straight to the mailboxes. */
  get isInUse(): boolean {
    return this.journal !== undefined || this.#tasks > 0;
  }

  get isIdle(): boolean {
    return this.#tasks === 0;
  }

  get status(): BrokerStatus['journal'] {
    if (this.#failure !== undefined) return { state: 'failing', reason: this.#failure };
    return { state: this.journal ? 'storing' : 'absent' };
  }

  /** Starts using a journal. The result stops that, after a last commit. */
  attach(journal: ChatJournal): () => Promise<void> {
    let attached = false;
    const open = (): void =>
      void this.#inTurn(async () => {
        if (attached) return;
        await this.#restore(journal);
        attached = true;
      });
    open();
    const stopRecounting = journal.onRetention(
      (upTo) => void this.#inTurn(() => this.#recount(journal, upTo)),
    );
    const timer = setInterval(() => (attached ? this.#keepHouse() : open()), HOUSEKEEPING_MS).unref();
    return () => {
      clearInterval(timer);
      stopRecounting();
      return this.#inTurn(async () => {
        for (const mailbox of this.recipients.durable()) this.#markCursor(mailbox);
        await this.#flush();
        this.journal = this.#failure = undefined;
      });
    };
  }

  submit(message: ChatMessage): Promise<ChatMessage> {
    const entry = entryOf(message, undefined);
    if (this.#queue.length >= QUEUE.messages || this.#queuedBytes + entry.bytes > QUEUE.bytes) {
      throw new ChatError(
        'BUSY',
        '100,000 messages or 64 MiB already wait for the disk. Send again shortly.',
      );
    }
    this.#queuedBytes += entry.bytes;
    this.#flushSoon();
    return new Promise((accepted) => this.#queue.push({ entry, accepted }));
  }

  saveCursor(mailbox: Mailbox, saved?: () => void): void {
    const waiters = this.#markCursor(mailbox);
    if (saved) waiters.push(saved);
    this.#flushSoon();
  }

  deleteCursor(mailbox: Mailbox): Promise<void> {
    this.#cursors.delete(mailbox);
    return this.#inTurn(async () => this.journal?.deleteCursor(mailbox.id));
  }

  /** Resolves when all that was asked for so far is done. */
  finish(): Promise<void> {
    return this.#inTurn(() => this.#flush());
  }

  async #restore(journal: ChatJournal): Promise<void> {
    const { head, cursors } = await journal.load();
    for (const cursor of cursors) {
      const mailbox = this.recipients.mailbox(cursor.id);
      // After a restart of the journal alone, the mailbox knows better than its cursor.
      if (this.#saved.has(mailbox)) continue;
      const whole = { ...cursor, upTo: head };
      const since = await journal.count({ ...whole, after: cursor.upTo });
      const found = since + (await journal.count(cursor));
      this.journal = journal;
      this.#head = head;
      this.#saved.set(mailbox, '');
      mailbox.restore(whole, cursor.waiting + since, found);
    }
    this.journal = journal;
    this.#head = head;
    this.#failure = undefined;
    this.#keepHouse();
  }

  async #recount(journal: ChatJournal, removedUpTo: number): Promise<void> {
    for (const mailbox of this.recipients.durable()) await mailbox.recount(journal, removedUpTo);
    this.#keepHouse();
  }

  #keepHouse(): void {
    for (const mailbox of this.recipients.durable()) {
      mailbox.retryReading();
      this.saveCursor(mailbox);
    }
  }

  #markCursor(mailbox: Mailbox): (() => void)[] {
    let waiters = this.#cursors.get(mailbox);
    if (!waiters) this.#cursors.set(mailbox, (waiters = []));
    return waiters;
  }

  #flushSoon(): void {
    if (this.#flushDue) return;
    this.#flushDue = true;
    void this.#inTurn(async () => {
      await new Promise(setImmediate);
      this.#flushDue = false;
      await this.#commitBatch();
      if (this.#queue.length > 0) this.#flushSoon();
    });
  }

  async #flush(): Promise<void> {
    do await this.#commitBatch();
    while (this.#queue.length > 0);
  }

  async #commitBatch(): Promise<void> {
    const batch = this.#queue.splice(0, BATCH);
    const waiting = this.#cursors;
    this.#cursors = new Map();
    const positions = await this.#commit(batch, [...waiting.keys()]);
    batch.forEach(({ entry, accepted }, index) => {
      const position = positions?.[index];
      this.#queuedBytes -= entry.bytes;
      if (position !== undefined) this.#head = position;
      // Stored, or not storable. What is neither has an id that was accepted before.
      if (position !== undefined || !positions) this.recipients.dispatch({ ...entry, position });
      accepted(entry.message);
    });
    for (const waiters of waiting.values()) for (const saved of waiters) saved();
  }

  /** Resolves to undefined if nothing was stored. */
  async #commit(
    batch: Submission[],
    mailboxes: Mailbox[],
  ): Promise<readonly (number | undefined)[] | undefined> {
    if (!this.journal) return undefined;
    const changed = mailboxes
      .map((mailbox) => {
        const cursor = mailbox.cursor(this.#head);
        return { mailbox, cursor, json: JSON.stringify(cursor) };
      })
      .filter(({ mailbox, json }) => this.#saved.get(mailbox) !== json);
    if (batch.length === 0 && changed.length === 0) return [];
    try {
      const positions = await this.journal.commit(
        batch.map(({ entry }) => entry.message),
        changed.map(({ cursor }) => cursor),
      );
      for (const { mailbox, json } of changed) this.#saved.set(mailbox, json);
      if (batch.length > 0 && this.#failure !== undefined) {
        this.#failure = undefined;
        this.log.warn('Messages are being stored again.');
      }
      return positions;
    } catch (error) {
      this.#fail(error);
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

  #inTurn(task: () => Promise<void>): Promise<void> {
    this.#tasks++;
    return (this.#latest = this.#latest
      .then(task)
      .catch((error: unknown) => this.#fail(error))
      .then(() => void this.#tasks--));
  }
}
