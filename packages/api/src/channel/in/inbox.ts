import { randomUUID } from 'node:crypto';
import { describeError, errorCode } from '../../error.js';
import type { MessageDraft, Origin } from '../../message.js';
import { derivedId } from '../derived-id.js';
import type { Connection, Incoming } from '../driver.js';
import type { Host } from '../host.js';
import type { Heard, Link, Links } from '../links.js';
import type { PostponedDeletions } from '../postponed-deletions.js';
import type { ChannelSettings } from '../settings/keys.js';
import { roomsOf } from '../settings/routing.js';
import { shortName } from '../text/format.js';
import { download } from './download.js';
import { createIgnore } from './ignore.js';
import type { LoopBreaker } from './loop-breaker.js';
import type { Positions } from './positions.js';

/** With its ellipsis, a name then fits a message. */
const NAME_BYTES = 253;
const PUBLIC_ADDRESS = /^https?:\/\/[\x21-\x7e]{1,2000}$/;

type Deletion = Parameters<Connection['receiveDeletion']>;

/** What an inbox works with. */
export interface InboxParts {
  readonly host: Host;
  readonly links: Links;
  readonly positions: Positions;
  readonly postponed: PostponedDeletions;
  readonly loops: LoopBreaker;
  readonly origin: Pick<Origin, 'protocol' | 'network'>;
  readonly endpointId: (channel: string) => string;
  readonly drop: (reason: string) => void;
  readonly closed: AbortSignal;
}

/** Turns what is said in one of the network's channels into messages: one for each of its rooms. */
export class Inbox {
  readonly #ignores: (name: string, text: string) => boolean;

  constructor(
    private readonly settings: ChannelSettings,
    private readonly parts: InboxParts,
  ) {
    this.#ignores = createIgnore(settings, parts.host.log);
  }

