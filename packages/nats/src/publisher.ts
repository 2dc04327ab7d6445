import { createHash } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChatError, type ChatMessage } from '@chat/api';
import type { Context } from './context.js';
import { isDenial } from './explain.js';
import type { Entry, OwnEntries } from './own-entries.js';
import { decodeEntry, encodeEntry, MOST_PER_ENTRY, type StreamEntry } from './wire.js';

/** The broker hands over far fewer. This bounds what a caller of the plain function can queue. */
const MOST_WAITING = 10_000;
/** An entry takes no further message past this size, and a round no further entry. */
const ENTRY_BYTES = 128 * 1024;
/** Room for the headers with the entry's id, and that of the one before. */
const HEADER_BYTES = 192;

/** A message, with the means to settle its sender's promise. */
export interface Waiting {
  readonly message: ChatMessage;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

interface Batch extends Entry {
  /** How many messages it holds. */
  readonly count: number;
}

/** What the server and the stream allow. */
export interface Capacity {
  readonly maxBytes: number;
  readonly isReplicated: boolean;
}

/**
 * Publishes messages in order, in rounds that each carry what came up during the one before. A round takes several
 * entries where the room changes. Replicas would each judge their order for themselves, so they get one entry a round.
 */
export class Publisher {
  #queue: Waiting[] = [];
  /** So many messages may or may not be stored. Their entries are repeated as they were, for the server to recognise. */
  #inDoubt = 0;
  #closed = false;
  readonly #withheld = new WeakSet<ChatMessage>();
  readonly #events = new EventEmitter<{ added: []; empty: [] }>();

  constructor(private readonly context: Context) {}

