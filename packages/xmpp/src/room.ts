import { EventEmitter, once } from 'node:events';
import { describeError, keepConnected, createHealth } from '@chat/api';
import { type Connection, within } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { Archive, type RoomMessage } from './archive.js';
import { type Outlet, posterFor } from './poster.js';
import { type Inlet, RoomReader } from './room-reader.js';
import { conditionOf, errorIn, featuresIn, NS, splitJid } from './stanzas.js';
import type { Stream } from './stream.js';
import type { Uploads } from './uploads.js';

const ANSWER_MS = 30_000;
const MOST_REFLECTIONS = 100;
const MOST_OCCUPANTS = 10_000;
const STILL_JOINED = /^(service-unavailable|feature-not-implemented|item-not-found)$/;
const ADVICE: Readonly<Record<string, string>> = {
  'not-authorized': 'set its password under channels',
  'registration-required': "ask its owner to make the hub's account a member",
  forbidden: "ask its owner to lift the ban on the hub's account",
  'remote-server-not-found': "check the room's address",
  'not-allowed': "check the room's address",
};

/** Keeps the hub in one room (XEP-0045), and knows which of the room's stanzas answer the hub's own. */
export class Room implements Inlet, Outlet {
  readonly address: string;
  readonly archive: Archive;
  #nick: string;
  #occupantId: string | undefined;
  #features: readonly string[] = [];
  /** Set from the hub's own presence until it is out of the room. */
  #reader: RoomReader | undefined;
  /** The room sends its topic to each who joins. */
  #hasTopic = false;
  #leave: (reason: unknown) => void = () => undefined;
  readonly #occupants = new Set<string>();
  /** Emits `presence`, and the id of each message of the hub's. */
  readonly #answers = new EventEmitter();
  /** The hub's newest messages by their ids, as the room does not drop one that is sent again. */
  readonly #reflections = new Map<string, RoomMessage>();

  constructor(
    private readonly entry: {
      readonly address: string;
      readonly nick: string;
      readonly password?: string | undefined;
    },
    private readonly stream: Stream,
    private readonly uploads: Uploads,
    private readonly connection: Connection,
  ) {
    this.address = entry.address;
    this.#nick = entry.nick;
    this.archive = new Archive(stream, entry.address);
  }

