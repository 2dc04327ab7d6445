import { EndpointDown, isFailure, type Stay, unless } from '@chat/api/channel';
import type { MatrixSettings } from './config.js';
import type { Keys } from './encryption/keys.js';
import { RoomCipher } from './encryption/room-cipher.js';
import { status } from './errors.js';
import type { Feed } from './feed.js';
import { History, type Mark } from './history.js';
import { v3 } from './homeserver.js';
import type { Account } from './login.js';
import { Names } from './names.js';
import type { Place } from './place.js';
import { createPoster } from './poster.js';
import { RoomReader } from './room-reader.js';
import { type Content, joinedSchema, roomSchema } from './schemas.js';

const NOT_ALLOWED =
  'the room is encrypted. Set encrypted=true to let the hub read and write it, which lets its talk out to the other networks';

const STILL_SHUT = Number.MAX_SAFE_INTEGER;

/** What is saved of a channel. After an upgrade, `room` is no longer the one that the settings have `named`. */
interface Position extends Mark {
  readonly room: string;
  readonly named: string;
  /** A server that is in the room, through which to join it. */
  readonly via?: string | undefined;
  readonly shutUntil?: number | undefined;
  readonly isOut?: boolean | undefined;
  readonly isShutOut?: boolean | undefined;
}

/** One stay in a configured room, through its upgrades. */
export class Room {
  /** The rooms that upgrades have led through since the last that worked. */
  readonly #passed = new Set<string>();

  constructor(
    private readonly stay: Stay<MatrixSettings>,
    private readonly account: Account,
    private readonly feed: Feed,
    private readonly keys: Keys,
  ) {}

  async follow(): Promise<never> {
    for (;;) await this.#visit(await this.#position());
  }

  async #position(): Promise<Position> {
    const { server } = this.account;
    const stored = await this.stay.connection.positions.get(this.stay.name);
    const saved = stored === undefined ? undefined : (JSON.parse(stored) as Position);
    const found = this.stay.name.startsWith('#')
      ? await server.ask(roomSchema, v3`/directory/room/${this.stay.name}`).catch(unless(status(404)))
      : { room_id: this.stay.name };
    const named = found?.room_id ?? saved?.named;
    if (named === undefined) {
      throw new EndpointDown("no room has this alias. Copy it from the room's settings, under General");
    }
    this.stay.identify(named);
    if (!saved) return { room: named, named };
    const isOnTheWay = saved.token === undefined;
    if (isOnTheWay || saved.named === named || saved.room === named) return { ...saved, named };
    // The alias has moved. If that was an upgrade, the old room is read to its end first.
    const tombstone = await server.state(saved.room, 'm.room.tombstone').catch(unless(status(403)));
    if (tombstone?.replacement_room !== undefined) return { ...saved, named };
    await this.stay.announceGap('the alias now names another room');
    const anew = { room: named, named };
    this.#save(anew);
    return anew;
  }

  /** Joins and reads one room. Resolves when an upgrade has replaced it, and the position names the next. */
  async #visit(position: Position): Promise<void> {
    const { stay, account, feed, keys } = this;
    const { room, named, shutUntil } = position;
    // What a client has withheld from a device that was not yet signed stays unreadable.
    if (stay.settings.encrypted) await keys.prepare();
    const beforeJoining = feed.token;
    await this.#join(position);
    const types = ['tombstone', 'encryption', 'history_visibility', 'join_rules'];
    const [members, [tombstone, encryption, visibility, access]] = await Promise.all([
      account.server.members(room),
      Promise.all(types.map((type) => account.server.state(room, `m.room.${type}`))),
    ]);
    const history = new History(account.server, room, stay);
    const isPublic = access?.join_rule === 'public';
    // The room may have been closed only during the last stay, or after the kick.
    const wasShutOut = position.isShutOut === true || (position.isOut && !isPublic);
    // A server that was restored from a backup may have forgotten that, and then never tells of a return.
    const isShutOut = wasShutOut && (await history.event(position.event ?? '')) !== undefined;
    const place: Place = { stay, room, account, history, names: new Names(members), shutUntil, isShutOut };
    const isNew = position.time === undefined;
    const reader = new RoomReader(place, {
      hidesAbsence: !isNew && /^(joined|invited)$/.test(visibility?.history_visibility ?? ''),
      isPublic,
      onEncryption: async (rules) => {
        if ((await this.#encrypt(place, rules)) && !tombstone) stay.up(createPoster(place));
      },
    });
    const { mark, skipped } = await history.resume(position);
    const isWritable = !encryption || (await this.#encrypt(place, encryption));
    await reader.take(skipped);

    const replacement = tombstone?.replacement_room;
    if (replacement !== undefined) {
      await reader.take(history.read(mark.token));
      return this.#moveOn(position, reader.upgrade ?? { room: replacement, time: position.time });
    }
    const save = (token: string): void => {
      const { shutUntil, isShutOut } = place;
      this.#save({ room, named, ...mark, ...reader.last, token, shutUntil, isOut: reader.isOut, isShutOut });
    };
    save(mark.token);
    this.#passed.clear();
    if (isWritable) stay.up(createPoster(place));

    // A token that was just fetched is ahead of the feed, until that has moved. A saved one may be from the future,
    // so the first step ends where the feed stood before the check.
    const first =
      position.token === undefined
        ? await feed.after(beforeJoining, stay.signal)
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

  /** False if the settings do not allow it. The room is then down, as the server would still take plain text. */
  async #encrypt(place: Place, rules: Content): Promise<boolean> {
    const { stay, account, keys } = this;
    if (!stay.settings.encrypted) {
      place.shutUntil = STILL_SHUT;
      stay.down(NOT_ALLOWED);
      return false;
    }
    if (place.shutUntil === STILL_SHUT) place.shutUntil = (await place.history.resume({})).mark.time;
    const device = await keys.device();
    stay.hint('signature', device.hint);
    place.cipher = new RoomCipher(device, account.server, place.room, rules);
    return true;
  }

  async #join({ room, named, via }: Position): Promise<void> {
    const { server, userId } = this.account;
    // Joining again would reset the hub's name in the room, and count against its rate limit.
    if ((await server.ask(joinedSchema, v3`/joined_rooms`)).joined_rooms.includes(room)) return;
    // An alias tells the server whom to ask, if the room is on another.
    const target = room === named ? this.stay.name : room;
    const join = (what: string): Promise<unknown> =>
      server.ask(roomSchema, v3`/join/${what}`, { json: {}, query: { via, server_name: via } });
    try {
      if (!(await join(target).catch(unless(status(404))))) await join(room);
    } catch (error) {
      if (!isFailure(error, status(400, 403, 404))) throw error;
      const advice = isFailure(error, status(403))
        ? `Invite ${userId} to it, or lift its ban`
        : `Check the id, and name the room by its alias or invite ${userId}`;
      throw new EndpointDown(`cannot join ${target}: ${error.message}. ${advice}`);
    }
  }

  #moveOn({ room, named }: Position, next: Omit<Position, 'named'>): void {
    if (this.#passed.add(room).has(next.room)) {
      throw new EndpointDown("the room's upgrades lead in a circle. Set channel to a room that is in use");
    }
    this.stay.connection.log.info(`${this.stay.name} was upgraded. The hub follows it to ${next.room}.`);
    this.#save({ ...next, named });
  }

  #save(position: Position): void {
    this.stay.save(this.stay.name, JSON.stringify(position));
  }
}
