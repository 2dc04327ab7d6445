import type { Connection, Followed, Incoming } from '@chat/api/channel';
import type { Events, History, Mark } from './history.js';
import type { Account } from './login.js';
import { fileOf } from './media.js';
import { detailOf } from './poster.js';
import type { Content, RoomEvent } from './schemas.js';

/** Old clients put the parent of a reply in front of it. */
const QUOTATION = /^(?:> [^\n]*\n|>\n)+\n/;

interface ReaderParts {
  readonly channel: Followed;
  /** The id that the channel's name stands for now. */
  readonly room: string;
  readonly account: Account;
  readonly connection: Connection;
  readonly history: History;
  /** The hub should have heard what was said before it joined, and the room does not show that. */
  readonly hidesAbsence: boolean;
}

/** Hands a room's events to the engine, and notes those that change the hub's place in it. */
export class RoomReader {
  last: Mark | undefined;
  isOut = false;
  isEncrypted = false;
  upgrade: { readonly room: string; readonly time: number; readonly via: string } | undefined;
  readonly #names: Map<string, string | undefined>;

  constructor(
    private readonly parts: ReaderParts,
    members: Readonly<Record<string, { display_name?: string | undefined }>>,
  ) {
    this.#names = new Map(Object.entries(members).map(([id, member]) => [id, member.display_name]));
  }

  async take(events: Events): Promise<void> {
    for await (const event of events) {
      this.parts.channel.signal.throwIfAborted();
      if (!event) {
        this.#drop('the server sent a malformed event');
        continue;
      }
      if (event.state_key !== undefined) await this.#takeState(event, event.state_key);
      else if (event.sender !== this.parts.account.userId) await this.#takeTalk(event);
      this.last = { event: event.event_id, time: event.origin_server_ts };
    }
  }

  /** The server would still take plain text, so the bridge would seem to work while it hears nothing. */
  noteEncryption(): void {
    this.isEncrypted = true;
    this.parts.connection.down(
      this.parts.channel.name,
      'the room is encrypted, which the hub cannot read and nobody can undo. Create a room with "Enable end-to-end encryption" off, and set channel to that',
    );
  }

  async #takeTalk(event: RoomEvent): Promise<void> {
    const { connection, channel } = this.parts;
    const { type, content } = event;
    if (type === 'm.room.redaction') {
      // The top level is where rooms before version 11 have it. The server has checked the right to delete.
      const id = event.redacts ?? content.redacts;
      if (id !== undefined) await connection.receiveDeletion(channel.name, { id }, 'moderator');
    } else if (type === 'm.room.encrypted') this.#drop('it is encrypted');
    else if (type.endsWith('.poll.start')) this.#drop('it is a poll');
    else if ((type === 'm.room.message' || type === 'm.sticker') && !event.unsigned?.redacted_because) {
      await (content['m.relates_to']?.rel_type === 'm.replace'
        ? this.#takeEdit(event)
        : this.#takeNew(event));
    }
  }

