import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay, ChatError, type ChatMessage, type Problem } from '@chat/api';
import type { Context } from './context.js';
import { isDenial } from './explain.js';
import type { Files } from './files.js';
import type { Losses } from './losses.js';
import { closed, type Publisher, type Waiting } from './publisher.js';
import { MOST_PER_ENTRY } from './wire.js';

const MOST_HELD = 10_000;
const RETRY = { firstMs: 500, maxMs: 10_000 };
/** In the journal, each held message is linked to this name. */
const HELD = 'held';

/** Undefined once the journal holds the message. If it cannot, the message stays here, and its sender waits. */
type Place = Promise<Waiting | undefined>;

interface Room {
  /** By id, oldest first. */
  readonly messages: Map<string, Place>;
  isDenied: boolean;
}

/**
 * The broker hands over only so much past a message that is not through. So the messages of a room that NATS denies, or
 * that waits for an upload, are taken off its hands: they stay in the journal, and the other rooms go on.
 */
export class HeldRooms {
  readonly #rooms = new Map<string, Room>();
  readonly #restored: Promise<void>;

  constructor(
    private readonly context: Context,
    private readonly publisher: Publisher,
    private readonly files: Files,
    private readonly losses: Losses,
  ) {
    this.#restored = this.#restore().catch((error: unknown) => losses.unsent(error));
  }

  /** Resolves once the stream has the message, or the journal holds it for later. */
  async add(message: ChatMessage): Promise<void> {
    await this.#restored;
    const { id, room, deletes } = message;
    const isFree = deletes !== undefined || !(this.#rooms.has(room) || this.files.concern(message));
    if (isFree && (await this.#publish(message))) return;
    const held = this.#rooms.get(room);
    const canPark = this.context.host.store?.current !== undefined && (held?.messages.size ?? 0) < MOST_HELD;
    if (!canPark && (isFree || held?.isDenied))
      throw new ChatError('NATS_DENIED', `${this.#advice(room)} No more can wait for that.`);
    await new Promise<void>((resolve, reject) => {
      const waiting = { message, resolve, reject };
      this.#hold(room, id, canPark ? this.#park(waiting).catch(() => waiting) : Promise.resolve(waiting));
    });
  }

  problems(): Problem[] {
    return [...this.#rooms]
      .filter(([, { isDenied }]) => isDenied)
      .map(([room, { messages }]) => ({
        subject: this.context.id,
        text: `${this.#advice(room)} Messages that wait: ${messages.size}.`,
        level: 'fault',
      }));
  }

  #advice(room: string): string {
    const subject = this.context.subjects.messages(room, this.context.node);
    return `NATS does not let this hub publish to ${subject}. Allow that, or leave the room out of rooms.`;
  }

  async #park(waiting: Waiting): Place {
    const { id: endpoint, host, sessions } = this.context;
    const { id, room } = waiting.message;
    // In an outage all rooms wait, and the broker should count that.
    await sessions.current();
    const [store, history] = [host.store?.current, host.history?.current];
    if (!store || !(await history?.get(id))) return waiting;
    await store.link(endpoint, [{ messageId: id, remoteId: HELD, detail: room }]);
    waiting.resolve();
    return undefined;
  }

  async #restore(): Promise<void> {
    const { id, host, settings } = this.context;
    await host.ready;
    const store = host.store?.current;
    for (const { messageId, detail = '' } of (await store?.links(id, { remoteId: HELD })) ?? []) {
      if (settings.rooms?.includes(detail) ?? true) this.#hold(detail, messageId, Promise.resolve(undefined));
      else await store?.unlink(id, messageId);
    }
  }

  #hold(name: string, id: string, place: Place): void {
    const room = this.#rooms.get(name) ?? { messages: new Map<string, Place>(), isDenied: false };
    room.messages.set(id, place);
    if (!this.#rooms.has(name)) void this.#release(name, room);
    this.#rooms.set(name, room);
  }

  async #release(name: string, room: Room): Promise<void> {
    const { stop } = this.context;
    let failures = 0;
    do {
      // The journal says why it cannot be read or written.
      failures = (await this.#publishFirst(room).catch(() => false)) ? 0 : failures + 1;
      if (failures > 0) await sleep(backoffDelay(failures, RETRY), 0, { signal: stop }).catch(() => 0);
    } while (room.messages.size > 0 && !stop.aborted);
    this.#rooms.delete(name);
    for (const place of room.messages.values()) (await place)?.reject(closed());
  }

  /** Resolves to whether the oldest of a room's messages got through. */
  async #publishFirst(room: Room): Promise<boolean> {
    const { id: endpoint, host, stop, deleted } = this.context;
    const first = await Promise.all(
      [...room.messages].slice(0, MOST_PER_ENTRY).map(async ([id, place]) => {
        const waiting = await place;
        return { id, waiting, message: waiting?.message ?? (await this.#read(id)) };
      }),
    );
    const isWithheld = (message: ChatMessage | undefined): boolean =>
      !!message && !!host.withholds?.(message);
    for (const { message } of first) if (message && !isWithheld(message)) await this.files.upload(message);
    const outcomes = first.map(async ({ id, waiting, message }) => {
      try {
        if (message && !(await this.#publish(message))) return false;
        waiting?.resolve();
      } catch (error) {
        stop.throwIfAborted();
        if (waiting) waiting.reject(error as Error);
        else if (!deleted.covers({ id, ...message }) && !isWithheld(message)) this.losses.unsent(error);
      }
      room.messages.delete(id);
      if (!waiting) await host.store?.current?.unlink(endpoint, id);
      return true;
    });
    room.isDenied = (await Promise.all(outcomes)).includes(false);
    return !room.isDenied;
  }

  /** Undefined if it is deleted, or if retention has taken it, which is told. */
  async #read(id: string): Promise<ChatMessage | undefined> {
    const history = this.context.host.history?.current;
    if (!history) throw new Error('The journal is stopped.');
    const message = await history.get(id);
    // A deleted message keeps its place.
    if (!message)
      await history.list({ after: id, limit: 1 }).catch((error: unknown) => this.losses.unsent(error));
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
}