  /** `comesAgain` tells that the connection is over, and that the next would bring the message again. */
  async receive(incoming: Incoming, comesAgain: () => boolean): Promise<void> {
    const { links, loops, drop } = this.parts;
    const { id, sender, text, kind, files = [], replaces } = incoming;
    const senderId = this.#senderId(incoming);
    if (this.settings.direction === 'out' || (kind === 'event' && !this.settings.events)) return;
    if ((text === '' && files.length === 0) || this.#ignores(sender, text)) return;
    // A repeat, or the echo of a post of the hub's.
    if (id !== undefined && (await links.of(senderId, { remoteId: id })).length > 0) return;
    if (loops.isLoop(sender, text)) return drop('it is part of a loop');
    if (replaces === undefined) return this.#takeNew(incoming, comesAgain);
    const originals = await this.#find(incoming, replaces);
    if (originals.length === 0) return this.#takeNew({ ...incoming, text: `(edit) ${text}`, files: [] });
    // Where authors choose an id, they may have used it before.
    const newest = new Map(originals.map((original) => [original.note?.room, original]));
    for (const original of newest.values()) await this.#takeEdit(incoming, original);
  }

  async receiveDeletion(post: Deletion[1], by: Deletion[2]): Promise<void> {
    const senderId = this.#senderId(post);
    if (this.settings.direction === 'out') return;
    const found = await this.#find(post, post.id);
    if (found.length === 0) this.parts.postponed.add(() => this.receiveDeletion(post, by));
    for (const { messageId, note } of found) {
      // Not the hub's own posts: a moderator here has no say over what was said elsewhere.
      if (note?.role !== 'heard') continue;
      if (by !== 'moderator' && by.author !== note.author) {
        return this.parts.drop("it deletes somebody else's message");
      }
      const id = derivedId(messageId, 'deleted');
      await this.#submit({ ...post, ...note }, { id, room: note.room, message: '', deletes: messageId });
      const versions = await this.parts.links.of(senderId, { messageId });
      const erased = versions.map((link) => ({ ...link, note: undefined }));
      await this.parts.links.add(senderId, erased, false);
    }
  }

  async announceGap(reason: string): Promise<void> {
    const message = `Messages from ${this.settings.name} may be missing: ${reason}`;
    for (const room of roomsOf(this.settings, 'in')) {
      await this.#submit({ sender: 'hub' }, { room, message, kind: 'event' });
    }
  }

  async #takeNew(incoming: Incoming, comesAgain?: () => boolean): Promise<void> {
    const { host, closed } = this.parts;
    const copies = roomsOf(this.settings, 'in').map((room) => ({ room, id: this.#idOf(incoming, room) }));
    const into = { files: host.files?.current, messageIds: copies.map(({ id }) => id) };
    const { attachments, mentions, hasFailed } = await download(incoming.files ?? [], into, closed);
    if (hasFailed && comesAgain?.()) throw new Error('the connection ended while its file was fetched');
    const message = [incoming.text, ...mentions].filter((part) => part !== '').join(' ');
    const parents = incoming.replyTo === undefined ? [] : await this.#find(incoming, incoming.replyTo);
    const heard: Pick<Link, 'messageId' | 'note'>[] = [];
    let isStored = true;
    for (const { id, room } of copies) {
      const replyTo = parents.findLast(({ note }) => note?.room === room)?.messageId;
      if (!(await this.#submit(incoming, { id, room, message, replyTo, attachments }))) isStored = false;
      heard.push({ messageId: id, note: noteOf(incoming, 'heard', room) });
    }
    await this.#link(incoming, heard, isStored);
  }

  async #takeEdit(incoming: Incoming, { messageId, note }: Pick<Link, 'messageId' | 'note'>): Promise<void> {
    // Without a note it is deleted.
    if (!note) return;
    if (!('sender' in note) || incoming.author === undefined || incoming.author !== note.author) {
      return this.parts.drop("it edits somebody else's message");
    }
    const { room } = note;
    const edit = noteOf(incoming, 'heard edit', room);
    const latest = (await this.parts.links.of(this.#senderId(incoming), { messageId })).at(-1)?.note;
    if (incoming.text === '') return;
    const changesNothing = latest && 'digest' in latest && latest.digest === edit.digest;
    const draft = { id: this.#idOf(incoming, room), room, message: incoming.text, replaces: messageId };
    // One that changes nothing is linked too, or its replay would undo a later edit.
    const isLasting = changesNothing || (await this.#submit(incoming, draft));
    await this.#link(incoming, [{ messageId, note: edit }], isLasting);
  }

  /** The messages that a post stands for. */
  async #find(
    from: Pick<Incoming, 'source' | 'usesHubIds'>,
    id: string,
  ): Promise<Pick<Link, 'messageId' | 'note'>[]> {
    const senderId = this.#senderId(from);
    if (!from.usesHubIds) return this.parts.links.of(senderId, { remoteId: id });
    const found = await this.parts.host.history?.current?.get(id).catch(() => undefined);
    if (!found || !roomsOf(this.settings, 'in').includes(found.room)) return [];
    const { room, sender, origin, replaces = id } = found;
    const author = found.senderId === senderId ? origin?.author : undefined;
    return [{ messageId: replaces, note: { role: 'heard', room, sender, author } }];
  }

  /** Resolves to whether it was stored. A message that can never pass is dropped; any other failure rejects. */
  async #submit(
    from: Pick<Incoming, 'sender' | 'author' | 'avatar' | 'kind' | 'time' | 'source'>,
    draft: Omit<MessageDraft, 'sender' | 'senderId'>,
  ): Promise<boolean> {
    const { host, origin, positions, drop } = this.parts;
    const { author, avatar = '', kind, time, source = this.settings.name } = from;
    try {
      const receipt = await host.submit({
        senderId: this.#senderId(from),
        sender: shortName(from.sender, NAME_BYTES) || 'unknown',
        kind,
        time: time !== undefined && time > 0 ? Math.min(Math.floor(time), Date.now()) : undefined,
        origin: {
          ...origin,
          channel: shortName(source, NAME_BYTES),
          ...(author && { author: shortName(author, NAME_BYTES) }),
          ...(PUBLIC_ADDRESS.test(avatar) && { avatar }),
        },
        ...draft,
      });
      positions.accepted(receipt);
      return receipt.stored;
    } catch (error) {
      const code = errorCode(error);
      if (code !== 'MESSAGE_TOO_LARGE' && code !== 'INVALID_MESSAGE') throw error;
      drop(describeError(error));
      return false;
    }
  }

  #link(incoming: Incoming, heard: Pick<Link, 'messageId' | 'note'>[], isStored: boolean): Promise<void> {
    const ids = [incoming.id, incoming.alias].filter((id) => id !== undefined);
    const links = ids.flatMap((id) =>
      heard.map((link) => ({ ...link, post: { id, detail: incoming.detail } })),
    );
    return this.parts.links.add(this.#senderId(incoming), links, isStored);
  }

  #idOf(incoming: Incoming, room: string): string {
    return incoming.id === undefined ? randomUUID() : derivedId(this.#senderId(incoming), incoming.id, room);
  }

  #senderId({ source = this.settings.name }: Pick<Incoming, 'source'>): string {
    return this.parts.endpointId(source);
  }
}

function noteOf({ sender, author, text }: Incoming, role: Heard['role'], room: string): Heard {
  return { role, room, sender: shortName(sender, NAME_BYTES), author, digest: derivedId(text) };
}
