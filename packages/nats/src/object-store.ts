import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Session } from './context.js';
import { erase, lastEntry, scan } from './scan.js';
import { ensureFiles, subjectsIn } from './streams.js';
import { parseJson } from './wire.js';

const CHUNK_BYTES = 128 * 1024;
/** Text shares the connection, and waits behind so many chunks at most. */
const CHUNKS_AT_ONCE = 4;

const description = z.object({ size: z.int().min(0), digest: z.string() });

/**
 * A bucket of JetStream's object store, as any NATS client reads it. The library for that would leave the chunks of a
 * broken upload under a random subject, and deletes by a purge, which leaves bytes on the disk. Here an object's
 * chunks are under its name, so a deletion finds and erases them all.
 */
export class ObjectStore {
  constructor(private readonly session: Session) {}

  /** Undefined unless the whole object was stored. */
  async describe(name: string): Promise<z.output<typeof description> | undefined> {
    const { subjects } = this.session;
    const entry = await lastEntry(this.session, { stream: subjects.files, filter: subjects.object(name) });
    return description.safeParse(entry && parseJson(entry.data)).data;
  }

  /** Stores the chunks one at a time, and then the description. It gives up as soon as `isWanted` says no. */
  async put(name: string, content: AsyncIterable<Uint8Array>, isWanted: () => boolean): Promise<void> {
    const { connection, manager, subjects } = this.session;
    await ensureFiles(this.session);
    await this.#erase(name);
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
    const info = {
      name,
      bucket: subjects.bucket,
      nuid: name,
      size,
      chunks,
      digest,
      options: { max_chunk_size: most },
    };
    if (isWanted()) await manager.jetstream().publish(subjects.object(name), JSON.stringify(info));
  }

  /** Throws at its end if the bytes are not the described ones, as when the bucket's limits have taken the first. */
  async *read(name: string, digest: string): AsyncGenerator<Uint8Array> {
    const { subjects } = this.session;
    const hash = createHash('sha256');
    const range = { stream: subjects.files, filter: subjects.chunks(name) };
    for await (const { data } of scan(this.session, range, CHUNKS_AT_ONCE)) {
      hash.update(data);
      yield data;
    }
    if (digest !== `SHA-256=${hash.digest('base64url')}=`) throw new Error('NATS has only a part of it');
  }

  /** Erases the objects whose names have one of these starts, also half-written ones, except those to `keep`. */
  async remove(starts: readonly string[], keep: readonly string[] = []): Promise<void> {
    const { subjects } = this.session;
    const doomed = new Set(starts);
    for (const subject of await subjectsIn(this.session, subjects.files, subjects.chunks('*'))) {
      const name = subject.replace(/.*\./, '');
      if (doomed.has(name.replace(/-.*/, '')) && !keep.includes(name)) await this.#erase(name);
    }
  }

  async #erase(name: string): Promise<void> {
    const { subjects } = this.session;
    for (const filter of [subjects.object(name), subjects.chunks(name)]) {
      for await (const { seq } of scan(this.session, { stream: subjects.files, filter, onlyHeaders: true }))
        await erase(this.session, subjects.files, seq);
    }
  }
}
