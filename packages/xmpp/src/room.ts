import { Readable } from 'node:stream';
import { describeError } from '@chat/api';
import { type Connection, derivedId, type Followed, type Incoming, type Person } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { Archive, type RoomMessage } from './archive.js';
import type { RoomSettings } from './config.js';
import { Entrance } from './entrance.js';
import { type Occupant, occupantIn, Occupants } from './occupants.js';
import { posterFor } from './poster.js';
import { Reflections } from './reflections.js';
import { RoomReader, type Speaker } from './room-reader.js';
import { codesIn, conditionOf, featuresIn, NS, ping, splitJid } from './stanzas.js';
import type { Stream } from './stream.js';
import type { Uploads } from './uploads.js';

const MOST_WAITING = 10_000;
/** XEP-0410 also has `item-not-found`, but that is what ejabberd says of a room that is no more. */
const STILL_JOINED = /^(service-unavailable|feature-not-implemented)$/;

/** One stay in a room (XEP-0045). */
export class Room {
  readonly address: string;
  readonly archive: Archive;
  readonly reflections: Reflections;
  readonly #occupants = new Occupants();
  features: readonly string[] = [];
  /** The hub there, from when the room has let it in. */
  self:
    { readonly nick: string; readonly id: string | undefined; readonly role: string | undefined } | undefined;
  readonly #entrance: Entrance;
  /** The room sends its topic to each who joins. */
  #hasTopic = false;
  #whyLeft: Error | undefined;
  /** What happens in the room. It waits here until what was missed has been read. */
  readonly #live = new Readable({ objectMode: true, read: () => undefined });

  constructor(
    private readonly channel: Followed<RoomSettings>,
    readonly stream: Stream,
    readonly uploads: Uploads,
    private readonly connection: Connection,
  ) {
    this.address = channel.name;
    this.archive = new Archive(stream, this.address);
    this.reflections = new Reflections(stream, channel.settings, connection.memory, () =>
      this.#leave('the room does not answer'),
    );
    this.#entrance = new Entrance(channel.settings, stream, connection.memory);
    channel.signal.addEventListener('abort', () => {
      this.#leave('the hub has left the room');
      if (channel.isRemoved) stream.send(xml('presence', { to: this.#ownAddress, type: 'unavailable' }));
    });
  }

  /** Joins, catches up and relays. Rejects with the reason why the hub is out of the room. */
  async stay(): Promise<void> {
    const { address, connection } = this;
    const reader = new RoomReader(this, connection);
    await this.reflections.load();
    const isNew = await this.#entrance.join();
    const info = await this.stream.ask('get', address, xml('query', { xmlns: NS.info }));
    this.features = featuresIn(info);
    await reader.catchUp({ isNew, hasArchive: this.features.includes(NS.archive) });
    const poster = await posterFor(this, info, connection);
    if (!this.#whyLeft) connection.up(address, poster);
    for await (const next of this.#live as AsyncIterable<RoomMessage | Incoming>) {
      await ('message' in next ? reader.pass(next) : connection.receive(address, next));
    }
    if (this.#whyLeft) throw this.#whyLeft;
  }

  take(stanza: Element): void {
    const { type, from } = stanza.attrs;
    const { nick } = splitJid(from);
    if (stanza.is('presence')) return this.#takePresence(stanza, nick);
    if (!stanza.is('message')) return;
    if (type === 'error') return this.reflections.take({ message: stanza, id: undefined });
    if (type !== 'groupchat') return nick === '' ? this.archive.take(stanza) : undefined;
    if (!this.#hasTopic && stanza.getChild('subject')) return void (this.#hasTopic = true);
    const roomId = stanza
      .getChildren('stanza-id', NS.ids)
      .find(({ attrs }) => attrs.by?.toLowerCase() === this.address);
    const isOwn = nick === this.self?.nick;
    const said = { message: stanza, id: roomId?.attrs.id, isOwn, occupant: this.#occupants.get(nick) };
    if (isOwn) this.reflections.take(said);
    this.#hold(said);
  }

  /** Undefined for the hub's own messages. In the archive a nick proves nothing, as it may have changed hands. */
  speakerOf({ message, isOwn, occupant }: RoomMessage): Speaker | undefined {
    if (isOwn) return undefined;
    const { nick } = splitJid(message.attrs.from);
    const named = occupantIn(message);
    // A room does not check the account that a live message claims, but its archive does.
    const isLive = isOwn === false;
    const known = isLive ? { ...named, account: undefined, ...occupant, id: named.id } : named;
    const id = this.#trusted(known.id);
    if (id === undefined ? !isLive && this.reflections.isSigned(message) : id === this.self?.id)
      return undefined;
    const visit = (id ?? known.account) ? undefined : known.visit;
    return { sender: nick, author: this.#authorOf(nick, known), visit };
  }

  people(): Person[] {
    return Array.from(this.#occupants, ([name, occupant]) => ({
      name,
      author: this.#authorOf(name, occupant),
    }));
  }

  /** The self-ping of XEP-0410: a room on another server can forget us while our connection stays up. */
  async checkJoined(): Promise<boolean> {
    if (!this.self) return false;
    await this.stream.ask('get', this.#ownAddress, ping()).catch((error: unknown) => {
      if (STILL_JOINED.test(conditionOf(error) ?? '')) return;
      this.#leave(`the hub is no longer in the room (${describeError(error)})`);
    });
    return !this.#whyLeft;
  }

  get #ownAddress(): string {
    return `${this.address}/${(this.self ?? this.channel.settings).nick}`;
  }

  /** An account's address may be meant for moderators only, so it is not passed on. */
  #authorOf(nick: string, { id, account }: Occupant): string {
    return this.#trusted(id) ?? (account ? `account:${derivedId(this.address, account)}` : `nick:${nick}`);
  }

  /** A room that does not set occupant ids would pass on forged ones. */
  #trusted(id: string | undefined): string | undefined {
    return this.features.includes(NS.occupant) ? id : undefined;
  }

  #takePresence(presence: Element, nick: string): void {
    const { type } = presence.attrs;
    if (type === 'error') return this.#entrance.take(presence);
    // ejabberd leaves the code out when it destroys the room.
    if (!codesIn(presence).includes('110') && nick !== this.self?.nick) {
      const text = this.#occupants.take(presence);
      if (text) this.#hold({ sender: nick, kind: 'event', text });
    } else if (type !== 'unavailable') {
      const role = presence.getChild('x', NS.mucUser)?.getChild('item')?.attrs.role;
      this.self = { nick, role, id: occupantIn(presence).id };
      this.#entrance.take(presence);
    } else if (this.self) {
      // Before the hub is in, it would be the end of an earlier stay.
      this.#leave(this.#entrance.takeExit(presence));
    }
  }

  #hold(next: RoomMessage | Incoming): void {
    if (this.#live.readableLength >= MOST_WAITING) this.#leave('the hub has fallen behind');
    if (this.self && !this.#whyLeft) this.#live.push(next);
  }

  /** Ends the stay, after what has come in. The next one learns from the archive what was said, and which posts arrived. */
  #leave(reason: string): void {
    if (this.#whyLeft) return;
    this.#whyLeft = new Error(reason);
    this.#live.push(null);
    this.reflections.close(this.#whyLeft);
  }
}
