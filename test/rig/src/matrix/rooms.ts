import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';

export const DOMAIN = 'hs.test';
const MOST_BYTES = 65_536;
/** About what a server adds to an event: hashes, signatures and the ids of earlier events. */
const ENVELOPE_BYTES = 450;

export interface Content {
  [key: string]: unknown;
  body?: string;
  'm.new_content'?: Content;
  'm.relates_to'?: {
    rel_type?: string;
    event_id?: string;
    key?: string;
    'm.in_reply_to'?: { event_id: string };
  };
}

export interface RoomEvent {
  event_id: string;
  room_id: string;
  type: string;
  sender: string;
  origin_server_ts: number;
  content: Content;
  state_key?: string;
  redacts?: string;
  unsigned: { prev_content?: Content; redacted_because?: RoomEvent; transaction_id?: string };
}

/** An error as the client API gives it. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    readonly errcode: string,
    message: string,
    readonly more: { retry_after_ms?: number; soft_logout?: boolean } = {},
  ) {
    super(message);
  }
}

export function randomId(): string {
  return randomBytes(18).toString('base64url');
}

function nameOf(user: string): string {
  return user.slice(1, user.indexOf(':'));
}

/** The rooms of a homeserver, as one stream of events. A position is the number of events before it. */
export class Rooms {
  readonly stream: RoomEvent[] = [];
  readonly aliases = new Map<string, string>();
  readonly news = new EventEmitter().setMaxListeners(0);
  /** The state events of the stream, so that a long talk makes no request slower. */
  readonly #states: { event: RoomEvent; index: number }[] = [];
  #time = 0;

  /** Its creator moderates it. The id is one of room version 12, with no server in it. */
  create(creator: string, { alias = '', isPublic = true, history = 'shared' } = {}): string {
    const room = `!${randomId()}`;
    this.setState(room, creator, 'm.room.create', { room_version: '12' });
    this.setMember(room, creator, 'join');
    this.setState(room, creator, 'm.room.power_levels', { events_default: 0 });
    this.setState(room, creator, 'm.room.join_rules', { join_rule: isPublic ? 'public' : 'invite' });
    this.setState(room, creator, 'm.room.history_visibility', { history_visibility: history });
    if (alias) {
      this.aliases.set(alias, room);
      this.setState(room, creator, 'm.room.canonical_alias', { alias });
    }
    return room;
  }

  upgrade(room: string, creator: string, options: Parameters<Rooms['create']>[1] = {}): string {
    const alias = [...this.aliases].find(([, id]) => id === room)?.[0] ?? '';
    const next = this.create(creator, { alias, ...options });
    this.setState(room, creator, 'm.room.tombstone', { body: 'Replaced', replacement_room: next });
    this.setState(room, creator, 'm.room.power_levels', { events_default: 50 });
    return next;
  }

  setState(room: string, sender: string, type: string, content: Content, key = ''): RoomEvent {
    const before = this.state(room, type, key)?.content;
    const unsigned = before ? { prev_content: before } : {};
    return this.append({ room_id: room, sender, type, content, state_key: key, unsigned });
  }

  setMember(room: string, user: string, membership: string, { by = user, name = '' } = {}): RoomEvent {
    const displayname = name || nameOf(user);
    const content = { membership, ...(/join|invite/.test(membership) && { displayname }) };
    return this.setState(room, by, 'm.room.member', content, user);
  }

  /** Joining again resets a name that the member had in this room alone. */
  join(room: string, user: string): void {
    const rule = this.state(room, 'm.room.join_rules')?.content.join_rule;
    const membership = this.membership(room, user);
    if (!rule) throw new Failure(404, 'M_NOT_FOUND', 'No known servers');
    if (membership === 'ban') throw new Failure(403, 'M_BAD_STATE', 'Cannot join user who was banned');
    if (rule !== 'public' && membership !== 'invite' && membership !== 'join') {
      throw new Failure(403, 'M_FORBIDDEN', 'You are not invited to this room.');
    }
    const before = this.state(room, 'm.room.member', user)?.content;
    if (membership !== 'join' || before?.displayname !== nameOf(user)) this.setMember(room, user, 'join');
  }

  send(room: string, sender: string, content: Content, type = 'm.room.message'): RoomEvent {
    this.#checkMaySend(room, sender, type);
    const json = JSON.stringify(content, (_, value: unknown) => {
      if (typeof value === 'number' && !Number.isInteger(value)) {
        throw new Failure(400, 'M_BAD_JSON', 'Bad JSON value: float');
      }
      if (typeof value === 'string' && /\p{Cs}/u.test(value)) {
        throw new Failure(500, 'M_UNKNOWN', 'Internal server error');
      }
      return value;
    });
    const missing = ['body', 'msgtype'].find((key) => type === 'm.room.message' && !(key in content));
    if (missing) throw new Failure(400, 'M_UNKNOWN', `'${missing}' not in content`);
    if (Buffer.byteLength(json) + ENVELOPE_BYTES > MOST_BYTES) {
      throw new Failure(413, 'M_TOO_LARGE', 'event too large');
    }
    const { rel_type: relation, event_id: id = '', key } = content['m.relates_to'] ?? {};
    const target = relation && this.find(room, id);
    if (relation && !target) throw new Failure(400, 'M_UNKNOWN', "Can't send relation to unknown event");
    if (relation === 'm.thread' && target && target.content['m.relates_to']?.rel_type) {
      throw new Failure(400, 'M_UNKNOWN', 'Cannot start threads from an event with a relation');
    }
    const isSame = (other: RoomEvent): boolean =>
      other.sender === sender && other.content['m.relates_to']?.key === key;
    if (relation === 'm.annotation' && this.related(id, relation).some(isSame)) {
      throw new Failure(400, 'M_DUPLICATE_ANNOTATION', "Can't send same reaction twice");
    }
    return this.append({ room_id: room, sender, type, content, unsigned: {} });
  }

