import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay, ChatError, type ChatMessage, describeError } from '@chat/api';
import type { Context } from '../context.js';
import { hasUploads, upload } from '../files/files.js';
import { isDenial } from '../jetstream/explain.js';
import { MOST_PER_ENTRY } from '../wire.js';
import { closed, type Publisher, type Waiting } from './publisher.js';

const MOST_HELD = 10_000;
const RETRY = { firstMs: 500, maxMs: 10_000 };
/** In the journal, each held message is linked to this name. */
const HELD = 'held';

/** Undefined once the journal holds the message. If it cannot, the message stays here, and its sender waits. */
type Place = Promise<Waiting | undefined> | undefined;

/**
 * The broker hands over only so much past a message that is not through. So the messages of a room that NATS denies, or
 * that waits for an upload, are taken off its hands: they stay in the journal, and the other rooms go on.
 */
export class HeldRooms {
  /** The messages of each by id, oldest first. */
  readonly #rooms = new Map<string, Map<string, Place>>();
  readonly #denied = new Set<string>();
  readonly #restored: Promise<void>;

  constructor(
    private readonly context: Context,
    private readonly publisher: Publisher,
  ) {
    this.#restored = this.#restore().catch((error: unknown) => this.#unsent(error));
  }

  /** Resolves once the stream has the message, or the journal holds it for later. */
  async add(message: ChatMessage): Promise<void> {
    await this.#restored;
    const { id, room, deletes } = message;
    const isFree = deletes !== undefined || !(this.#rooms.has(room) || hasUploads(this.context, message));
    if (isFree && (await this.#publish(message))) return;
    const canPark = this.context.store?.current && (this.#rooms.get(room)?.size ?? 0) < MOST_HELD;
    if (!canPark && (isFree || this.#denied.has(room)))
      throw new ChatError('NATS_DENIED', `${this.#advice(room)} No more can wait for that.`);
    await new Promise<void>((resolve, reject) => {
      const waiting = { message, resolve, reject };
      this.#hold(room, id, canPark ? this.#park(waiting).catch(() => waiting) : Promise.resolve(waiting));
    });
  }

  problems(): string[] {
    return [...this.#denied].map(
      (room) => `${this.#advice(room)} Messages that wait: ${this.#rooms.get(room)?.size ?? 0}.`,
    );
  }

  #advice(room: string): string {
    const subject = this.context.subjects.messages(room, this.context.node);
    return `NATS does not let this hub publish to ${subject}. Allow that, or leave the room out of rooms.`;
  }

  async #park(waiting: Waiting): Promise<Waiting | undefined> {
    const { id: endpoint, store, history, sessions } = this.context;
    const { id, room } = waiting.message;
    // In an outage all rooms wait, and the broker should count that.
    await sessions.current();
    if (!(await history?.current?.get(id)) || !store?.current) return waiting;
    await store.current.link(endpoint, [{ messageId: id, remoteId: HELD, detail: room }]);
    waiting.resolve();
    return undefined;
  }

  async #restore(): Promise<void> {
    const { id, hub, store, settings } = this.context;
    await hub?.ready;
    for (const { messageId, detail = '' } of (await store?.current?.links(id, { remoteId: HELD })) ?? []) {
      if (settings.rooms?.includes(detail) ?? true) this.#hold(detail, messageId, undefined);
      else await store?.current?.unlink(id, messageId);
    }
  }

  #hold(room: string, id: string, place: Place): void {
    if (!this.#rooms.get(room)?.set(id, place)) void this.#release(room, new Map([[id, place]]));
  }

  async #release(room: string, held: Map<string, Place>): Promise<void> {
    const { stop } = this.context;
    this.#rooms.set(room, held);
    for (let failures = 0; held.size > 0 && !stop.aborted;) {
      // The journal says why it cannot be read or written.
      const isThrough = await this.#publishFirst(held).catch(() => undefined);
      if (isThrough === false) this.#denied.add(room);
      failures = isThrough ? 0 : failures + 1;
      if (isThrough || held.size === 0) this.#denied.delete(room);
      else await sleep(backoffDelay(failures, RETRY), 0, { signal: stop }).catch(() => 0);
    }
    this.#rooms.delete(room);
    for (const place of held.values()) (await place)?.reject(closed());
  }

  /** Resolves to whether the oldest of a room's messages got through. */
  async #publishFirst(held: Map<string, Place>): Promise<boolean> {
    const { id: endpoint, broker, store, stop, deleted } = this.context;
    const isWanted = (message: ChatMessage): boolean =>
      !deleted.covers(message) && !broker?.withholds(message);
    const first = await Promise.all(
      [...held].slice(0, MOST_PER_ENTRY).map(async ([id, place]) => {
        const waiting = await place;
        return { id, waiting, message: waiting?.message ?? (await this.#read(id)) };
      }),
    );
    for (const { message } of first) if (message && isWanted(message)) await upload(this.context, message);
    const outcomes = first.map(async ({ id, waiting, message }) => {
      try {
        if (message && !(await this.#publish(message))) return false;
        waiting?.resolve();
      } catch (error) {
        stop.throwIfAborted();
        if (waiting) waiting.reject(error as Error);
        else if (message && isWanted(message)) this.#unsent(error);
      }
      held.delete(id);
      if (!waiting) await store?.current?.unlink(endpoint, id);
      return true;
    });
    return !(await Promise.all(outcomes)).includes(false);
  }

  /** Undefined if it is deleted, or if retention has taken it, which is told. */
  async #read(id: string): Promise<ChatMessage | undefined> {
    const history = this.context.history?.current;
    if (!history) throw new Error('The journal is stopped.');
    const message = await history.get(id);
    // A deleted message keeps its place.
    if (!message) await history.list({ after: id, limit: 1 }).catch((error: unknown) => this.#unsent(error));
    return message;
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

  #unsent(why: unknown): void {
    this.context.losses.report(
      `A message that waited for its room is not sent: ${describeError(why)}`,
      'unsent',
    );
  }
}
