import { JetStreamApiError } from '@nats-io/jetstream';
import type { Session } from '../context.js';
import { erase, lastEntry, scan } from '../jetstream/scan.js';
import { ensure, subjectsIn } from '../jetstream/streams.js';
import { messagesIn, parseJson, type StreamEntry } from '../wire.js';

/** JetStream's code for a write that another has come before. */
const WRONG_LAST_SEQUENCE = 10_071;

/**
 * JetStream can erase an entry, but not change it. So what remains of it goes into a second stream first, under the
 * entry's number, and a reader that comes to the hole takes it from there. Even an empty one tells a deletion from a loss.
 */
export interface StandIn {
  readonly seq: number;
  /** Those that the erased entry matched. */
  readonly filters: readonly string[];
  read(): Promise<StreamEntry | null>;
}

/** Those of every node, or of one, oldest first. */
export async function standIns(session: Session, node = '*'): Promise<StandIn[]> {
  const { stream, mended } = session.subjects;
  const filter = `${prefixOf(session, session.progress.created)}.*.*.${node}`;
  const found = (await subjectsIn(session, mended, filter)).map((name): StandIn => {
    const [, , number, room = '', node] = name.split('.');
    const [seq, subject] = [Number(number), [stream, room, node].join('.')];
    const read = async (): Promise<StreamEntry | null> => {
      const latest = await lastEntry(session, mended, name);
      return latest && { seq, subject, data: latest.data, time: latest.time };
    };
    return { seq, filters: [`${stream}.*.*`, `${stream}.${room}.*`], read };
  });
  return found.sort((a, b) => a.seq - b.seq);
}

/** Mends each entry of a room, and then each that was mended before. It can be cut off anywhere, and run again. */
export async function sweep(session: Session, room: string): Promise<void> {
  const { stream, mended } = session.subjects;
  const { created, config } = await session.manager.streams.info(stream);
  // Its entries must outlast the holes that they fill.
  const { num_replicas, max_age, max_bytes } = config;
  const limits = { num_replicas, max_age, max_bytes: max_bytes > 0 ? Math.ceil(max_bytes / 4) : -1 };
  let ensured: Promise<unknown> | undefined;
  const tail = (subject: string): string => subject.slice(stream.length + 1);
  const filter = session.subjects.messages(room);
  const earlier = { stream: mended, filter: `${mended}.*.*.${tail(filter)}` };
  for (const range of [{ stream, filter }, earlier]) {
    for await (const { seq, subject, data } of scan(session, range)) {
      if (mend(session, data) === undefined) continue;
      await (ensured ??= ensure(session, mended, [`${mended}.>`], limits));
      const name = range === earlier ? subject : `${prefixOf(session, created)}.${seq}.${tail(subject)}`;
      await write(session, name, data);
      await erase(session, range.stream, seq);
    }
  }
}

/** A stream that is made anew uses its numbers again, so the subjects have the time at which it was made. */
function prefixOf({ subjects }: Session, created: string): string {
  return `${subjects.mended}.${Date.parse(created)}`;
}

/** The entry without what is deleted, or undefined if it has nothing of that. */
function mend({ deleted }: Session, data: Uint8Array): string | undefined {
  const before = messagesIn(data);
  const after = before.map((message) => deleted.remainsOf(message));
  if (after.every((message, index) => message === before[index])) return undefined;
  const messages = after.filter((message) => message !== undefined);
  return messages.length > 0 ? JSON.stringify({ ...(parseJson(data) as object), messages }) : '';
}

/** Several hubs mend at once. Each builds on the latest version, so that none brings back what another took out. */
async function write(session: Session, subject: string, original: Uint8Array): Promise<void> {
  const { manager, subjects } = session;
  const latest = await lastEntry(session, subjects.mended, subject);
  const remains = mend(session, latest?.data ?? original);
  if (remains === undefined) return;
  try {
    await manager
      .jetstream()
      .publish(subject, remains, { expect: { lastSubjectSequence: latest?.seq ?? 0 } });
  } catch (error) {
    if (!(error instanceof JetStreamApiError && error.code === WRONG_LAST_SEQUENCE)) throw error;
    return write(session, subject, original);
  }
  if (latest) await erase(session, subjects.mended, latest.seq);
}
