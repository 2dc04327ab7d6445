import { createHash } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChatError, type ChatMessage } from '@chat/api';
import type { JetStreamManager } from '@nats-io/jetstream';
import type { Subjects } from './subjects.js';
import { decodeEntry, encodeEntry, MOST_PER_ENTRY } from './wire.js';

/** The broker hands over far fewer. This bounds what a caller of the plain function can queue. */
const MOST_WAITING = 10_000;
/** An entry takes no further message past this size. */
const ENTRY_BYTES = 128 * 1024;
/** Room for the header with the entry's id. */
const HEADER_BYTES = 128;

interface Waiting {
  readonly message: ChatMessage;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

/**
 * Publishes messages in order. When its leader changes, JetStream may lose one publish and store the next, so only
 * one is ever in flight. To be fast all the same, that one carries all that came up during the one before.
 */
export class Outbox {
  #queue: Waiting[] = [];
  /** The size of an entry that may or may not be stored. It is repeated as it was, for the server to recognise. */
  #inDoubt: number | undefined;
  #closed = false;
  readonly #events = new EventEmitter<{ added: []; empty: [] }>();

  constructor(
    private readonly node: string,
    private readonly subjects: Subjects,
  ) {}

  /** Resolves once the stream has the message. */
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

  /** Publishes over one connection. Rejects when that fails or `signal` aborts; what is unconfirmed stays. */
  async run(manager: JetStreamManager, maxBytes: number, signal: AbortSignal): Promise<never> {
    const client = manager.jetstream();
    const limit = maxBytes - HEADER_BYTES;
    let stored: ReadonlySet<string> | undefined = await this.#lastStored(manager);
    for (;;) {
      signal.throwIfAborted();
      const [first, ...rest] = this.#queue
        .slice(0, this.#inDoubt ?? MOST_PER_ENTRY)
        .map(({ message }) => message);
      if (!first) {
        this.#events.emit('empty');
        await once(this.#events, 'added', { signal });
      } else if (stored) {
        this.#confirm(stored);
        stored = undefined;
      } else {
        const { data, count } = encodeEntry(this.node, [first, ...rest], Math.min(limit, ENTRY_BYTES));
        if (data.length > limit) {
          this.#queue.shift()?.reject(tooLarge(data.length, limit));
          this.#inDoubt = undefined;
          continue;
        }
        this.#inDoubt = count;
        const msgID = createHash('sha256').update(data).digest('base64url');
        await client.publish(this.subjects.messages(first.room, this.node), data, { msgID });
        // The next connection may have taken the queue over.
        signal.throwIfAborted();
        this.#inDoubt = undefined;
        for (const { resolve } of this.#queue.splice(0, count)) resolve();
        // Whoever waited for these can now fill the next entry.
        await nextTurn();
      }
    }
  }

  async emptied(): Promise<void> {
    if (this.#queue.length > 0) await once(this.#events, 'empty');
  }

  close(): void {
    this.#closed = true;
    for (const { reject } of this.#queue.splice(0)) reject(closed());
  }

  /**
   * The ids in this node's newest entry, whose confirmation may have been lost. The server forgets a publish after
   * two minutes; this holds after an outage or a crash of any length.
   */
  async #lastStored({ streams }: JetStreamManager): Promise<Set<string>> {
    const last_by_subj = this.subjects.messages(undefined, this.node);
    const entry = await streams.getMessage(this.subjects.stream, { last_by_subj });
    try {
      return new Set(entry && decodeEntry(entry, this.subjects, this.node).map(({ id }) => id));
    } catch {
      // Not this hub's own, so it confirms nothing.
      return new Set();
    }
  }

  #confirm(ids: ReadonlySet<string>): void {
    const isStored = ({ message }: Waiting): boolean => ids.has(message.id);
    for (const { resolve } of this.#queue.filter(isStored)) {
      this.#inDoubt = undefined;
      resolve();
    }
    this.#queue = this.#queue.filter((waiting) => !isStored(waiting));
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The link to NATS was closed before the stream confirmed the message.');
}

function tooLarge(bytes: number, limit: number): ChatError {
  return new ChatError(
    'MESSAGE_TOO_LARGE',
    `The message takes ${bytes} bytes in NATS; the limit is ${limit}. Raise the server's max_payload or the stream's max_msg_size.`,
  );
}
