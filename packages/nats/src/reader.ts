import type { Consumer, ConsumerMessages, JsMsg, StreamState } from '@nats-io/jetstream';
import type { Session } from './context.js';
import type { Mended } from './mended.js';
import type { Receiver } from './receiver.js';
import type { Mark } from './record-format.js';
import { openConsumer } from './scan.js';
import { endOf, extendTrail } from './trail.js';

/** At most `max_messages` entries are in memory. Two missed heartbeats end the connection. */
const FETCH = { max_messages: 100, expires: 5_000, idle_heartbeat: 2_000 };
/** So much is unpacked at once. */
const BATCH_BYTES = 2 * 1024 * 1024;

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
    private readonly session: Session,
    private readonly receiver: Receiver,
    private readonly mended: Mended,
  ) {}

  /** Resolves once the server has made a consumer. The result reads until the receiver closes or something fails. */
  async open(): Promise<() => Promise<void>> {
    let consumer: Consumer | undefined = await this.#consumer();
    // The client leaves a fetch's timer running while an entry is in hand, and that would keep the process alive.
    void this.session.connection.closed().then(() => this.#entries?.stop());
    return async () => {
      while (this.#isWanted()) {
        consumer ??= await this.#consumer();
        if (!(await this.#fetch(consumer))) consumer = undefined;
      }
    };
  }

  #isWanted(): boolean {
    return !this.session.signal.aborted && !this.receiver.isClosed;
  }

  async #consumer(): Promise<Consumer> {
    await this.#passHoles(this.position.sequence);
    this.#delivered = 0;
    const range = {
      stream: this.session.subjects.stream,
      filter: this.filter,
      after: this.position.sequence,
    };
    return openConsumer(this.session, this.session.node, range);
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
      if (!this.#isWanted()) return false;
      if (entry.seq > this.position.sequence + arrived.length)
        await this.#passHoles(entry.seq, arrived.splice(0));
      else await this.receiver.accept(arrived.splice(0), this.position);
    }
    if (entries.getReceived() > 0) return arrived.length === 0;
    // In a quiet room, move past the entries of other rooms, so that their expiry is not taken for a loss.
    const { delivered } = await consumer.info();
    if (delivered.consumer_seq !== this.#delivered) return false;
    await this.#passHoles(Math.max(this.position.sequence, delivered.stream_seq));
    return true;
  }

  /**
   * Moves the position `upTo` an entry, and hands in what has `arrived` up to there. Of the entries that the stream no
   * longer has, those that were mended take their places, and the others are reported as lost.
   */
  async #passHoles(upTo: number, arrived: JsMsg[] = []): Promise<void> {
    const { session, receiver, mended } = this;
    const { state } = await session.manager.streams.info(session.subjects.stream, { deleted_details: true });
    // No position may pass the end of the trail, or it could not be checked.
    extendTrail(session.progress.trail, endOf(state));
    const after = this.position.sequence;
    const { last, count, isHole } = holesIn(state, after, upTo, arrived);
    const standIns = count === 0 ? [] : (await mended.list()).filter(({ seq }) => isHole(seq));
    const own = standIns.filter(({ subject }) =>
      [session.subjects.messages(), subject.replace(/[^.]*$/, '*')].includes(this.filter),
    );
    if (!this.#isWanted()) return;
    receiver.losses.droppedUnread(count - standIns.length, last, this.filter);
    this.position.sequence = Math.min(last, (arrived[0]?.seq ?? Infinity) - 1, (own[0]?.seq ?? Infinity) - 1);
    for (const standIn of own) {
      const earlier = arrived.splice(0, arrived.findLastIndex(({ seq }) => seq < standIn.seq) + 1);
      const entry = await standIn.read();
      if (!this.#isWanted()) return;
      await receiver.accept(entry?.data.length ? [...earlier, entry] : earlier, this.position);
    }
    await receiver.accept(arrived, this.position);
    this.position.sequence = last;
  }
}

/** What is gone in a stretch of the stream, and is not in hand. With nothing in hand, the stretch takes in the holes at its end. */
function holesIn(
  state: StreamState,
  after: number,
  upTo: number,
  arrived: readonly JsMsg[],
): { last: number; count: number; isHole: (seq: number) => boolean } {
  // The client's type overlooks that the list may be absent.
  const deleted = new Set((state as Partial<StreamState>).deleted);
  let last = arrived.length > 0 ? upTo : Math.max(upTo, state.first_seq - 1);
  while (arrived.length === 0 && deleted.has(last + 1)) last++;
  const expired = Math.min(state.first_seq - 1, last);
  const inHand = new Set(arrived.map(({ seq }) => seq));
  const isHole = (seq: number): boolean =>
    seq > after && seq <= last && !inHand.has(seq) && (seq <= expired || deleted.has(seq));
  const count =
    Math.max(0, expired - after) -
    arrived.filter(({ seq }) => seq <= expired).length +
    [...deleted].filter((seq) => seq > expired && isHole(seq)).length;
  return { last, count, isHole };
}
