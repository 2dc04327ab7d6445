import { describeError } from '@chat/api';
import { derivedId, isFailure, type Person, type Stay } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { Archive, type RoomMessage } from './archive.js';
import type { RoomSettings } from './config.js';
import { type Occupant, occupantIn, Occupants } from './occupants.js';
import { Reflections } from './reflections.js';
import { codesIn, NS, ping, splitJid } from './stanzas.js';
import type { Stream } from './stream.js';

/** XEP-0410 also has `item-not-found`, but that is what ejabberd says of a room that is no more. */
const STILL_JOINED = /^(service-unavailable|feature-not-implemented)$/;

/** Who has sent a message. */
export interface Speaker {
  /** Empty for the room itself. */
  readonly sender: string;
  readonly author: string;
  /** Set if `author` is only a nick. Anybody may take that later, so a message can be changed only during its visit. */
  readonly visit: string | undefined;
}

/** A room (XEP-0045) during one stay: what it can do, who is in it, and whether the hub still is. */
export class Room {
  readonly address: string;
  readonly archive: Archive;
  readonly reflections: Reflections;
  /** Its answer to service discovery, and the features in that. */
  info = xml('iq');
  features: readonly string[] = [];
  /** The hub there, from when the room has let it in. */
  self: { nick: string; id: string | undefined; role: string | undefined } | undefined;
  /** Is given the room's answer to a join. */
  onOwnPresence: ((presence: Element) => void) | undefined;
  whyLeft: Error | undefined;
  readonly #occupants = new Occupants();
  /** The room sends its topic to each who joins. */
  #hasTopic = false;

  /** `pass` is given each message, in the stay's turn. */
  constructor(
    readonly stay: Stay<RoomSettings>,
    readonly stream: Stream,
    private readonly pass: (said: RoomMessage) => Promise<void>,
  ) {
    const { name, settings, connection, signal } = stay;
    this.address = name;
    this.archive = new Archive(stream, name);
    this.reflections = new Reflections(stream, settings, connection.memory, () =>
      this.#leave('the room does not answer'),
    );
    signal.addEventListener('abort', () => {
      this.#leave('the hub has left the room');
      if (stay.channel.isRemoved) stream.send(xml('presence', { to: this.#ownAddress, type: 'unavailable' }));
    });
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
    this.#hold(() => this.pass(said));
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
      if (!isFailure(error, STILL_JOINED))
        this.#leave(`the hub is no longer in the room (${describeError(error)})`);
    });
    return !this.whyLeft;
  }

  get #ownAddress(): string {
    return `${this.address}/${(this.self ?? this.stay.settings).nick}`;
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
    if (type === 'error') return this.onOwnPresence?.(presence);
    // ejabberd leaves the code out when it destroys the room.
    if (!codesIn(presence).includes('110') && nick !== this.self?.nick) {
      const text = this.#occupants.take(presence);
      if (text) this.#hold(() => this.stay.receive({ sender: nick, kind: 'event', text }));
    } else if (type !== 'unavailable') {
      const role = presence.getChild('x', NS.mucUser)?.getChild('item')?.attrs.role;
      this.self = { nick, role, id: occupantIn(presence).id };
      this.onOwnPresence?.(presence);
    } else if (this.self) {
      // Before the hub is in, it would be the end of an earlier stay.
      this.#takeExit(presence);
    }
  }

  #takeExit(presence: Element): void {
    const codes = codesIn(presence);
    if (presence.getChild('x', NS.mucUser)?.getChild('destroy')) {
      void this.stay.connection.memory.set(`destroyed ${this.address}`, 'yes');
      return this.#leave('the room was destroyed');
    }
    // It is banned, or the room is now only for others.
    if (codes.some((code) => /^(301|321|322)$/.test(code ?? ''))) this.#hold(() => this.stay.noteShutOut());
    this.#leave(codes.includes('307') ? 'kicked' : 'removed from the room');
  }

  #hold(task: () => unknown): void {
    if (this.self && !this.whyLeft) void this.stay.inTurn(task);
  }

  /** Ends the stay, after what has come in. The next one learns from the archive what was said, and which posts arrived. */
  #leave(reason: string): void {
    if (this.whyLeft) return;
    const error = (this.whyLeft = new Error(reason));
    void this.stay.inTurn(() => Promise.reject(error));
    this.reflections.close(error);
  }
}
