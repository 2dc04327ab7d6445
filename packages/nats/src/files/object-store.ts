// A bucket of JetStream's object store, as any NATS client reads it. The library for that would leave the chunks of a
// broken upload under a random subject, and deletes by a purge, which leaves bytes on the disk. Here an object's
// chunks are under its name, so a deletion finds and erases them all.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Session } from '../context.js';
import { erase, lastEntry, scan } from '../jetstream/scan.js';
import { ensure, MEBIBYTE, subjectsIn } from '../jetstream/streams.js';
import { parseJson } from '../wire.js';

const CHUNK_BYTES = 128 * 1024;
/** Text shares the connection, and waits behind so many chunks at most. */
const CHUNKS_AT_ONCE = 4;

const description = z.object({ size: z.int().min(0), digest: z.string() });
type Description = z.output<typeof description>;

/** Undefined unless the whole object was stored. */
export async function describeObject(session: Session, name: string): Promise<Description | undefined> {
  const entry = await lastEntry(session, session.subjects.files, session.subjects.object(name));
  return description.safeParse(entry && parseJson(entry.data)).data;
}

/** Stores the chunks one at a time, and then the description. It gives up as soon as `isWanted` says no. */
export async function putObject(
  session: Session,
  name: string,
  content: AsyncIterable<Uint8Array>,
  isWanted: () => boolean,
): Promise<void> {
  const { connection, manager, subjects, settings } = session;
  const { bucket } = subjects;
  // A file stays as long as its message, or until newer ones need the room.
  const { num_replicas, max_age } = (await manager.streams.info(subjects.stream)).config;
  const limits = {
    num_replicas,
    max_age,
    max_bytes: settings.filesMegabytes * MEBIBYTE,
    allow_rollup_hdrs: true,
  };
  await ensure(session, subjects.files, [subjects.chunks('>'), `$O.${bucket}.M.>`], limits);
  await eraseObject(session, name);
  const most = Math.min(CHUNK_BYTES, connection.info?.max_payload ?? Infinity);
  const hash = createHash('sha256');
  let [size, chunks] = [0, 0];
  for await (const bytes of content) {
    for (let start = 0; start < bytes.length; start += most, chunks++) {
      if (!isWanted()) return;
      await manager.jetstream().publish(subjects.chunks(name), bytes.subarray(start, start + most));
    }
    hash.update(bytes);
    size += bytes.length;
  }
  const digest = `SHA-256=${hash.digest('base64url')}=`;
  const info = { name, bucket, nuid: name, size, chunks, digest, options: { max_chunk_size: most } };
  if (isWanted()) await manager.jetstream().publish(subjects.object(name), JSON.stringify(info));
}

/** Throws at its end if the bytes are not the described ones, as when the bucket's limits have taken the first. */
export async function* readObject(
  session: Session,
  name: string,
  digest: string,
): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  const range = { stream: session.subjects.files, filter: session.subjects.chunks(name) };
  for await (const { data } of scan(session, range, CHUNKS_AT_ONCE)) {
    hash.update(data);
    yield data;
  }
  if (digest !== `SHA-256=${hash.digest('base64url')}=`) throw new Error('NATS has only a part of it');
}

/** Erases the objects whose names have one of these starts, also half-written ones, except those to `keep`. */
export async function removeObjects(
  session: Session,
  starts: Set<string>,
  keep: string[] = [],
): Promise<void> {
  for (const subject of await subjectsIn(session, session.subjects.files, session.subjects.chunks('*'))) {
    const name = subject.replace(/.*\./, '');
    if (starts.has(name.replace(/-.*/, '')) && !keep.includes(name)) await eraseObject(session, name);
  }
}

async function eraseObject(session: Session, name: string): Promise<void> {
  const { subjects } = session;
  for (const filter of [subjects.object(name), subjects.chunks(name)]) {
    for await (const { seq } of scan(session, { stream: subjects.files, filter, onlyHeaders: true }))
      await erase(session, subjects.files, seq);
  }
}
