import type { StreamState } from '@nats-io/jetstream';
import type { Session } from '../context.js';
import { standIns } from '../deleting/mended.js';
import { type Batch, batchesOf, openConsumer } from '../jetstream/scan.js';
import type { Mark } from '../progress/format.js';
import { endOf, extendTrail } from '../progress/trail.js';
import type { Receiver } from './receiver.js';

/** At most `max_messages` entries are in memory. Two missed heartbeats end the connection. */
const FETCH = { max_messages: 100, expires: 5_000, idle_heartbeat: 2_000 };

/**
 * Reads one subject filter in order, from a position on. Resolves once the server has made a consumer. The result
 * reads until the receiver closes or something fails.
 */
export async function openReader(
  session: Session,
  receiver: Receiver,
  filter: string,
  position: Mark,
): Promise<() => Promise<void>> {
  const { manager, subjects, node, progress, signal } = session;
  const isOver = (): boolean => signal.aborted || receiver.isClosed;

  /** Of the entries that the stream no longer has, those that were mended take their places. The others are lost. */
  async function passHoles({ entries, upTo }: Batch): Promise<void> {
    const { state } = await manager.streams.info(subjects.stream, { deleted_details: true });
    // No position may pass the end of the trail, or it could not be checked.
    extendTrail(progress.trail, endOf(state));
    const { last, count, isHole } = holesIn(state, position.sequence, { entries, upTo });
    const mended = count === 0 ? [] : (await standIns(session)).filter(({ seq }) => isHole(seq));
    const own = mended.filter(({ filters }) => filters.includes(filter));
    if (isOver()) return;
    await reportDropped(session, count - mended.length, last, filter);
    if (isOver()) return;
    position.sequence = Math.min(last + 1, entries[0]?.seq ?? Infinity, own[0]?.seq ?? Infinity) - 1;
    for (const standIn of own) {
      const earlier = entries.splice(0, entries.findLastIndex(({ seq }) => seq < standIn.seq) + 1);
      const entry = await standIn.read();
      if (isOver()) return;
      await receiver.accept(entry?.data.length ? [...earlier, entry] : earlier, position);
    }
    await receiver.accept(entries, position);
    position.sequence = last;
  }

  async function open(): Promise<AsyncIterable<Batch>> {
    await passHoles({ entries: [], upTo: position.sequence });
    const range = { stream: subjects.stream, filter, after: position.sequence };
    return batchesOf(session, await openConsumer(session, node, range), FETCH);
  }

  let batches = await open();
  return async () => {
    for (; !isOver(); batches = await open()) {
      for await (const batch of batches) {
        if (isOver()) return;
        // A server that lags behind starts a consumer at its own end.
        const entries = batch.entries.filter(({ seq }) => seq > position.sequence);
        const upTo = Math.max(batch.upTo, position.sequence);
        // A quiet room moves past the entries of other rooms too, so that their expiry is not taken for a loss.
        if (entries.length > 0 && upTo === position.sequence + entries.length)
          await receiver.accept(entries, position);
        else await passHoles({ entries, upTo });
      }
    }
  };
}

/** What is gone between `after` and a batch's end, and is not in hand. An empty batch takes in the holes behind it. */
function holesIn(
  state: StreamState,
  after: number,
  { entries, upTo }: Batch,
): { last: number; count: number; isHole: (seq: number) => boolean } {
  // The client's type overlooks that the list may be absent.
  const deleted = new Set((state as Partial<StreamState>).deleted);
  let last = entries.length > 0 ? upTo : Math.max(upTo, state.first_seq - 1);
  while (entries.length === 0 && deleted.has(last + 1)) last++;
  const expired = Math.min(state.first_seq - 1, last);
  const inHand = new Set(entries.map(({ seq }) => seq));
  const isHole = (seq: number): boolean =>
    seq > after && seq <= last && !inHand.has(seq) && (seq <= expired || deleted.has(seq));
  const count =
    Math.max(0, expired - after) -
    entries.filter(({ seq }) => seq <= expired).length +
    [...deleted].filter((seq) => seq > expired && isHole(seq)).length;
  return { last, count, isHole };
}

/** The subjects of dropped entries are gone with them, so they may have been for other rooms. */
async function reportDropped(session: Session, found: number, upTo: number, filter: string): Promise<void> {
  const { progress, losses } = session;
  const count = Math.min(found, upTo - losses.missedUpTo);
  if (count <= 0) return;
  losses.missedUpTo = upTo;
  progress.missed += count;
  const entries = `${count} ${count === 1 ? 'entry' : 'entries'}`;
  const warning = `The stream dropped ${entries} that this hub had not read, so messages for ${filter} may be missing. Raise the stream's limits, or keep outages shorter.`;
  if (losses.report(warning, 'dropped', count))
    await losses.announce(`NATS dropped ${entries} before this hub had read them`);
}
