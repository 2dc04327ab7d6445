import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay, ChatError, type ChatMessage, type Problem } from '@chat/api';
import type { Context } from './context.js';
import { isDenial } from './explain.js';
import type { Losses } from './losses.js';
import type { Publisher } from './publisher.js';
import { MOST_PER_ENTRY } from './wire.js';

const MOST_HELD = 10_000;
const RETRY = { firstMs: 500, maxMs: 10_000 };
/** In the journal, each held message is linked to this name. */
const HELD = 'held';

/**
 * The broker hands over only so much past a message that is not through. So the messages of a room that NATS denies
 * are taken off its hands: they stay in the journal, their ids wait here, and the other rooms go on.
 */
export class HeldRooms {
  readonly #rooms = new Map<string, Set<string>>();
  readonly #restored: Promise<void>;

  constructor(
    private readonly context: Context,
    private readonly publisher: Publisher,
    private readonly losses: Losses,
  ) {
    this.#restored = this.#restore().catch((error: unknown) => losses.unsent(error));
  }

  /** Resolves once the stream has the message, or the journal holds it for later. */
  readonly add = async (message: ChatMessage): Promise<void> => {
    await this.#restored;
    const { id, room } = message;
    if (!this.#rooms.has(room) && (await this.#publish(message))) return;
    const store = this.context.host.store?.();
    if (!store || (this.#rooms.get(room)?.size ?? 0) >= MOST_HELD)
      throw new ChatError('NATS_DENIED', `${this.#advice(room)} No more can wait for that.`);
    this.#hold(room, id);
    await store.link(this.context.id, [{ messageId: id, remoteId: HELD, detail: room }]);
  };

  problems(): Problem[] {
    return [...this.#rooms].map(([room, ids]) => ({
      subject: this.context.id,
      text: `${this.#advice(room)} Messages that wait: ${ids.size}.`,
      level: 'fault',
    }));
  }

  #advice(room: string): string {
    const subject = this.context.subjects.messages(room, this.context.node);
    return `NATS does not let this hub publish to ${subject}. Allow that, or leave the room out of rooms.`;
  }

  async #restore(): Promise<void> {
    const { id, host, settings } = this.context;
    await host.ready;
    for (const { messageId, detail = '' } of (await host.store?.()?.links(id, { remoteId: HELD })) ?? []) {
      if (settings.rooms?.includes(detail) ?? true) this.#hold(detail, messageId);
      else await host.store?.()?.unlink(id, messageId);
    }
  }

  #hold(room: string, id: string): void {
    const ids = this.#rooms.get(room) ?? new Set();
    ids.add(id);
    if (!this.#rooms.has(room)) void this.#release(room, ids);
    this.#rooms.set(room, ids);
  }

  async #release(room: string, ids: Set<string>): Promise<void> {
    const { stop } = this.context;
    for (let failures = 1; ids.size > 0 && !stop.aborted;) {
      if (failures > 0) await sleep(backoffDelay(failures, RETRY), 0, { signal: stop }).catch(() => 0);
      // The journal says why it cannot be read or written.
      failures = (await this.#publishFirst(ids).catch(() => false)) ? 0 : failures + 1;
    }
    this.#rooms.delete(room);
  }

  /** Resolves to whether the oldest of a room's messages got through. */
  async #publishFirst(ids: Set<string>): Promise<boolean> {
    const { id: endpoint, host, stop } = this.context;
    const history = host.history?.();
    if (!history) return false;
    const first = [...ids].slice(0, MOST_PER_ENTRY);
    const messages = await Promise.all(first.map((id) => history.get(id)));
    const outcomes = first.map(async (id, index) => {
      const message = messages[index];
      try {
        if (message && !(await this.#publish(message))) return false;
        // This rejects unless the message was deleted: then retention took it.
        if (!message) await history.list({ after: id, limit: 1 });
      } catch (error) {
        stop.throwIfAborted();
        this.losses.unsent(error);
      }
      ids.delete(id);
      await host.store?.()?.unlink(endpoint, id);
      return true;
    });
    return (await Promise.all(outcomes)).every(Boolean);
  }

  /** Resolves to false if the room is denied. */
  async #publish(message: ChatMessage): Promise<boolean> {
    try {
      await this.publisher.add(message);
      return true;
    } catch (error) {
      if (isDenial(error)) return false;
      throw error;
    }
  }
}