  /** Joins, and joins again with back-off, until the connection ends. */
  stay(): Promise<void> {
    const { address, connection } = this;
    const health = createHealth();
    health.watch(({ state, reason = '' }) => {
      if (state === 'up') connection.up(address, posterFor(this, this.uploads));
      else if (!this.stream.isOver) connection.down(address, reason);
    });
    // Once, as each race with a promise that lasts would stay in memory.
    this.stream.ended.catch((error: unknown) => this.#leave(error));
    return keepConnected({ name: address, signal: connection.signal, health }, async (up) => {
      const left = new Promise<never>((_, reject) => (this.#leave = reject));
      const reader = new RoomReader(this, this.uploads, connection);
      const entered = reader.inTurn(async () => {
        await this.#join(reader);
        this.#features = featuresIn(await this.stream.ask('get', address, xml('query', { xmlns: NS.info })));
        await reader.catchUp(this.#features.includes(NS.archive));
      });
      try {
        await Promise.race([entered, left]).then(up);
        await left;
      } finally {
        this.#reader = undefined;
      }
    });
  }

  take(stanza: Element): void {
    const { type, from, id = '' } = stanza.attrs;
    const { nick } = splitJid(from);
    if (stanza.is('presence')) return this.#takePresence(stanza, nick);
    if (!stanza.is('message')) return;
    if (type === 'error') return void this.#answers.emit(`id ${id}`, { message: stanza });
    if (type !== 'groupchat') return nick === '' ? this.archive.take(stanza) : undefined;
    if (!this.#hasTopic && stanza.getChild('subject')) return void (this.#hasTopic = true);
    const reader = this.#reader;
    const roomId = stanza
      .getChildren('stanza-id', NS.ids)
      .find(({ attrs }) => attrs.by?.toLowerCase() === this.address);
    const said = { message: stanza, id: roomId?.attrs.id };
    if (nick === this.#nick) this.#answers.emit(`id ${id}`, said);
    reader?.inTurn(() => reader.pass(said)).catch(this.#leave);
  }

  authorOf(said: RoomMessage): string | undefined {
    const { nick } = splitJid(said.message.attrs.from);
    // A room that does not set them would pass on forged ones.
    const id = this.#features.includes(NS.occupant)
      ? said.message.getChild('occupant-id', NS.occupant)?.attrs.id
      : undefined;
    if (id !== undefined && this.#occupantId !== undefined ? id !== this.#occupantId : nick !== this.#nick) {
      return id ?? `nick:${nick}`;
    }
    this.#reflections.set(said.message.attrs.id ?? '', said);
    const [oldest = ''] = this.#reflections.keys();
    if (this.#reflections.size > MOST_REFLECTIONS) this.#reflections.delete(oldest);
    return undefined;
  }

  async say(id: string, children: Element[]): Promise<RoomMessage> {
    const origin = xml('origin-id', { xmlns: NS.ids, id });
    const message = xml('message', { to: this.address, type: 'groupchat', id }, ...children, origin);
    return this.#reflections.get(id) ?? (await this.#exchange<RoomMessage>(message, `id ${id}`));
  }

  /** The self-ping of XEP-0410: a room on another server can forget us while our connection stays up. */
  async checkJoined(): Promise<boolean> {
    if (!this.#reader) return false;
    try {
      await this.stream.ask('get', `${this.address}/${this.#nick}`, xml('ping', { xmlns: NS.ping }));
      return true;
    } catch (error) {
      if (STILL_JOINED.test(conditionOf(error) ?? '')) return true;
      this.#leave(new Error(`the hub is no longer in the room (${describeError(error)})`));
      return false;
    }
  }

  async #join(reader: RoomReader): Promise<void> {
    const { nick, password } = this.entry;
    const request = [
      xml('history', { maxstanzas: 0 }),
      password !== undefined && xml('password', {}, password),
    ];
    this.#occupants.clear();
    this.#hasTopic = false;
    for (const suffix of ['', '_', '__', '___']) {
      const presence = xml(
        'presence',
        { to: `${this.address}/${nick}${suffix}` },
        xml('x', { xmlns: NS.muc }, ...request),
      );
      // At once, as the messages behind our presence come before an `await` returns.
      const enter = (own: Element): void =>
        void (this.#reader = own.attrs.type === 'error' ? undefined : reader);
      this.#answers.once('presence', enter);
      const own = await this.#exchange<Element>(presence, 'presence');
      if (own.attrs.type !== 'error') return this.#unlock(own);
      const { condition, message } = errorIn(own);
      if (condition !== 'conflict')
        throw new Error(`cannot join (${message}); ${ADVICE[condition] ?? 'ask its owner'}`);
    }
    throw new Error(`the nick ${nick} and its variants are taken; set another`);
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
    if (type === 'error') return void this.#answers.emit('presence', presence);
    if (codes.includes('110')) {
      if (type === 'unavailable')
        return this.#leave(new Error(codes.includes('307') ? 'kicked' : 'removed from the room'));
      this.#nick = nick;
      this.#occupantId = presence.getChild('occupant-id', NS.occupant)?.attrs.id;
      return void this.#answers.emit('presence', presence);
    }
    const wasThere = this.#occupants.delete(nick);
    const isThere = type !== 'unavailable';
    const newNick = codes.includes('303')
      ? presence.getChild('x', NS.mucUser)?.getChild('item')?.attrs.nick
      : undefined;
    if ((isThere || newNick) && this.#occupants.size < MOST_OCCUPANTS) this.#occupants.add(newNick ?? nick);
    if (wasThere === isThere) return;
    const text = newNick ? `is now known as ${newNick}` : isThere ? 'joined' : 'left';
    this.#reader
      ?.inTurn(() => this.connection.receive(this.address, { sender: nick, kind: 'event', text }))
      .catch(this.#leave);
  }

  /** Without an answer the hub joins again, and then learns from the archive whether a message arrived. */
  async #exchange<T>(stanza: Element, answer: string): Promise<T> {
    const leave = this.#leave;
    try {
      return await within(ANSWER_MS, this.connection.signal, async (signal) => {
        this.stream.send(stanza);
        return (await once(this.#answers, answer, { signal }))[0] as T;
      });
    } catch {
      const error = new Error('the room does not answer');
      leave(error);
      throw error;
    }
  }
}

function codesIn(presence: Element): (string | undefined)[] {
  return (presence.getChild('x', NS.mucUser)?.getChildren('status') ?? []).map(({ attrs }) => attrs.code);
}
