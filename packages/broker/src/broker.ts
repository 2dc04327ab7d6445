import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BrokerStatus,
  type ChatBroker,
  ChatError,
  type ChatMessage,
  createMessage,
  type Logger,
  type MessageDraft,
  type Receipt,
} from '@chat/api';
import { Breather } from './breather.js';
import { Directory } from './directory.js';
import { Dispatcher } from './dispatcher.js';
import { entryOf } from './entry.js';
import { JournalWriter } from './journal-writer.js';

/** How many ids that senders chose are remembered, to drop repeats when there is no journal to ask. */
const REMEMBERED_IDS = 10_000;
/** The most that listeners may have sent from inside `onMessage` before any of it is handed out. */
const NESTED_SENDS = 100_000;
const HOUSEKEEPING_MS = 5_000;
const DRAIN_POLL_MS = 5;

/** The way of a message: check it, store it if there is a journal, and put it into every mailbox. */
export class Broker implements ChatBroker {
  readonly directory: Directory;
  readonly writer: JournalWriter;
  readonly #breather = new Breather();
  readonly #dispatcher = new Dispatcher((entry) => {
    if (entry.position !== undefined) this.writer.cursors.head = entry.position;
    else if (this.writer.wasOffered) this.#unstoredIds.add(entry.message.id);
    for (const mailbox of this.directory.mailboxes) mailbox.accept(entry);
  });
  readonly #housekeeping = setInterval(() => {
    for (const mailbox of this.directory.mailboxes) mailbox.retry();
    this.writer.keepHouse();
    if (this.directory.mailboxes.every((box) => !box.durable || box.volatile === 0)) this.#unstoredIds.clear();
  }, HOUSEKEEPING_MS).unref();
  /** Two generations, because dropping the oldest item of a Set one by one gets ever slower. */
  #recentIds = new Set<string>();
  #olderIds = new Set<string>();
  #isClosed = false;
  readonly #unstoredIds = new Set<string>();

  constructor(log: Logger) {
    this.writer = new JournalWriter(
      () => this.directory,
      (entry) => this.#dispatcher.dispatch(entry),
      log,
    );
    this.directory = new Directory({ storage: this.writer, breather: this.#breather, log });
  }

  readonly send = async (draft: MessageDraft): Promise<ChatMessage> => {
    if (this.#isClosed) throw new ChatError('CLOSED', 'The broker has stopped, so the message was not sent.');
    if (this.#dispatcher.queued >= NESTED_SENDS) {
      throw new ChatError(
        'BUSY',
        '100,000 messages sent by listeners already wait. Do they answer each other?',
      );
    }
    const message = createMessage(draft);
    const { id } = draft;
    if (id !== undefined && (this.#recentIds.has(id) || this.#olderIds.has(id))) {
      // The first one may still be on its way to the disk.
      return this.writer.finish().then(() => message);
    }
    const stored = this.writer.isInUse ? this.writer.submit(message) : undefined;
    if (id !== undefined) this.#remember(id);
    if (stored) return stored;
    this.#dispatcher.dispatch(entryOf(message, undefined));
    return this.#breather.count()?.then(() => message) ?? message;
  };

  readonly submit = async (draft: MessageDraft): Promise<Receipt> => {
    const message = await this.send(draft);
    const stored = this.writer.status.state === 'storing' && !this.#unstoredIds.has(message.id);
    return { message, stored, safe: this.#whenSafe() };
  };

  async #whenSafe(): Promise<void> {
    const isAtRisk = (): boolean => this.directory.mailboxes.some((box) => box.durable && box.volatile > 0);
    while (this.writer.wasOffered && this.#unstoredIds.size > 0 && isAtRisk()) {
      await (this.#isClosed ? new Promise(() => undefined) : sleep(50, 0, { ref: false }));
    }
  }

  status(): BrokerStatus {
    return { endpoints: this.directory.status(), journal: this.writer.status };
  }

  async drain({ timeoutMs, id }: { timeoutMs: number; id?: string }): Promise<boolean> {
    const deadline = performance.now() + timeoutMs;
    const isDrained = (): boolean =>
      this.writer.isIdle &&
      this.#dispatcher.queued === 0 &&
      this.directory
        .status()
        .filter((endpoint) => id === undefined || endpoint.id === id)
        .every(({ waiting, state }) => waiting === 0 || state === 'down' || state === 'away');
    // Polling keeps this rare need off the path of every message.
    while (!isDrained()) {
      if (this.#isClosed || performance.now() >= deadline) return false;
      await sleep(DRAIN_POLL_MS);
    }
    return true;
  }

  async forget(id: string): Promise<void> {
    this.directory.forget(id);
    await this.writer.finish();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#housekeeping);
    await this.writer.finish();
    this.directory.reportUndelivered();
  }

  #remember(id: string): void {
    if (this.#recentIds.add(id).size < REMEMBERED_IDS) return;
    [this.#olderIds, this.#recentIds] = [this.#recentIds, new Set()];
  }
}
