import { randomUUID } from 'node:crypto';
import { type Consumer, jetstreamManager, type JsMsg, type StoredMsg } from '@nats-io/jetstream';
import { nanos, TimeoutError } from '@nats-io/transport-node';
import type { Session } from './context.js';
import { isMissing } from './streams.js';

/** The server removes a consumer that has not been asked for so long. */
const ABANDONED_MS = 60_000;
/** For a while after a server has died, its cluster still places consumers on it, so the first tries are short. */
const OPEN_TRIES_MS = [500, 500, 500, 1_000, 1_000, 3_000];

/** The entries of a stream whose subjects match a filter. By default from its start. */
export interface Range {
  readonly stream: string;
  readonly filter: string;
  readonly after?: number;
  readonly onlyHeaders?: boolean;
}

/** Makes a throw-away consumer that needs no acknowledgements. Its name begins with `owner`. */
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

/** Also null if the stream was never made. */
export function lastEntry({ manager }: Session, { stream, filter }: Range): Promise<StoredMsg | null> {
  return manager.streams.getMessage(stream, { last_by_subj: filter }).catch((error: unknown) => {
    if (isMissing(error)) return null;
    throw error;
  });
}

/** Gives what the range holds now, in order, with at most `atOnce` in memory. It throws rather than leave one out. */
export async function* scan(session: Session, range: Range, atOnce = 30): AsyncGenerator<JsMsg> {
  const last = await lastEntry(session, range);
  if (!last || last.seq <= (range.after ?? 0)) return;
  const consumer = await openConsumer(session, 'scan', range);
  const broken = (): Error => new Error(`NATS skipped entries of ${range.stream}`);
  try {
    for (let count = 0, before = -1; count > before;) {
      before = count;
      for await (const entry of await consumer.fetch({ max_messages: atOnce, expires: 2_000 })) {
        if (entry.info.deliverySequence !== ++count) throw broken();
        yield entry;
        if (entry.seq >= last.seq) return;
      }
      // Nothing came. That is right only if the last entries were erased meanwhile.
      if (count === before && (await consumer.info()).delivered.consumer_seq !== count) throw broken();
    }
  } finally {
    consumer.delete().catch(() => undefined);
  }
}

/** Has the server overwrite an entry on its disk, which a purge does not do. Another hub may have been quicker. */
export async function erase({ manager: { streams } }: Session, stream: string, seq: number): Promise<void> {
  try {
    await streams.deleteMessage(stream, seq, true);
  } catch (error) {
    if (await streams.getMessage(stream, { seq })) throw error;
  }
}
