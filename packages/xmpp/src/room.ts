import { Readable } from 'node:stream';
import { describeError } from '@chat/api';
import type { Connection, Followed, Incoming } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { Archive, type RoomMessage } from './archive.js';
import type { RoomSettings } from './config.js';
import { posterFor } from './poster.js';
import { Reflections } from './reflections.js';
import { RoomReader } from './room-reader.js';
import { ANSWER_MS, conditionOf, errorIn, featuresIn, NS, ping, splitJid } from './stanzas.js';
import type { Stream } from './stream.js';
import type { Uploads } from './uploads.js';

const MOST_WAITING = 10_000;
const MOST_OCCUPANTS = 10_000;
const STILL_JOINED = /^(service-unavailable|feature-not-implemented|item-not-found)$/;
const ADVICE: Readonly<Record<string, string>> = {
  'not-authorized': 'set its password under channels',
  'registration-required': "ask its owner to make the hub's account a member",
  forbidden: "ask its owner to lift the ban on the hub's account",
  'remote-server-not-found': "check the room's address",
  'not-allowed': "check the room's address",
};

/** One stay in a room (XEP-0045). */
export class Room {
  readonly address: string;
  readonly archive: Archive;
  readonly reflections: Reflections;
  /** The hub there, from when the room has let it in. */
  #self: { readonly nick: string; readonly id: string | undefined } | undefined;
  #features: readonly string[] = [];
  /** The room sends its topic to each who joins. */
  #hasTopic = false;
  #whyLeft: Error | undefined;
  #onOwnPresence: ((presence: Element) => void) | undefined;
  readonly #occupants = new Set<string>();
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
    this.reflections = new Reflections(stream, this.address, () => this.#leave('the room does not answer'));
    channel.signal.addEventListener('abort', () => {
      this.#leave('the hub has left the room');
      if (channel.isRemoved) stream.send(xml('presence', { to: this.#ownAddress, type: 'unavailable' }));
    });
  }

  /** Joins, catches up and relays. Rejects with the reason why the hub is out of the room. */
  async stay(): Promise<void> {
    const { address, connection } = this;
    const reader = new RoomReader(this, connection);
    await this.#join();
    this.#features = featuresIn(await this.stream.ask('get', address, xml('query', { xmlns: NS.info })));
    await reader.catchUp(this.#features.includes(NS.archive));
    if (!this.#whyLeft) connection.up(address, posterFor(this));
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
    const said = { message: stanza, id: roomId?.attrs.id };
    if (nick === this.#self?.nick) this.reflections.take(said);
    this.#hold(said);
  }

  /** Undefined for the hub's own messages. */
  authorOf({ message }: RoomMessage): string | undefined {
    const { nick } = splitJid(message.attrs.from);
    // A room that does not set them would pass on forged ones.
    const id = this.#features.includes(NS.occupant)
      ? message.getChild('occupant-id', NS.occupant)?.attrs.id
      : undefined;
    const isOwn =
      id !== undefined && this.#self?.id !== undefined ? id === this.#self.id : nick === this.#self?.nick;
    return isOwn ? undefined : (id ?? `nick:${nick}`);
  }

  /** The self-ping of XEP-0410: a room on another server can forget us while our connection stays up. */
  async checkJoined(): Promise<boolean> {
    if (!this.#self) return false;
    await this.stream.ask('get', this.#ownAddress, ping()).catch((error: unknown) => {
      if (STILL_JOINED.test(conditionOf(error) ?? '')) return;
      this.#leave(`the hub is no longer in the room (${describeError(error)})`);
    });
    return !this.#whyLeft;
  }

  get #ownAddress(): string {
    return `${this.address}/${(this.#self ?? this.channel.settings).nick}`;
  }

  async #join(): Promise<void> {
    const { nick } = this.channel.settings;
    for (const suffix of ['', '_', '__', '___']) {
      const own = await this.#knock(nick + suffix);
      if (own.attrs.type !== 'error') return this.#unlock(own);
      const { condition, message } = errorIn(own);
      if (condition !== 'conflict')
        throw new Error(`cannot join (${message}); ${ADVICE[condition] ?? 'ask its owner'}`);
    }
    throw new Error(`the nick ${nick} and its variants are taken; set another`);
  }

  /** Resolves to the hub's own presence in the room, or to the refusal. */
  #knock(nick: string): Promise<Element> {
    const { password } = this.channel.settings;
    const request = [
      xml('history', { maxstanzas: 0 }),
      password !== undefined && xml('password', {}, password),
    ];
    this.stream.send(
      xml('presence', { to: `${this.address}/${nick}` }, xml('x', { xmlns: NS.muc }, ...request)),
    );
    return new Promise((resolve, reject) => {
      this.#onOwnPresence = resolve;
      setTimeout(reject, ANSWER_MS, new Error('the room does not answer')).unref();
    });
  }

  /** A room that our join has made stays locked until its owner accepts the default settings. */
  async #unlock(own: Element): Promise<void> {
    if (!codesIn(own).includes('201')) return;
    const defaults = xml('query', { xmlns: NS.mucOwner }, xml('x', { xmlns: NS.form, type: 'submit' }));
    await this.stream.ask('set', this.address, defaults);
  }

  #takePresence(presence: Element, nick: string): void {
    const { type } = presence.attrs;
    const codes = codesIn(presence);
    const isThere = type !== 'unavailable';
    if (type === 'error') return this.#onOwnPresence?.(presence);
    if (codes.includes('110')) {
      // Before the hub is in, that is the end of an earlier stay.
      if (!isThere)
        return this.#self && this.#leave(codes.includes('307') ? 'kicked' : 'removed from the room');
      this.#self = { nick, id: presence.getChild('occupant-id', NS.occupant)?.attrs.id };
      return this.#onOwnPresence?.(presence);
    }
    const wasThere = this.#occupants.delete(nick);
    const newNick = codes.includes('303')
      ? presence.getChild('x', NS.mucUser)?.getChild('item')?.attrs.nick
      : undefined;
    if ((isThere || newNick) && this.#occupants.size < MOST_OCCUPANTS) this.#occupants.add(newNick ?? nick);
    const text = newNick ? `is now known as ${newNick}` : isThere ? 'joined' : 'left';
    if (wasThere !== isThere) this.#hold({ sender: nick, kind: 'event', text });
  }

  #hold(next: RoomMessage | Incoming): void {
    if (this.#live.readableLength >= MOST_WAITING) this.#leave('the hub has fallen behind');
    if (this.#self && !this.#whyLeft) this.#live.push(next);
  }

  /** Ends the stay, after what has come in. The next one learns from the archive what was said, and which posts arrived. */
  #leave(reason: string): void {
    if (this.#whyLeft) return;
    this.#whyLeft = new Error(reason);
    this.#live.push(null);
    this.reflections.close(this.#whyLeft);
  }
}

function codesIn(presence: Element): (string | undefined)[] {
  return (presence.getChild('x', NS.mucUser)?.getChildren('status') ?? []).map(({ attrs }) => attrs.code);
}