  async #takeNew(event: RoomEvent): Promise<void> {
    const { content } = event;
    if (content.body === undefined) return this.#drop('it has no text');
    const relation = content['m.relates_to'];
    const thread = relation?.rel_type === 'm.thread' ? relation.event_id : undefined;
    const parent = relation?.['m.in_reply_to']?.event_id;
    const body = parent === undefined ? content.body : content.body.replace(QUOTATION, '');
    const file = fileOf(this.parts.account.server, { ...content, body });
    await this.#receive(event, {
      ...wordsOf({ ...content, body }),
      // In a thread, a parent that is only a fallback is merely the message before.
      replyTo: thread !== undefined && relation?.is_falling_back ? thread : (parent ?? thread),
      detail: detailOf(this.parts.room, thread),
      files: file && [file],
    });
  }

  /** Servers pass on any edit, and keep those of a deleted message, so the original decides. */
  async #takeEdit(event: RoomEvent): Promise<void> {
    const { 'm.new_content': content, 'm.relates_to': { event_id: replaces } = {} } = event.content;
    if (content?.body === undefined || replaces === undefined) return this.#drop('it is a malformed edit');
    const original = await this.parts.history.event(replaces);
    if (original?.unsigned?.redacted_because) return;
    if (original && original.sender !== event.sender) return this.#drop("it edits somebody else's message");
    if (original && (original.type !== event.type || original.content['m.new_content'])) {
      return this.#drop('it is a malformed edit');
    }
    await this.#receive(event, { ...wordsOf(content), replaces, detail: detailOf(this.parts.room) });
  }

  async #takeState(event: RoomEvent, key: string): Promise<void> {
    const { type, content, sender, origin_server_ts: time } = event;
    if (type === 'm.room.member') return this.#takeMember(event, key);
    if (key !== '') return;
    if (type === 'm.room.encryption') this.noteEncryption();
    else if (type === 'm.room.topic' && content.topic) {
      await this.#receive(event, { kind: 'event', text: `set the topic: ${content.topic}` });
    } else if (type === 'm.room.tombstone' && content.replacement_room !== undefined) {
      this.upgrade = { room: content.replacement_room, time, via: sender.slice(sender.indexOf(':') + 1) };
      if (!this.isEncrypted) this.parts.connection.down(this.parts.channel.name, 'the room was upgraded');
    }
  }

  async #takeMember(event: RoomEvent, user: string): Promise<void> {
    const { account, connection, channel, hidesAbsence } = this.parts;
    const [now, before] = [event.content, event.unsigned?.prev_content];
    const [isIn, wasIn] = [now.membership === 'join', before?.membership === 'join'];
    if (user === account.userId) {
      if (isIn || wasIn) this.isOut = !isIn;
      if (isIn && !wasIn && hidesAbsence) {
        await connection.announceGap(
          channel.name,
          'the room hides what was said while the hub was not in it',
        );
      }
      return;
    }
    this.#names.set(user, wasIn ? before?.displayname : now.displayname);
    const isRenamed = isIn && now.displayname !== before?.displayname;
    const change = isRenamed ? `is now known as ${now.displayname ?? user}` : '';
    const text = isIn === wasIn ? change : isIn ? 'joined' : 'left';
    await this.#receive({ ...event, sender: user }, { kind: 'event', text });
    if (isIn) this.#names.set(user, now.displayname);
    else this.#names.delete(user);
  }

  #receive(event: RoomEvent, said: Omit<Incoming, 'sender'>): Promise<void> {
    const { event_id: id, sender: author, origin_server_ts: time } = event;
    const sender = this.#nameOf(author);
    return this.parts.connection.receive(this.parts.channel.name, { id, author, sender, time, ...said });
  }

  /** Anybody can take any name, so one that is shared, or that looks like an id, gets its owner's id. */
  #nameOf(user: string): string {
    const name = this.#names.get(user)?.trim();
    if (!name || name === user) return user;
    const isShared = [...this.#names].some(([id, other]) => id !== user && other?.trim() === name);
    return isShared || /@\S+:/.test(name) ? `${name} (${user})` : name;
  }

  #drop(reason: string): void {
    this.parts.connection.drop(this.parts.channel.name, reason);
  }
}

/** From the plain `body`, as the HTML beside it is not cleaned. A file's is its name, unless that stands apart. */
function wordsOf({
  msgtype,
  body = '',
  url,
  filename = body,
  geo_uri,
}: Content): Pick<Incoming, 'text' | 'kind'> {
  if (url?.startsWith('mxc://') && filename === body) return { text: '' };
  const text = geo_uri === undefined || body.includes(geo_uri) ? body : `${body} ${geo_uri}`;
  if (msgtype === 'm.notice') return { text, kind: 'notice' };
  return { text, kind: msgtype === 'm.emote' ? 'action' : 'text' };
}
