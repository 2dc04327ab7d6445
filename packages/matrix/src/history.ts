import { z } from 'zod';
import { type Batch, currentToken, type Feed } from './feed.js';
import { hasStatus, type Homeserver, unless, v3 } from './homeserver.js';
import { eventSchema, pageSchema, type RoomEvent } from './schemas.js';

const PAGE = 100;
const MOST_LOOKED_BACK = 1_000;

/** How far a room has been read: to a sync token, which stood just behind this event of this time. */
export interface Mark {
  readonly token?: string | undefined;
  readonly event?: string | undefined;
  readonly time?: number | undefined;
}

/** Where reading goes on, and what comes before it. */
export interface Resumption {
  readonly mark: Mark & { readonly token: string };
  /** Events that the token would skip, oldest first. */
  readonly skipped: readonly RoomEvent[];
  /** Why events may be missing all the same. */
  readonly gap: string | undefined;
}

/** Oldest first. One that is malformed is undefined. */
export type Events = Iterable<RoomEvent | undefined> | AsyncIterable<RoomEvent | undefined>;

/** Reads a room's events, from the feed or from the server's history. */
export class History {
  constructor(
    private readonly server: Homeserver,
    private readonly room: string,
  ) {}

  /** The events between two tokens, forwards or backwards. */
  async *read(dir: 'f' | 'b', start: string, to?: string): AsyncGenerator<RoomEvent | undefined> {
    for (let from = start; from !== to;) {
      const query = { dir, from, to, limit: PAGE };
      const { chunk, end } = await this.server.ask(pageSchema, v3`/rooms/${this.room}/messages`, { query });
      yield* chunk;
      // An empty page is not the end: the room may hide all of its events from the hub.
      if (!end || end === from) return;
      from = end;
    }
  }

  /** All that follows `start`, in steps, each with the token behind it. The first reaches to the end of `first`. */
  async *follow(feed: Feed, start: string, first: Batch): AsyncGenerator<{ events: Events; token: string }> {
    // The first timeline after joining has the room's old history in it.
    let trustsTimeline = false;
    for (let from = start, batch = first; ; batch = await feed.after(from)) {
      const { since, next_batch: token, rooms } = batch;
      // After a kick, the last events come under `leave`.
      const timeline = (rooms?.join?.[this.room] ?? rooms?.leave?.[this.room])?.timeline;
      const isWhole = since === from && (!timeline || (trustsTimeline && !timeline.limited));
      yield { events: isWhole ? (timeline?.events ?? []) : this.read('f', from, token), token };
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
    const skipped: RoomEvent[] = [];
    let newest: RoomEvent | undefined;
    let gap: string | undefined;
    let isFound = false;
    for await (const event of this.read('b', token)) {
      if (!event) continue;
      newest ??= event;
      isFound = event.event_id === last;
      if (isFound || event.origin_server_ts < time) break;
      if (skipped.unshift(event) < MOST_LOOKED_BACK) continue;
      gap = 'the hub had no place to read on from, and went back only 1,000 events';
      break;
    }
    if (last !== undefined && !isFound && !(await this.event(last))) {
      gap = 'the server no longer has the last event that the hub read, as after a restore from a backup';
    }
    return { mark: { token, event: newest?.event_id, time: newest?.origin_server_ts }, skipped, gap };
  }
}
