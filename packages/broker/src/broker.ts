import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BrokerStatus,
  type ChatBroker,
  ChatError,
  type ChatMessage,
  clockSteps,
  createMessage,
  type Logger,
  type MessageDraft,
  type Receipt,
} from '@chat/api';
import QuickLRU from 'quick-lru';
import { Endpoints } from './endpoints/endpoints.js';
import { Mailboxes } from './endpoints/mailboxes.js';
import { SendQueue } from './sending/send-queue.js';
import { JournalWriter } from './storage/journal-writer.js';

const HOUSEKEEPING_MS = 5_000;
const DRAIN_POLL_MS = 5;

/** The way of a message: it is checked, queued, stored if there is a journal, and put into its room's mailboxes. */
export class Broker implements ChatBroker {
  readonly mailboxes: Mailboxes;
  readonly endpoints: Endpoints;
  readonly writer: JournalWriter;
  readonly #queue: SendQueue;
  /** For the latest ids that senders chose, whether their message was stored. The journal knows only those that were. */
  readonly #sentIds = new QuickLRU<string | undefined, Promise<boolean>>({ maxSize: 10_000 });
  readonly #housekeeping = setInterval(() => {
    // A step of the clock is dated by when it is first seen.
    clockSteps();
    this.writer.keepHouse();
  }, HOUSEKEEPING_MS).unref();
  #last: Promise<Receipt> | undefined;
  #isClosed = false;

  constructor(log: Logger) {
    this.mailboxes = new Mailboxes(() => this.writer, log);
    this.endpoints = new Endpoints(this.mailboxes, log);
    this.#queue = new SendQueue(this.mailboxes, () => this.writer.advance());
    this.writer = new JournalWriter(this.#queue, this.mailboxes, log);
  }

  readonly send = async (draft: MessageDraft): Promise<ChatMessage> => (await this.#enqueue(draft)).message;

  readonly submit = async (draft: MessageDraft): Promise<Receipt> => this.#enqueue(draft);

  status(): BrokerStatus {
    const { abandoned } = this.endpoints;
    return {
      endpoints: this.endpoints.status(),
      journal: this.writer.status,
      ...(abandoned > 0 && { abandoned }),
    };
  }

  async drain({ timeoutMs, id }: { timeoutMs: number; id?: string }): Promise<boolean> {
    const deadline = performance.now() + timeoutMs;
    const isDrained = (): boolean => {
      const meant = id === undefined ? [...this.mailboxes.values()] : [this.mailboxes.get(id)];
      return this.writer.isIdle && meant.every((one) => one?.isDrained ?? true);
    };
    // Polling keeps this rare need off the way of every message.
    while (!isDrained()) {
      if (this.#isClosed || performance.now() >= deadline) return false;
      await sleep(DRAIN_POLL_MS);
    }
    return true;
  }

  async forget(id: string): Promise<void> {
    this.endpoints.forget(id);
    this.writer.cursors.distrust(id);
    await new Promise<void>((done) => this.writer.saveCursor(id, done));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#housekeeping);
    await this.writer.flush();
    this.endpoints.reportUndelivered();
  }

  #enqueue(draft: MessageDraft): Promise<Receipt> {
    if (this.#isClosed) throw new ChatError('CLOSED', 'The broker has stopped, so the message was not sent.');
    const message = createMessage(draft);
    const wasStored = this.#sentIds.get(draft.id);
    // A repeat, too, is safe only once all that was sent before it is.
    if (wasStored && this.#last)
      return this.#last.then(async ({ safe }) => ({ message, stored: await wasStored, safe }));
    const receipt = (this.#last = this.#queue.add(message));
    if (draft.id !== undefined) this.#sentIds.set(draft.id, receipt.then(isStored));
    this.writer.advance();
    return receipt;
  }
}

const isStored = ({ stored }: Receipt): boolean => stored;
