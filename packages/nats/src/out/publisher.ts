import { hash } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChatError, type ChatMessage } from '@chat/api';
import type { StreamConfig } from '@nats-io/jetstream';
import type { Context, Session } from '../context.js';
import { isDenial } from '../jetstream/explain.js';
import { encodeEntry, messagesIn, MOST_PER_ENTRY, type StreamEntry } from '../wire.js';
import { append, type Entry } from './own-entries.js';

/** The broker hands over far fewer. This bounds what a caller of the plain function can queue. */
const MOST_WAITING = 10_000;
/** An entry takes no further message past this size, and a round no further entry. */
const ENTRY_BYTES = 128 * 1024;
/** Room for the headers with the entry's id, and that of the one before. */
const HEADER_BYTES = 192;

/** A message, with the means to settle its sender's promise. */
export interface Waiting {
  message: ChatMessage;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
  /** It may or may not be stored. Such messages are repeated as they were, for the server to recognise their entries. */
  isInDoubt?: boolean;
}

/**
 * Publishes messages in order, in rounds that each carry what came up during the one before. A round takes several
 * entries where the room changes. Replicas would each judge their order for themselves, so they get one entry a round.
 */
export class Publisher {
  readonly #queue = new Set<Waiting>();
  readonly #events = new EventEmitter<{ added: []; empty: [] }>();

  constructor(private readonly context: Context) {}

  /** Resolves once the stream has the message. If NATS denies a room, all that wait for it are rejected with that. */
  add(message: ChatMessage): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.context.stop.aborted) throw closed();
      if (this.#queue.size >= MOST_WAITING)
        throw new ChatError(
          'BUSY',
          '10,000 messages already wait for NATS. Send again when some are through.',
        );
      if (this.#queue.add({ message, resolve, reject }).size === 1) this.#events.emit('added');
    });
  }

  /** Publishes until the connection fails; what is unconfirmed stays. `newest` is this node's newest entry. */
  async run(session: Session, config: StreamConfig, newest: StreamEntry | null): Promise<never> {
    const { connection, signal } = session;
    const limits = [connection.info?.max_payload ?? 0, config.max_msg_size].filter((each) => each > 0);
    const limit = Math.min(...limits) - HEADER_BYTES;
    await this.#filled(signal);
    if (newest) this.#confirm(newest);
    for (let mostEntries = 1; ;) {
      await this.#filled(signal);
      const entries = this.#nextRound(mostEntries, limit);
      const stored = await append(session, entries).catch((error: unknown) => {
        if (!isDenial(error)) throw error;
        const room = entries[0]?.waiting[0]?.message.room;
        this.#reject((message) => message.room === room, error);
        return 0;
      });
      for (const { waiting } of entries.slice(0, stored)) this.#settle(waiting);
      // Rounds shrink while other hubs get in between, so that little is sent in vain. If the server refused
      // an entry, a round of one learns why.
      if (stored < entries.length) mostEntries = Math.max(1, stored);
      else if (config.num_replicas === 1) mostEntries = Math.min(2 * mostEntries, MOST_PER_ENTRY);
      // Whoever waited for these can now fill the next round.
      await nextTurn();
    }
  }

  /** Keeps a message that waits from being published. */
  withhold(id: string): void {
    this.#reject((message) => message.id === id, takenBack());
  }

  async emptied(): Promise<void> {
    if (this.#queue.size > 0) await once(this.#events, 'empty');
  }

  close(): void {
    this.#settle([...this.#queue], closed());
  }

  async #filled(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.#queue.size === 0) await once(this.#events, 'added', { signal });
  }

  #settle(some: readonly Waiting[], error?: Error): void {
    for (const waiting of some) {
      this.#queue.delete(waiting);
      if (error) waiting.reject(error);
      else waiting.resolve();
    }
    if (this.#queue.size === 0) this.#events.emit('empty');
  }

  #reject(isOut: (message: ChatMessage) => boolean, error: Error): void {
    const out = [...this.#queue].filter(({ message }) => isOut(message));
    this.#settle(out, error);
  }

  /** What is left to publish of the front of the queue. */
  #front(): Waiting[] {
    const { deleted, broker } = this.context;
    const front = [...this.#queue].slice(0, MOST_PER_ENTRY);
    return (front[0]?.isInDoubt ? front.filter(({ isInDoubt }) => isInDoubt) : front).filter((waiting) => {
      const remains = !broker?.withholds(waiting.message) && deleted.remainsOf(waiting.message);
      if (remains) waiting.message = remains;
      else this.#settle([waiting], takenBack());
      return remains;
    });
  }

  #nextRound(mostEntries: number, limit: number): (Entry & { waiting: Waiting[] })[] {
    const { node, subjects } = this.context;
    const front = this.#front();
    const messages = front.map(({ message }) => message);
    const entries = [];
    for (let bytes = 0; messages.length > 0 && entries.length < mostEntries && bytes < ENTRY_BYTES;) {
      const { data, count } = encodeEntry(node, messages, Math.min(limit, ENTRY_BYTES));
      const [waiting, [first]] = [front.splice(0, count), messages.splice(0, count)];
      if (data.length > limit) {
        const text = `The message takes ${data.length} bytes in NATS; the limit is ${limit}. Raise the server's max_payload or the stream's max_msg_size.`;
        this.#settle(waiting, new ChatError('MESSAGE_TOO_LARGE', text));
        continue;
      }
      for (const each of waiting) each.isInDoubt = true;
      const subject = subjects.messages(first?.room, node);
      entries.push({ subject, data, id: hash('sha256', data, 'base64url'), waiting });
      bytes += data.length;
    }
    return entries;
  }

  /**
   * The confirmation of this node's newest entry may have been lost. The server forgets a publish after two minutes;
   * this holds after an outage or a crash of any length.
   */
  #confirm({ data }: StreamEntry): void {
    const ids = new Set(messagesIn(data).map(({ id }) => id));
    const queue = [...this.#queue];
    // The entries of a round that came before the newest are stored too.
    const last = queue.findLastIndex(({ message, isInDoubt }) => isInDoubt && ids.has(message.id));
    this.#settle(queue.filter(({ message }, index) => index <= last || ids.has(message.id)));
  }
}

export function closed(): ChatError {
  return new ChatError('CLOSED', 'The link to NATS was closed before the stream confirmed the message.');
}

function takenBack(): ChatError {
  return new ChatError('CLOSED', 'The message was taken back before it was published.');
}
