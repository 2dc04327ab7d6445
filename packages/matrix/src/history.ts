import { type Stay, unless } from '@chat/api/channel';
import { z } from 'zod';
import { type Batch, currentToken, type Feed } from './feed.js';
import { status } from './errors.js';
import { type Homeserver, v3 } from './homeserver.js';
import { eventSchema, pageSchema, type RoomEvent } from './schemas.js';

const PAGE = 100;
const MOST_RELATED = 1_000;

/** How far a room has been read: to a sync token, which stood just behind this event of this time. */
export interface Mark {
  readonly token?: string | undefined;
  readonly event?: string | undefined;
  readonly time?: number | undefined;
}

/** Where reading goes on, and the events before it that its token would skip. */
type Resumption = { readonly mark: Mark & { readonly token: string }; readonly skipped: Events };
type Page = { items: (RoomEvent | undefined)[]; next?: string | undefined };

/** Oldest first. One that is malformed is undefined. */
export type Events = Iterable<RoomEvent | undefined> | AsyncIterable<RoomEvent | undefined>;

/** Reads a room's events, from the feed or from the server's history. */
export class History {
  constructor(
    private readonly server: Homeserver,
    private readonly room: string,
    private readonly stay: Stay,
  ) {}

  /** The events between two tokens. */
  read(from: string, to?: string): Events {
    if (from === to) return [];
    return this.stay.missed({
      from,
      page: (at) => this.#page('f', at, to),
      // Only the device that has sent an event is shown its transaction.
      ownPost: (event) =>
        event?.unsigned?.transaction_id ? { id: event.event_id, time: event.origin_server_ts } : undefined,
    });
  }

  /** All that follows `start`, in steps, each with the token behind it. The first reaches to the end of `first`. */
  async *follow(feed: Feed, start: string, first: Batch): AsyncGenerator<{ events: Events; token: string }> {
    // The first timeline after joining has the room's old history in it.
    let trustsTimeline = false;
    for (let from = start, batch = first; ; batch = await feed.after(from, this.stay.signal)) {
      const { since, next_batch: token, rooms } = batch;
      // After a kick, the last events come under `leave`.
      const timeline = (rooms?.join?.[this.room] ?? rooms?.leave?.[this.room])?.timeline;
      const isWhole = since === from && (!timeline || (trustsTimeline && !timeline.limited));
      yield { events: isWhole ? (timeline?.events ?? []) : this.read(from, token), token };
      trustsTimeline ||= timeline !== undefined;
      from = token;
    }
  }

  async event(id: string): Promise<RoomEvent | undefined> {
    const answer = this.server.ask(z.unknown(), v3`/rooms/${this.room}/event/${id}`);
    return eventSchema.safeParse(await answer.catch(unless(status(400, 403, 404)))).data;
  }

  /** The ids of an event's edits, which stay readable when only that is deleted. */
  async editsOf(id: string): Promise<string[]> {
    return (await this.#related(id, 'm.replace')).map((edit) => edit.event_id);
  }

  async reactionOf(user: string, id: string, key: string): Promise<string | undefined> {
    const reactions = await this.#related(id, 'm.annotation');
    return reactions.find(({ sender, content }) => sender === user && content['m.relates_to']?.key === key)
      ?.event_id;
  }

  /** The event that this device has lately sent with a transaction id. */
  async sentAs(user: string, transaction: string): Promise<string | undefined> {
    const query = { dir: 'b', limit: PAGE, filter: JSON.stringify({ senders: [user] }) };
    const { chunk } = await this.server.ask(pageSchema, v3`/rooms/${this.room}/messages`, { query });
    return chunk.find((event) => event?.unsigned?.transaction_id === transaction)?.event_id;
  }

  async #related(id: string, relation: string): Promise<RoomEvent[]> {
    const path = v3`/rooms/${this.room}/relations/${id}/${relation}`.replace('/v3/', '/v1/');
    const page = await this.server
      .ask(pageSchema, path, { query: { limit: MOST_RELATED } })
      .catch(unless(status(400, 403, 404)));
    return page?.chunk.filter((event) => event !== undefined) ?? [];
  }

  /**
   * Checks a saved mark. A server that was restored from a backup accepts a token from its future and skips what lies
   * before it, so this looks back from the token for the mark's event. An empty mark means the present.
   */
  async resume(saved: Mark): Promise<Resumption> {
    const found = saved.token
      ? await this.#lookBack(saved.token, saved).catch(unless(status(400)))
      : undefined;
    return found ?? this.#lookBack(await currentToken(this.server), saved);
  }

  async #lookBack(token: string, { event: last, time = Infinity }: Mark): Promise<Resumption> {
    if (last !== undefined && !(await this.event(last))) {
      const why =
        'the server no longer has the last event that the hub read, as after a restore from a backup';
      await this.stay.announceGap(why);
    }
    let newest: RoomEvent | undefined;
    const page = async (from: string | undefined): Promise<Page> => {
      const { items, next } = await this.#page('b', from);
      newest ??= items.find(Boolean);
      const end = items.findIndex(
        (event) => event && (event.event_id === last || event.origin_server_ts < time),
      );
      return end < 0 ? { items, next } : { items: items.slice(0, end) };
    };
    const skipped: Page['items'] = [];
    for await (const event of this.stay.missed({ from: token, isNewestFirst: true, page }))
      skipped.push(event);
    return { mark: { token, event: newest?.event_id, time: newest?.origin_server_ts }, skipped };
  }

  async #page(dir: 'f' | 'b', from?: string, to?: string): Promise<Page> {
    const query = { dir, from, to, limit: PAGE };
    const { chunk, end } = await this.server.ask(pageSchema, v3`/rooms/${this.room}/messages`, { query });
    // An empty page is not the end: the room may hide all of its events from the hub.
    return { items: chunk, next: end && end !== from && end !== to ? end : undefined };
  }
}