  /** The edits or the reactions that an event has now, oldest first. */
  related(id: string, type: string): RoomEvent[] {
    return this.stream.filter(
      ({ content: { 'm.relates_to': to } }) => to?.rel_type === type && to.event_id === id,
    );
  }

  /** The edits of the target stay readable. */
  redact(room: string, sender: string, id: string): RoomEvent {
    this.#checkMaySend(room, sender, 'm.room.redaction');
    const target = this.find(room, id);
    if (!target) throw new Failure(404, 'M_NOT_FOUND', `Could not find event ${id}`);
    if (target.sender !== sender && !this.#isModerator(room, sender)) {
      throw new Failure(403, 'M_FORBIDDEN', "You don't have permission to redact events");
    }
    const redaction = { type: 'm.room.redaction', content: { redacts: id }, redacts: id, unsigned: {} };
    target.content = {};
    return (target.unsigned.redacted_because = this.append({ room_id: room, sender, ...redaction }));
  }

  /** Adds an event unchecked, as one from another server. */
  append(draft: Omit<RoomEvent, 'event_id' | 'origin_server_ts'>): RoomEvent {
    this.#time = Math.max(this.#time, Date.now());
    const event = { ...draft, event_id: `$${randomId()}`, origin_server_ts: this.#time };
    if (event.state_key !== undefined) this.#states.push({ event, index: this.stream.length });
    this.stream.push(event);
    this.news.emit('event');
    return event;
  }

  find(room: string, id: string): RoomEvent | undefined {
    return this.stream.findLast((event) => event.event_id === id && event.room_id === room);
  }

  state(room: string, type: string, key = '', position = Infinity): RoomEvent | undefined {
    return this.#statesBefore(position).findLast(
      (event) => event.state_key === key && event.type === type && event.room_id === room,
    );
  }

  allState(room: string, position = Infinity): RoomEvent[] {
    const events = this.#statesBefore(position).filter((event) => event.room_id === room);
    return [...new Map(events.map((event) => [`${event.type} ${event.state_key}`, event])).values()];
  }

  membership(room: string, user: string, position?: number): unknown {
    return this.state(room, 'm.room.member', user, position)?.content.membership;
  }

  checkJoined(room: string, user: string): void {
    if (this.membership(room, user) !== 'join') {
      throw new Failure(403, 'M_FORBIDDEN', `User ${user} not in room ${room}`);
    }
  }

  /** Who has left, or was thrown out, can still read the state as it was then. */
  stateFor(user: string, room: string, type: string, key: string): RoomEvent | undefined {
    const own = this.state(room, 'm.room.member', user);
    if (own?.content.membership === 'leave') return this.state(room, type, key, this.stream.indexOf(own) + 1);
    this.checkJoined(room, user);
    return this.state(room, type, key);
  }

  /** What a user may see of a room between two positions, each event with its own. */
  visible(room: string, user: string, from: number, to: number): [position: number, event: RoomEvent][] {
    const visibility = this.state(room, 'm.room.history_visibility')?.content.history_visibility;
    const seesAll = visibility === 'shared' && this.membership(room, user) === 'join';
    let isIn = this.membership(room, user, from) === 'join';
    return this.stream.slice(from, to).flatMap((event, index): [number, RoomEvent][] => {
      if (event.room_id !== room) return [];
      const isOwn = event.type === 'm.room.member' && event.state_key === user;
      if (isOwn) isIn = event.content.membership === 'join';
      return seesAll || isIn || isOwn ? [[from + index, event]] : [];
    });
  }

  /** Not those that a test has cut off the stream. */
  #statesBefore(position: number): RoomEvent[] {
    const kept = this.#states.filter(({ event, index }) => index < position && this.stream[index] === event);
    return kept.map(({ event }) => event);
  }

  #checkMaySend(room: string, sender: string, type: string): void {
    this.checkJoined(room, sender);
    const power = this.#power(room);
    const level = power.events?.[type] ?? power.events_default ?? 0;
    if (level > 0 && !this.#isModerator(room, sender)) {
      const why = `user_level (0) < send_level (${level})`;
      throw new Failure(403, 'M_FORBIDDEN', `You don't have permission to post that to the room. ${why}`);
    }
  }

  #isModerator(room: string, user: string): boolean {
    return this.state(room, 'm.room.create')?.sender === user || (this.#power(room).users?.[user] ?? 0) >= 50;
  }

  #power(room: string): {
    events_default?: number;
    events?: Record<string, number>;
    users?: Record<string, number>;
  } {
    return (this.state(room, 'm.room.power_levels')?.content ?? {}) as object;
  }
}
