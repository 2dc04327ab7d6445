import { createMessage } from '@chat/api';
import { JetStreamApiError, type StoredMsg } from '@nats-io/jetstream';
import { headers, type MsgHdrs } from '@nats-io/transport-node';
import type { Session } from '../context.js';
import { standIns } from '../deleting/mended.js';
import { isDenial } from '../jetstream/explain.js';
import { encodeEntry, type StreamEntry } from '../wire.js';

const ID = 'Nats-Msg-Id';
const ID_BEFORE = 'Nats-Expected-Last-Msg-Id';
/** JetStream's code for an entry that would not follow the one that it names. */
const WRONG_LAST_ID = 10_070;

/** An entry to publish. The server stores one `id` only once within two minutes. */
export interface Entry {
  readonly subject: string;
  readonly data: Uint8Array;
  readonly id: string;
}

/**
 * JetStream may lose one publish and store the next, so each entry is stored only if it directly follows the one
 * before. The confirmation of the last then covers them all. Resolves to how many were stored before the chain broke,
 * as it does when another node gets in between.
 */
export async function append(session: Session, entries: readonly Entry[]): Promise<number> {
  const { connection, manager } = session;
  const chain = entries.map((entry, index) => ({ entry, headers: headersOf(entry, entries[index - 1]) }));
  const last = chain.pop();
  if (!last) return 0;
  for (const { entry, headers } of chain) connection.publish(entry.subject, entry.data, { headers });
  try {
    const { entry, headers } = last;
    notePublished(session, await manager.jetstream().publish(entry.subject, entry.data, { headers }));
    return entries.length;
  } catch (error) {
    const isBroken = error instanceof JetStreamApiError && error.code === WRONG_LAST_ID;
    if (!isBroken && !(isDenial(error) && chain.length > 0)) throw error;
    const newest = await newestStored(session);
    notePublished(session, newest);
    return entries.findIndex(({ id }) => id === newest?.header.get(ID)) + 1;
  }
}

/**
 * Gives this node's newest entry, also if it was mended. If NATS has lost later ones, a hub that had not read that far
 * cannot notice, so this node tells the rooms, ahead of its next messages. Up to `expired`, the stream's limits took them.
 */
export async function checkOwnEntries(session: Session, expired: number): Promise<StreamEntry | null> {
  const { manager, subjects, node, progress, losses, signal } = session;
  // A stand-in is written before its entry is erased, so this order of asking cannot miss it.
  const stored = await newestStored(session);
  const standIn = (await standIns(session, node)).at(-1);
  const newest = standIn && standIn.seq > (stored?.seq ?? 0) ? await standIn.read() : stored;
  let sequence = newest?.seq ?? 0;
  if (progress.published > (newest?.seq ?? expired)) {
    const text = `Messages from the hub ${node} may be missing here: NATS lost them after it had confirmed them.`;
    for (const line of await losses.lines(text)) {
      const { data } = encodeEntry(node, [createMessage(line)], 0, { gap: true });
      try {
        sequence = (await manager.jetstream().publish(subjects.messages(line.room, node), data)).seq;
      } catch (error) {
        if (!isDenial(error)) throw error;
      }
    }
    losses.report(
      'NATS lost entries of this hub that it had confirmed. A hub that had not read them by then misses them, and is told so.',
    );
  }
  signal.throwIfAborted();
  // Only once the others are told of a loss is it forgotten here.
  progress.published = sequence;
  return newest;
}

function newestStored({ manager, subjects, node }: Session): Promise<StoredMsg | null> {
  return manager.streams.getMessage(subjects.stream, { last_by_subj: subjects.messages(undefined, node) });
}

function notePublished({ progress, signal }: Session, entry: { seq: number } | null): void {
  // The next connection may have taken over.
  signal.throwIfAborted();
  progress.published = Math.max(progress.published, entry?.seq ?? 0);
}

function headersOf(entry: Entry, before: Entry | undefined): MsgHdrs {
  const all = headers();
  all.set(ID, entry.id);
  if (before) all.set(ID_BEFORE, before.id);
  return all;
}
