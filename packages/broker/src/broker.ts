import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BrokerStatus,
  type ChatBroker,
  ChatError,
  type ChatMessage,
  clockSteps,
  type Logger,
  type MessageDraft,
  type Receipt,
} from '@chat/api';
import { Endpoints } from './routing/endpoints.js';
import { Mailboxes } from './routing/mailboxes.js';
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
  readonly #housekeeping = setInterval(() => {
    // A step of the clock is dated by when it is first seen.
    clockSteps();
    this.writer.keepHouse();
  }, HOUSEKEEPING_MS).unref();
  #isClosed = false;

  constructor(log: Logger) {
    this.mailboxes = new Mailboxes(() => this.writer, log);
    this.endpoints = new Endpoints(this.mailboxes, log);
    this.#queue = new SendQueue(this.mailboxes, () => this.writer.advance());
    this.writer = new JournalWriter(this.#queue, this.mailboxes, log);
  }

  readonly send = (draft: MessageDraft): Promise<ChatMessage> =>
    new Promise((resolve) => this.#enqueue(draft, ({ message }) => resolve(message)));

  readonly submit = (draft: MessageDraft): Promise<Receipt> =>
    new Promise((resolve) => this.#enqueue(draft, resolve));

  status(): BrokerStatus {
    const { abandoned } = this.endpoints;
    return {
      endpoints: this.endpoints.status(),
      journal: this.writer.status,
      abandoned,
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

  #enqueue(draft: MessageDraft, answer: (receipt: Receipt) => void): void {
    if (this.#isClosed) throw new ChatError('CLOSED', 'The broker has stopped, so the message was not sent.');
    this.#queue.add(draft, answer);
    this.writer.advance();
  }
}
