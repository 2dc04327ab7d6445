import { JetStreamApiError, type StoredMsg } from '@nats-io/jetstream';
import { headers, type MsgHdrs } from '@nats-io/transport-node';
import type { Session } from './context.js';
import { isDenial } from './explain.js';
import type { Mended } from './mended.js';
import type { StreamEntry } from './wire.js';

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

/** A node's entries in the stream, over one connection. */
export class OwnEntries {
  constructor(
    private readonly session: Session,
    private readonly mended: Mended,
  ) {}

  /** Also if it was mended. Its stand-in is written before it is erased, so this order of asking cannot miss it. */
  async newest(): Promise<StreamEntry | undefined> {
    const stored = await this.#newestStored();
    const standIn = (await this.mended.list(this.session.node)).at(-1);
    return standIn && standIn.seq > (stored?.seq ?? 0) ? standIn.read() : (stored ?? undefined);
  }

  #newestStored(): Promise<StoredMsg | null> {
    const { manager, subjects, node } = this.session;
    return manager.streams.getMessage(subjects.stream, { last_by_subj: subjects.messages(undefined, node) });
  }

  /**
   * JetStream may lose one publish and store the next, so each entry is stored only if it directly follows the one
   * before. The confirmation of the last then covers them all. Resolves to how many were stored before the chain broke,
   * as it does when another node gets in between, and to the sequence number of the last of those.
   */
  async append(entries: readonly Entry[]): Promise<{ count: number; sequence: number }> {
    const { connection, manager } = this.session;
    const chain = entries.map((entry, index) => ({
      ...entry,
      headers: headersOf(entry, entries[index - 1]),
    }));
    const last = chain.pop();
    if (!last) return { count: 0, sequence: 0 };
    for (const { subject, data, headers } of chain) connection.publish(subject, data, { headers });
    try {
      const { seq } = await manager.jetstream().publish(last.subject, last.data, { headers: last.headers });
      return { count: entries.length, sequence: seq };
    } catch (error) {
      const isBroken = error instanceof JetStreamApiError && error.code === WRONG_LAST_ID;
      if (!isBroken && !(isDenial(error) && chain.length > 0)) throw error;
      const newest = await this.#newestStored();
      const newestId = newest?.header.get(ID);
      return { count: entries.findIndex(({ id }) => id === newestId) + 1, sequence: newest?.seq ?? 0 };
    }
  }
}

function headersOf(entry: Entry, before: Entry | undefined): MsgHdrs {
  const all = headers();
  all.set(ID, entry.id);
  if (before) all.set(ID_BEFORE, before.id);
  return all;
}
