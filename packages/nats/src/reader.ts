import { randomUUID } from 'node:crypto';
import {
  type Consumer,
  type ConsumerMessages,
  type JetStreamManager,
  jetstreamManager,
  type JsMsg,
  type StreamState,
} from '@nats-io/jetstream';
import { nanos, type NatsConnection, TimeoutError } from '@nats-io/transport-node';
import type { Context } from './context.js';
import type { Receiver } from './receiver.js';
import type { Mark } from './record-format.js';

/** At most `max_messages` entries are in memory. Two missed heartbeats end the connection. */
const FETCH = { max_messages: 100, expires: 5_000, idle_heartbeat: 2_000 };
/** So much is unpacked at once. */
const BATCH_BYTES = 2 * 1024 * 1024;
/** The server removes a consumer that has not been asked for so long. */
const ABANDONED_MS = 60_000;
/** For a while after a server has died, its cluster still places consumers on it, so the first tries are short. */
const OPEN_TRIES_MS = [500, 500, 500, 1_000, 1_000, 3_000];

export interface ReaderOptions {
  readonly connection: NatsConnection;
  readonly manager: JetStreamManager;
  readonly context: Context;
  readonly receiver: Receiver;
  readonly signal: AbortSignal;
}

/**
 * Reads one subject filter in order, from a position on. JetStream redelivers an unacknowledged entry after newer
 * ones, so this uses no acknowledgements: a throw-away consumer starts at the position, and is replaced at any gap.
 */
export class Reader {
  /** How many entries the present consumer has delivered. */
  #delivered = 0;
  #entries: ConsumerMessages | undefined;

  constructor(
    private readonly filter: string,
    private readonly position: Mark,
    private readonly options: ReaderOptions,
  ) {}

  /** Resolves once the server has made a consumer. The result reads until the receiver closes or something fails. */
  async open(): Promise<() => Promise<void>> {
    let consumer: Consumer | undefined = await this.#consumer();
    // The client leaves a fetch's timer running while an entry is in hand, and that would keep the process alive.
    void this.options.connection.closed().then(() => this.#entries?.stop());
    return async () => {
      while (this.#isWanted()) {
        consumer ??= await this.#consumer();
        if (!(await this.#fetch(consumer))) consumer = undefined;
      }
    };
  }

  #isWanted(): boolean {
    return !this.options.signal.aborted && !this.options.receiver.isClosed;
  }

  async #consumer([timeout, ...later] = OPEN_TRIES_MS): Promise<Consumer> {
    const { connection, manager, context } = this.options;
    await this.#checkRetention();
    try {
      const { consumers } = await jetstreamManager(connection, { ...manager.getOptions(), timeout });
      const info = await consumers.add(context.subjects.stream, {
        name: `${context.node}-${randomUUID().slice(0, 8)}`,
        filter_subject: this.filter,
        deliver_policy: 'by_start_sequence',
        opt_start_seq: this.position.sequence + 1,
        ack_policy: 'none',
        num_replicas: 1,
        mem_storage: true,
        inactive_threshold: nanos(ABANDONED_MS),
      });
      this.#delivered = 0;
      return manager.jetstream().consumers.getConsumerFromInfo(info);
    } catch (error) {
      if (error instanceof TimeoutError && later.length > 0) return this.#consumer(later);
      throw error;
    }
  }

  /** Resolves to false if the consumer has delivered an entry that was not handed in. */
  async #fetch(consumer: Consumer): Promise<boolean> {
    const entries = (this.#entries = await consumer.fetch(FETCH));
    const arrived: JsMsg[] = [];
    for await (const entry of entries) {
      if (entry.info.deliverySequence !== ++this.#delivered) return false;
      // A server that lags behind starts a consumer at its own end.
      if (entry.seq > this.position.sequence) arrived.push(entry);
      // What arrived together is handed in together, and shares a commit of the journal.
      const bytes = arrived.reduce((sum, { data }) => sum + data.length, 0);
      if (entries.getProcessed() < entries.getReceived() && bytes < BATCH_BYTES) continue;
      const hasJumped = entry.seq > this.position.sequence + arrived.length;
      if (hasJumped) await this.#checkRetention(entry.seq, arrived);
      if (!this.#isWanted()) return false;
      await this.options.receiver.accept(arrived.splice(0), this.position);
    }
    if (entries.getReceived() > 0) return arrived.length === 0;
    // In a quiet room, move past the entries of other rooms, so that their expiry is not taken for a loss.
    const { delivered } = await consumer.info();
    if (delivered.consumer_seq !== this.#delivered) return false;
    if (delivered.stream_seq > this.position.sequence) await this.#checkRetention(delivered.stream_seq);
    this.position.sequence = Math.max(this.position.sequence, delivered.stream_seq);
    return true;
  }

  /** Reports what the stream has dropped after the position and `upTo` an entry, by default its oldest. */
  async #checkRetention(upTo?: number, arrived: readonly JsMsg[] = []): Promise<void> {
    const { manager, context, receiver } = this.options;
    const { state } = await manager.streams.info(context.subjects.stream, { deleted_details: true });
    receiver.sawEnd(state);
    const [after, expired] = [this.position.sequence, Math.min(state.first_seq - 1, upTo ?? Infinity)];
    const last = upTo ?? expired;
    const inHand = new Set(arrived.map(({ seq }) => seq));
    // A limit for each subject leaves holes in the middle. The client's type overlooks that the list may be absent.
    const { deleted = [] } = state as Partial<StreamState>;
    const holes = deleted.filter((seq) => seq > after && seq <= last && !inHand.has(seq));
    const count =
      Math.max(0, expired - after) - arrived.filter(({ seq }) => seq <= expired).length + holes.length;
    if (count === 0) return;
    receiver.missed(count, last, this.filter);
    this.position.sequence = Math.min(last, (arrived[0]?.seq ?? Infinity) - 1);
  }
}
