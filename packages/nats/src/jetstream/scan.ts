import { randomUUID } from 'node:crypto';
import {
  type Consumer,
  type ConsumerMessages,
  type FetchOptions,
  jetstreamManager,
  type JsMsg,
  type StoredMsg,
} from '@nats-io/jetstream';
import { nanos, TimeoutError } from '@nats-io/transport-node';
import type { Session } from '../context.js';
import { isMissing } from './streams.js';

/** The server removes a consumer that has not been asked for so long. */
const ABANDONED_MS = 60_000;
/** For a while after a server has died, its cluster still places consumers on it, so the first tries are short. */
const OPEN_TRIES_MS = [500, 500, 500, 1_000, 1_000, 3_000];
/** A batch ends once it has so much. */
const BATCH_BYTES = 2 * 1024 * 1024;

/** The entries of a stream whose subjects match a filter. By default from its start. */
export interface Range {
  readonly stream: string;
  readonly filter: string;
  readonly after?: number;
  readonly onlyHeaders?: boolean;
}

/** The entries that arrived together, or none if a fetch expired. The range has no others `upTo` that number. */
export interface Batch {
  readonly entries: JsMsg[];
  readonly upTo: number;
}

/**
 * Makes a throw-away consumer, whose name begins with `owner`. JetStream redelivers an unacknowledged entry after
 * newer ones, so it uses no acknowledgements.
 */
export async function openConsumer(
  session: Session,
  owner: string,
  range: Range,
  [timeout, ...later] = OPEN_TRIES_MS,
): Promise<Consumer> {
  const { connection, manager } = session;
  try {
    const { consumers } = await jetstreamManager(connection, { ...manager.getOptions(), timeout });
    const info = await consumers.add(range.stream, {
      name: `${owner}-${randomUUID().slice(0, 8)}`,
      filter_subject: range.filter,
      deliver_policy: 'by_start_sequence',
      opt_start_seq: (range.after ?? 0) + 1,
      ack_policy: 'none',
      headers_only: range.onlyHeaders,
      num_replicas: 1,
      mem_storage: true,
      inactive_threshold: nanos(ABANDONED_MS),
    });
    return manager.jetstream().consumers.getConsumerFromInfo(info);
  } catch (error) {
    if (error instanceof TimeoutError && later.length > 0) return openConsumer(session, owner, range, later);
    throw error;
  }
}

/** Reads in order, and ends only if an entry that the server has delivered did not arrive. */
export async function* batchesOf(
  { signal }: Session,
  consumer: Consumer,
  options: FetchOptions,
): AsyncGenerator<Batch> {
  let fetched: ConsumerMessages | undefined;
  // The client leaves a fetch's timer running while an entry is in hand, and that would keep the process alive.
  const stop = (): void => fetched?.stop();
  signal.addEventListener('abort', stop);
  try {
    for (let count = 0; ;) {
      const entries: JsMsg[] = [];
      let bytes = 0;
      for await (const entry of (fetched = await consumer.fetch(options))) {
        if (entry.info.deliverySequence !== ++count) return;
        entries.push(entry);
        bytes += entry.data.length;
        if (fetched.getProcessed() < fetched.getReceived() && bytes < BATCH_BYTES) continue;
        yield { entries: entries.splice(0), upTo: entry.seq };
        bytes = 0;
      }
      if (entries.length > 0) return;
      if (fetched.getReceived() > 0) continue;
      const { delivered } = await consumer.info();
      if (delivered.consumer_seq !== count) return;
      yield { entries, upTo: delivered.stream_seq };
    }
  } finally {
    signal.removeEventListener('abort', stop);
    consumer.delete().catch(() => undefined);
  }
}

/** Gives what the range holds now, with at most `atOnce` in memory. It throws rather than leave one out. */
export async function* scan(session: Session, range: Range, atOnce = 30): AsyncGenerator<JsMsg> {
  const last = await lastEntry(session, range.stream, range.filter);
  if (!last || last.seq <= (range.after ?? 0)) return;
  const consumer = await openConsumer(session, 'scan', range);
  const options = { max_messages: atOnce, expires: 2_000 };
  for await (const { entries, upTo } of batchesOf(session, consumer, options)) {
    yield* entries;
    // Nothing comes if the last entries were erased meanwhile.
    if (upTo >= last.seq || entries.length === 0) return;
  }
  throw new Error(`NATS skipped entries of ${range.stream}`);
}

/** Also null if the stream was never made. */
export function lastEntry({ manager }: Session, stream: string, filter: string): Promise<StoredMsg | null> {
  return manager.streams.getMessage(stream, { last_by_subj: filter }).catch((error: unknown) => {
    if (isMissing(error)) return null;
    throw error;
  });
}

/** Has the server overwrite an entry on its disk, which a purge does not do. Another hub may have been quicker. */
export async function erase({ manager: { streams } }: Session, stream: string, seq: number): Promise<void> {
  try {
    await streams.deleteMessage(stream, seq, true);
  } catch (error) {
    if (await streams.getMessage(stream, { seq })) throw error;
  }
}
