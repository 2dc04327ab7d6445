import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BrokerStatus,
  type ChatBroker,
  ChatError,
  type ChatFilter,
  type ChatMessage,
  clockSteps,
  createMessage,
  type Deletion,
  type Logger,
  type MessageDraft,
  type Receipt,
  type SubmitOptions,
} from '@chat/api';
import { Deletions } from './deleting/deletions.js';
import { Holders } from './deleting/holders.js';
import { Ledger, LEDGER_FILE } from './deleting/ledger.js';
import { entryOf, scrub } from './entry.js';
import { Filters } from './filtering/filters.js';
import { Endpoints } from './routing/endpoints.js';
import { Mailboxes } from './routing/mailboxes.js';
import { moveBacklog } from './routing/move.js';
import { SendQueue } from './sending/send-queue.js';
import { JournalWriter } from './storage/journal-writer.js';
import { Trace } from './tracing/trace.js';

const HOUSEKEEPING_MS = 5_000;
const DRAIN_POLL_MS = 5;

/** The way of a message: it is checked, filtered, queued, stored if there is a journal, and put into its room's mailboxes. */
export class Broker implements ChatBroker {
  readonly mailboxes: Mailboxes;
  readonly endpoints: Endpoints;
  readonly writer: JournalWriter;
  readonly holders: Holders;
  readonly trace = new Trace();
  readonly #filters: Filters;
  readonly #queue: SendQueue;
  readonly #housekeeping = setInterval(() => {
    // A step of the clock is dated by when it is first seen.
    clockSteps();
    this.writer.keepHouse();
  }, HOUSEKEEPING_MS).unref();
  #isClosed = false;

  constructor(dataDir: string, filters: { readonly current: readonly ChatFilter[] }, log: Logger) {
    this.holders = new Holders(log);
    this.#filters = new Filters(filters, log);
    const deletions = new Deletions(new Ledger(join(dataDir, LEDGER_FILE), log), this.holders, log);
    this.mailboxes = new Mailboxes(() => this.writer, deletions, this.#filters, this.trace, log);
    this.endpoints = new Endpoints(this.mailboxes, log);
    this.#queue = new SendQueue(this.mailboxes, this.holders, () => this.writer.advance());
    this.writer = new JournalWriter(this.#queue, this.mailboxes, log);
    this.holders.add({ forget: ({ deletes }) => this.trace.forget(deletes) });
    // These come first, so that nothing deleted is handed to a holder which has already let go of it.
    for (const holder of [deletions, this.#queue, this.mailboxes]) this.holders.add(holder);
  }

  readonly send = (draft: MessageDraft): Promise<ChatMessage> =>
    new Promise((resolve) => this.#enqueue(draft, false, ({ message }) => resolve(message)));

  readonly submit = (draft: MessageDraft, { fromHub = false }: SubmitOptions = {}): Promise<Receipt> =>
    new Promise((resolve) => this.#enqueue(draft, fromHub, resolve));

  /** What a new filter withholds is taken from the mailboxes, and from the listeners that have not sent it yet. */
  addFilter(filter: ChatFilter, name: string | undefined): () => void {
    const remove = this.#filters.add(filter, name);
    if (filter.withholds === undefined) return remove;
    const mailboxes = [...this.mailboxes.values()];
    for (const mailbox of mailboxes) {
      mailbox.sweep(this.mailboxes.screen);
      mailbox.reader.forgetSifted();
    }
    const handed = mailboxes.flatMap(({ backlog }) => backlog.slots()).map(({ entry }) => entry);
    for (const { message, withdrawn } of new Set(handed)) {
      if (withdrawn === 'withheld') this.holders.withhold(message.id);
    }
    return () => {
      remove();
      for (const { reader } of this.mailboxes.values()) reader.forgetSifted();
    };
  }

  withholds(message: ChatMessage): boolean {
    return this.#filters.withholds(message) !== undefined;
  }

  status(): BrokerStatus {
    return {
      endpoints: this.endpoints.status(),
      journal: this.writer.status,
      abandoned: this.endpoints.abandoned,
    };
  }

  async countWaiting(id: string, rooms: readonly string[]): Promise<number> {
    return (await this.mailboxes.get(id)?.reader.countOf(rooms)) ?? 0;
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

  /** Hands the backlog of an endpoint that is away to another, and forgets the first. */
  async move(oldId: string, newId: string): Promise<number> {
    const count = await moveBacklog(this.mailboxes, oldId, newId);
    // First, so that a crash finds the messages under one of the two.
    await new Promise<void>((done) => this.writer.saveCursor(newId, done));
    await this.forget(oldId);
    return count;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#housekeeping);
    await this.writer.flush();
    this.endpoints.reportUndelivered();
  }

  #enqueue(draft: MessageDraft, fromHub: boolean, answer: (receipt: Receipt) => void): void {
    if (this.#isClosed) throw new ChatError('CLOSED', 'The broker has stopped, so the message was not sent.');
    const { message, changedBy, dropped } = this.#filters.judge(createMessage(draft), fromHub);
    const entry = entryOf(message);
    scrub(entry, this.mailboxes.deletions.has);
    const isDropped = dropped !== undefined && !entry.withdrawn;
    if (isDropped) entry.withdrawn = 'withheld';
    const isNew = this.#queue.add(entry, draft.id, isDropped ? (one) => answer({ ...one, dropped }) : answer);
    if (isNew) this.trace.changed(message.id, changedBy);
    if (isNew && isDropped) {
      this.trace.dropped({ ...message, reason: dropped });
      this.endpoints.countDropped(message.senderId);
    }
    if (entry.sort === 'deletion') this.holders.forget(message as Deletion);
    this.writer.advance();
  }
}
