import { randomUUID } from 'node:crypto';
import {
  type Consumer,
  type ConsumerMessages,
  type JetStreamManager,
  jetstreamManager,
  type JsMsg,
} from '@nats-io/jetstream';
import { nanos, type NatsConnection, TimeoutError } from '@nats-io/transport-node';
import type { Inbox } from './inbox.js';
import type { Position } from './records.js';

/** At most `max_messages` entries are in memory. Two missed heartbeats end the connection. */
const FETCH = { max_messages: 100, expires: 5_000, idle_heartbeat: 2_000 };
/** The server removes a consumer that has not been asked for so long. */
const ABANDONED_MS = 60_000;
/** For a while after a server has died, its cluster still places consumers on it, so the first tries are short. */
const OPEN_TRIES_MS = [500, 500, 500, 1_000, 1_000, 3_000];

export interface ReaderOptions {
  readonly connection: NatsConnection;
  readonly manager: JetStreamManager;
  readonly stream: string;
  readonly node: string;
  readonly inbox: Inbox;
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
    private readonly position: Position,
    private readonly options: ReaderOptions,
  ) {}

  /** Resolves once the server has made a consumer. The result reads until the inbox closes or something fails. */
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
    return !this.options.signal.aborted && !this.options.inbox.isClosed;
  }

  async #consumer([timeout, ...later] = OPEN_TRIES_MS): Promise<Consumer> {
    const { connection, manager, stream, node } = this.options;
    await this.#checkRetention([]);
    const { sequence, time } = this.position;
    try {
      const { consumers } = await jetstreamManager(connection, { timeout, checkAPI: false });
      const info = await consumers.add(stream, {
        name: `${node}-${randomUUID().slice(0, 8)}`,
        filter_subject: this.filter,
        ...(sequence === undefined
          ? { deliver_policy: 'by_start_time', opt_start_time: new Date(time).toISOString() }
          : { deliver_policy: 'by_start_sequence', opt_start_seq: sequence + 1 }),
        ack_policy: 'none',
        num_replicas: 1,
        mem_storage: true,
        inactive_threshold: nanos(ABANDONED_MS),
      });
      this.position.sequence ??= info.delivered.stream_seq;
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
      if (entry.seq > this.#sequence) arrived.push(entry);
      // What arrived together is handed in together, and shares a commit of the journal.
      if (entries.getProcessed() < entries.getReceived()) continue;
      const hasJumped = (arrived.at(-1)?.seq ?? 0) > this.#sequence + arrived.length;
      if (hasJumped) await this.#checkRetention(arrived);
      if (!this.#isWanted()) return false;
      await this.options.inbox.accept(arrived.splice(0), this.position);
    }
    if (entries.getReceived() > 0) return arrived.length === 0;
    // In a quiet room, move past the entries of other rooms, so that their expiry is not taken for a loss.
    const { delivered } = await consumer.info();
    if (delivered.consumer_seq !== this.#delivered) return false;
    if (delivered.stream_seq > this.#sequence) await this.#checkRetention([]);
    this.position.sequence = Math.max(this.#sequence, delivered.stream_seq);
    return true;
  }

  /** Reports what the stream has dropped after the position, except for `arrived`. */
  async #checkRetention(arrived: readonly JsMsg[]): Promise<void> {
    const { manager, stream, inbox } = this.options;
    if (this.position.sequence === undefined) return;
    const { first_seq } = (await manager.streams.info(stream)).state;
    // What lies beyond the entries that have arrived may still be on its way.
    const gone = Math.min(first_seq - 1, arrived.at(-1)?.seq ?? Infinity);
    const count = gone - this.#sequence - arrived.filter(({ seq }) => seq <= gone).length;
    if (count <= 0) return;
    inbox.missed(count, this.filter);
    this.position.sequence = Math.min(gone, (arrived[0]?.seq ?? Infinity) - 1);
  }

  get #sequence(): number {
    return this.position.sequence ?? 0;
  }
}