  /** Resolves once the stream has the message. If NATS denies a room, all that wait for it are rejected with that. */
  readonly add = (message: ChatMessage): Promise<void> =>
    new Promise((resolve, reject) => {
      if (this.#closed) throw closed();
      if (this.#queue.length >= MOST_WAITING) {
        throw new ChatError(
          'BUSY',
          '10,000 messages already wait for NATS. Send again when some are through.',
        );
      }
      if (this.#queue.push({ message, resolve, reject }) === 1) this.#events.emit('added');
    });

  /**
   * Publishes over one connection. Rejects when that fails or `signal` aborts; what is unconfirmed stays. `newest` is
   * this node's newest entry in the stream.
   */
  async run(
    own: OwnEntries,
    newest: StreamEntry | undefined,
    capacity: Capacity,
    signal: AbortSignal,
  ): Promise<never> {
    const limit = capacity.maxBytes - HEADER_BYTES;
    let stored: ReadonlySet<string> | undefined = this.#idsIn(newest);
    let mostEntries = 1;
    const isTakenBack = (message: ChatMessage): boolean =>
      this.context.deleted.covers(message) ||
      this.#withheld.has(message) ||
      !!this.context.host.withholds?.(message);
    for (;;) {
      signal.throwIfAborted();
      if (this.#queue.length === 0) {
        this.#events.emit('empty');
        await once(this.#events, 'added', { signal });
      } else if (stored) {
        this.#confirm(stored);
        stored = undefined;
      } else if (this.#queue.slice(0, MOST_PER_ENTRY).some(({ message }) => isTakenBack(message))) {
        this.#reject(
          isTakenBack,
          new ChatError('CLOSED', 'The message was taken back before it was published.'),
        );
      } else {
        const entries = this.#nextRound(mostEntries, limit);
        this.#inDoubt = Math.max(this.#inDoubt, messagesIn(entries));
        const { count: taken, sequence } = await own.append(entries).catch((error: unknown) => {
          if (!isDenial(error)) throw error;
          const room = this.#queue[0]?.message.room;
          this.#reject((message) => message.room === room, error);
          return { count: 0, sequence: 0 };
        });
        // The next connection may have taken the queue over.
        signal.throwIfAborted();
        this.context.progress.published = Math.max(this.context.progress.published, sequence);
        const count = messagesIn(entries.slice(0, taken));
        this.#inDoubt -= count;
        for (const { resolve } of this.#queue.splice(0, count)) resolve();
        // Rounds shrink while other hubs get in between, so that little is sent in vain. If the server refused
        // an entry, a round of one learns why.
        if (taken < entries.length) mostEntries = Math.max(1, taken);
        else if (!capacity.isReplicated) mostEntries = Math.min(2 * mostEntries, MOST_PER_ENTRY);
        // Whoever waited for these can now fill the next round.
        await nextTurn();
      }
    }
  }

  /** Keeps a message that waits from being published. */
  withhold(id: string): void {
    const waiting = this.#queue.find(({ message }) => message.id === id);
    if (waiting) this.#withheld.add(waiting.message);
  }

  async emptied(): Promise<void> {
    if (this.#queue.length > 0) await once(this.#events, 'empty');
  }

  close(): void {
    this.#closed = true;
    for (const { reject } of this.#queue.splice(0)) reject(closed());
  }

  #reject(isOut: (message: ChatMessage) => boolean, reason: Error): void {
    const stays = ({ message }: Waiting): boolean => !isOut(message);
    this.#inDoubt = this.#queue.slice(0, this.#inDoubt).filter(stays).length;
    for (const waiting of this.#queue) if (!stays(waiting)) waiting.reject(reason);
    this.#queue = this.#queue.filter(stays);
  }

  /** The entries for the front of the queue. None, if the first message had to be refused. */
  #nextRound(mostEntries: number, limit: number): Batch[] {
    const messages = this.#queue
      .slice(0, this.#inDoubt || MOST_PER_ENTRY)
      .map(({ message }) => this.context.deleted.remainsOf(message) ?? message);
    const entries: Batch[] = [];
    let bytes = 0;
    while (entries.length < mostEntries && bytes < ENTRY_BYTES) {
      const first = messages.shift();
      if (!first) break;
      const { data, count } = encodeEntry(
        this.context.node,
        [first, ...messages],
        Math.min(limit, ENTRY_BYTES),
      );
      if (data.length > limit) {
        if (entries.length > 0) break;
        this.#queue.shift()?.reject(tooLarge(data.length, limit));
        this.#inDoubt = Math.max(0, this.#inDoubt - 1);
        break;
      }
      const id = createHash('sha256').update(data).digest('base64url');
      entries.push({
        subject: this.context.subjects.messages(first.room, this.context.node),
        data,
        id,
        count,
      });
      messages.splice(0, count - 1);
      bytes += data.length;
    }
    return entries;
  }

  /**
   * The ids in this node's newest entry, whose confirmation may have been lost. The server forgets a publish after
   * two minutes; this holds after an outage or a crash of any length.
   */
  #idsIn(newest: StreamEntry | undefined): Set<string> {
    try {
      return new Set(
        newest && decodeEntry(newest, this.context.subjects, this.context.node).messages.map(({ id }) => id),
      );
    } catch {
      // Not this hub's own, so it confirms nothing.
      return new Set();
    }
  }

  #confirm(ids: ReadonlySet<string>): void {
    // The entries of a round that came before the newest are stored too.
    const last = this.#queue.slice(0, this.#inDoubt).findLastIndex(({ message }) => ids.has(message.id));
    this.#inDoubt -= last + 1;
    const isStored = ({ message }: Waiting, index: number): boolean => index <= last || ids.has(message.id);
    for (const { resolve } of this.#queue.filter(isStored)) resolve();
    this.#queue = this.#queue.filter((waiting, index) => !isStored(waiting, index));
  }
}

function messagesIn(entries: readonly Batch[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

export function closed(): ChatError {
  return new ChatError('CLOSED', 'The link to NATS was closed before the stream confirmed the message.');
}

function tooLarge(bytes: number, limit: number): ChatError {
  return new ChatError(
    'MESSAGE_TOO_LARGE',
    `The message takes ${bytes} bytes in NATS; the limit is ${limit}. Raise the server's max_payload or the stream's max_msg_size.`,
  );
}
