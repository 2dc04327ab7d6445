import { type Connection, EndpointDown, type Followed } from '@chat/api/channel';
import type { Feed } from './feed.js';
import { History, type Mark } from './history.js';
import { hasStatus, unless, v3 } from './homeserver.js';
import type { Account } from './login.js';
import { createPoster } from './poster.js';
import { RoomReader } from './room-reader.js';
import { membersSchema, roomSchema } from './schemas.js';

/** What is saved of a channel. After an upgrade, `room` is no longer the one that the settings have `named`. */
interface Position extends Mark {
  readonly room: string;
  readonly named: string;
  /** A server that is in the room, through which to join it. */
  readonly via?: string | undefined;
}

/** One stay in a configured room, through its upgrades. */
export class Room {
  /** The rooms that upgrades have led through since the last that worked. */
  readonly #passed = new Set<string>();

  constructor(
    private readonly channel: Followed,
    private readonly account: Account,
    private readonly feed: Feed,
    private readonly connection: Connection,
  ) {}

  async stay(): Promise<never> {
    for (;;) await this.#visit(await this.#position());
  }

  async #position(): Promise<Position> {
    const { server } = this.account;
    const stored = await this.connection.positions.get(this.channel.name);
    const saved = stored === undefined ? undefined : (JSON.parse(stored) as Position);
    const found = this.channel.name.startsWith('#')
      ? await server.ask(roomSchema, v3`/directory/room/${this.channel.name}`).catch(unless(404))
      : { room_id: this.channel.name };
    const named = found?.room_id ?? saved?.named;
    if (named === undefined) {
      throw new EndpointDown("no room has this alias. Copy it from the room's settings, under General");
    }
    this.connection.identify(this.channel.name, named);
    if (!saved) return { room: named, named };
    const isOnTheWay = saved.token === undefined;
    if (isOnTheWay || saved.named === named || saved.room === named) return { ...saved, named };
    // The alias has moved. If that was an upgrade, the old room is read to its end first.
    const tombstone = await server.state(saved.room, 'm.room.tombstone').catch(unless(403));
    if (tombstone?.replacement_room !== undefined) return { ...saved, named };
    await this.connection.announceGap(this.channel.name, 'the alias now names another room');
    const anew = { room: named, named };
    this.#save(anew);
    return anew;
  }

  /** Joins and reads one room. Resolves when an upgrade has replaced it, and the position names the next. */
  async #visit(position: Position): Promise<void> {
    const { channel, account, connection, feed } = this;
    const { room, named } = position;
    const beforeJoining = feed.token;
    await this.#join(position);
    const [tombstone, encryption, visibility, { joined }] = await Promise.all([
      account.server.state(room, 'm.room.tombstone'),
      account.server.state(room, 'm.room.encryption'),
      account.server.state(room, 'm.room.history_visibility'),
      account.server.ask(membersSchema, v3`/rooms/${room}/joined_members`),
    ]);
    const history = new History(account.server, room, channel, connection);
    const isNew = position.time === undefined;
    const hidesAbsence = !isNew && /^(joined|invited)$/.test(visibility?.history_visibility ?? '');
    const reader = new RoomReader({ channel, room, account, connection, history, hidesAbsence }, joined);
    const { mark, skipped } = await history.resume(position);
    if (encryption) reader.noteEncryption();
    await reader.take(skipped);

    const replacement = tombstone?.replacement_room;
    if (replacement !== undefined) {
      await reader.take(history.read(mark.token));
      return this.#moveOn(position, reader.upgrade ?? { room: replacement, time: position.time });
    }
    const save = (token: string): void => this.#save({ room, named, ...mark, ...reader.last, token });
    save(mark.token);
    this.#passed.clear();
    if (!reader.isEncrypted) connection.up(channel.name, createPoster(account, room));

    // A token that was just fetched is ahead of the feed, until that has moved. A saved one may be from the future,
    // so the first step ends where the feed stood before the check.
    const first =
      position.token === undefined
        ? await feed.after(beforeJoining, channel.signal)
        : { next_batch: beforeJoining };
    let saved = reader.last;
    for await (const { events, token } of history.follow(feed, mark.token, first)) {
      await reader.take(events);
      if (reader.upgrade) return this.#moveOn(position, reader.upgrade);
      // A token stays close to its event, so that a backup has both or neither.
      if (reader.last !== saved) save(token);
      saved = reader.last;
      if (reader.isOut) throw new EndpointDown(`${account.userId} was removed from the room`);
    }
  }

  async #join({ room, named, via }: Position): Promise<void> {
    const { server, userId } = this.account;
    // An alias tells the server whom to ask, if the room is on another.
    const target = room === named ? this.channel.name : room;
    const join = (what: string): Promise<unknown> =>
      server.ask(roomSchema, v3`/join/${what}`, {
        json: {},
        query: { via, server_name: via },
      });
    try {
      if (!(await join(target).catch(unless(404)))) await join(room);
    } catch (error) {
      if (!hasStatus(error, 400, 403, 404)) throw error;
      const advice =
        error.status === 403
          ? `Invite ${userId} to it, or lift its ban`
          : `Check the id, and name the room by its alias or invite ${userId}`;
      throw new EndpointDown(`cannot join ${target}: ${error.message}. ${advice}`);
    }
  }

  #moveOn({ room, named }: Position, next: Omit<Position, 'named'>): void {
    if (this.#passed.add(room).has(next.room)) {
      throw new EndpointDown("the room's upgrades lead in a circle. Set channel to a room that is in use");
    }
    this.connection.log.info(`${this.channel.name} was upgraded. The hub follows it to ${next.room}.`);
    this.#save({ ...next, named });
  }

  #save(position: Position): void {
    this.channel.signal.throwIfAborted();
    this.connection.positions.set(this.channel.name, JSON.stringify(position));
  }
}
