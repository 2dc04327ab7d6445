import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay, type ChatMessage, type Deletion, MESSAGE_LIMITS } from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Context, Session } from '../context.js';
import { objectsOf } from '../files/object-names.js';
import { removeObjects } from '../files/object-store.js';
import { reasonOf } from '../jetstream/explain.js';
import { scan } from '../jetstream/scan.js';
import { messagesIn } from '../wire.js';
import { MOST_DELETED } from './deleted.js';
import { sweep } from './mended.js';

/** Deletions that come within this time share a sweep. */
const GATHER_MS = 100;
const RETRY = { firstMs: 2_000, maxMs: 300_000 };
/** How long a moderator's answer waits for the sweep. */
const PATIENCE_MS = 4_000;
/** In the journal, each deletion that is not carried out yet is linked to this name. */
const OWED = 'to erase';

type Order = Pick<Deletion, 'id' | 'room' | 'deletes'>;

/**
 * Takes deleted messages and their files out of NATS. Every hub does so for every deletion that it hears of, so it
 * matters neither who published the message, nor whether the deleting hub lives on.
 */
export class Eraser {
  /** By the ids of the deletions. */
  readonly #owed = new QuickLRU<string, Order>({ maxSize: MOST_DELETED });
  readonly #done = new QuickLRU<string, true>({ maxSize: MOST_DELETED });
  #working: Promise<void> | undefined;
  #failure: string | undefined;

  constructor(private readonly context: Context) {}

  /** Takes up what an earlier run left undone. */
  async restore(): Promise<void> {
    const { id, store } = this.context;
    const links = await store?.current?.links(id, { remoteId: OWED });
    for (const { detail = '' } of links ?? []) this.#owe(JSON.parse(detail) as Order);
  }

  /** From now on the message does not cross. Resolves once the journal, if it can, has noted what is left to do. */
  async forget({ id, room, deletes }: ChatMessage): Promise<void> {
    if (deletes === undefined || this.#done.has(id)) return;
    this.#owe({ id, room, deletes });
    const link = { messageId: id, remoteId: OWED, detail: JSON.stringify({ id, room, deletes }) };
    await this.context.store?.current?.link(this.context.id, [link]).catch(() => undefined);
  }

  async leftovers(deletions: readonly Deletion[]): Promise<string[]> {
    await Promise.race([this.#working, sleep(PATIENCE_MS, undefined, { ref: false })]);
    if (!deletions.some(({ id }) => this.#owed.has(id))) return [];
    const reason =
      this.#failure ?? this.context.health.current.reason ?? 'the stream is still being searched';
    return [`NATS may still have deleted text: ${reason}. The hub keeps at it.`];
  }

  problems(): string[] {
    const advice = `Let this hub delete messages from the streams, and create and publish to ${this.context.subjects.mended}.`;
    return this.#failure ? [`Deleted messages are still in NATS: ${this.#failure}. ${advice}`] : [];
  }

  #owe(order: Order): void {
    this.context.deleted.add(order.deletes);
    this.#owed.set(order.id, order);
    // It rejects only when the link stops.
    this.#working ??= this.#work().catch(() => undefined);
  }

  async #work(): Promise<void> {
    const { id: endpoint, store, log, sessions, stop } = this.context;
    for (let failures = 0; this.#owed.size > 0;) {
      await sleep(failures > 0 ? backoffDelay(failures, RETRY) : GATHER_MS, undefined, { signal: stop });
      const orders = [...this.#owed.values()];
      try {
        await sessions.persist(async (session) => {
          for (const room of new Set(orders.map(({ room }) => room))) await sweep(session, room);
          await removeObjects(session, new Set(orders.map(({ deletes }) => objectsOf(deletes))));
        });
      } catch (error) {
        stop.throwIfAborted();
        this.#failure = reasonOf(error);
        if (++failures === 1) log?.warn(`Deleted messages are still in NATS: ${this.#failure}.`);
        continue;
      }
      [failures, this.#failure] = [0, undefined];
      for (const { id } of orders) {
        this.#owed.delete(id);
        this.#done.set(id, true);
        store?.current?.unlink(endpoint, id).catch(() => undefined);
      }
    }
    this.#working = undefined;
  }
}

/** A hub that comes back may be ahead of the others' sweeps. So it learns what is deleted before it relays anything. */
export async function lookAhead(session: Session): Promise<void> {
  const { subjects, progress, deleted } = session;
  for (const [filter, { sequence: after }] of Object.entries(progress.positions)) {
    for await (const { data } of scan(session, { stream: subjects.stream, filter, after })) {
      for (const { deletes } of Buffer.from(data).includes('"deletes"') ? messagesIn(data) : [])
        if (typeof deletes === 'string' && deletes.length <= MESSAGE_LIMITS.id) deleted.add(deletes);
    }
  }
}
