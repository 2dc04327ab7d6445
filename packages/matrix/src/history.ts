import type { Connection, Followed } from '@chat/api/channel';
import { z } from 'zod';
import { type Batch, currentToken, type Feed } from './feed.js';
import { hasStatus, type Homeserver, unless, v3 } from './homeserver.js';
import { eventSchema, pageSchema, type RoomEvent } from './schemas.js';

const PAGE = 100;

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
    private readonly channel: Followed,
    private readonly connection: Connection,
  ) {}

  /** The events between two tokens. */
  read(from: string, to?: string): Events {
    if (from === to) return [];
    return this.connection.missed(this.channel.name, { from, page: (at) => this.#page('f', at, to) });
  }

  /** All that follows `start`, in steps, each with the token behind it. The first reaches to the end of `first`. */
  async *follow(feed: Feed, start: string, first: Batch): AsyncGenerator<{ events: Events; token: string }> {
    // The first timeline after joining has the room's old history in it.
    let trustsTimeline = false;
    for (let from = start, batch = first; ; batch = await feed.after(from, this.channel.signal)) {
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
    return eventSchema.safeParse(await answer.catch(unless(400, 403, 404))).data;
  }

  /**
   * Checks a saved mark. A server that was restored from a backup accepts a token from its future and skips what lies
   * before it, so this looks back from the token for the mark's event. An empty mark means the present.
   */
  async resume(saved: Mark): Promise<Resumption> {
    try {
      if (saved.token !== undefined) return await this.#lookBack(saved.token, saved);
    } catch (error) {
      if (!hasStatus(error, 400)) throw error;
    }
    return this.#lookBack(await currentToken(this.server), saved);
  }

  async #lookBack(token: string, { event: last, time = Infinity }: Mark): Promise<Resumption> {
    const { missed, announceGap } = this.connection;
    if (last !== undefined && !(await this.event(last))) {
      const why =
        'the server no longer has the last event that the hub read, as after a restore from a backup';
      await announceGap(this.channel.name, why);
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
    for await (const event of missed(this.channel.name, { from: token, isNewestFirst: true, page }))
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
