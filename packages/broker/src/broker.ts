import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BrokerStatus,
  type ChatBroker,
  ChatError,
  type ChatJournal,
  type ChatMessage,
  createMessage,
  type Logger,
  type MessageDraft,
} from '@chat/api';
import { entryOf } from './backlog.js';
import { Directory } from './directory.js';
import { Dispatcher } from './dispatcher.js';
import { JournalWriter } from './journal-writer.js';

/** How many ids that senders chose are remembered, to drop repeats when there is no journal to ask. */
const REMEMBERED_IDS = 10_000;
/** The most that listeners may have sent from inside `onMessage` before any of it is handed out. */
const NESTED_SENDS = 100_000;
const DRAIN_POLL_MS = 5;

/** The way of a message: check it, store it if there is a journal, and put it into every mailbox. */
export class Broker implements ChatBroker {
  readonly directory: Directory;
  readonly #writer: JournalWriter;
  readonly #dispatcher = new Dispatcher((entry) => {
    for (const mailbox of this.directory.mailboxes) mailbox.accept(entry);
  });
  readonly #recentIds = new Set<string>();
  #closed = false;

  constructor(log: Logger) {
    this.#writer = new JournalWriter(
      {
        durable: () => this.directory.mailboxes.filter(({ durable }) => durable),
        mailbox: (id) => this.directory.mailbox(id),
        dispatch: (entry) => this.#dispatcher.dispatch(entry),
      },
      log,
    );
    this.directory = new Directory(this.#writer, log);
  }

  readonly send = async (draft: MessageDraft): Promise<ChatMessage> => {
    if (this.#closed) throw new ChatError('CLOSED', 'The broker has stopped, so the message was not sent.');
    if (this.#dispatcher.queued >= NESTED_SENDS) {
      throw new ChatError(
        'BUSY',
        '100,000 messages sent by listeners already wait. Do they answer each other?',
      );
    }
    const message = createMessage(draft);
    const isRepeat = draft.id !== undefined && this.#recentIds.has(draft.id);
    if (isRepeat) return this.#writer.finish().then(() => message);
    const stored = this.#writer.isInUse ? this.#writer.submit(message) : undefined;
    if (draft.id !== undefined) this.#remember(draft.id);
    if (stored) return stored;
    this.#dispatcher.dispatch(entryOf(message, undefined));
    return message;
  };

  useJournal(journal: ChatJournal): () => Promise<void> {
    return this.#writer.attach(journal);
  }

  status(): BrokerStatus {
    return { endpoints: this.directory.status(), journal: this.#writer.status };
  }

  async drain({ timeoutMs, id }: { timeoutMs: number; id?: string }): Promise<boolean> {
    const deadline = performance.now() + timeoutMs;
    const isDrained = (): boolean =>
      this.#writer.isIdle &&
      this.#dispatcher.queued === 0 &&
      this.directory
        .status()
        .filter((endpoint) => id === undefined || endpoint.id === id)
        .every(({ waiting, state }) => waiting === 0 || state === 'down' || state === 'away');
    // Polling keeps this rare need off the path of every message.
    while (!isDrained()) {
      if (this.#closed || performance.now() >= deadline) return false;
      await sleep(DRAIN_POLL_MS);
    }
    return true;
  }

  forget(id: string): Promise<void> {
    return this.directory.forget(id);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#writer.finish();
    this.directory.reportUndelivered();
  }

  #remember(id: string): void {
    this.#recentIds.add(id);
    if (this.#recentIds.size <= REMEMBERED_IDS * 2) return;
    // In bulk, because finding the first item of a Set gets slower with each one that was deleted before it.
    for (const old of [...this.#recentIds].slice(0, REMEMBERED_IDS)) this.#recentIds.delete(old);
  }
}
