import { describeError, errorCode } from '../../error.js';
import { type MessageDraft, newMessageId } from '../../message.js';
import type { Connection } from '../contract/connection.js';
import type { Incoming } from '../contract/incoming.js';
import { derivedId } from '../derived-id.js';
import type { ChannelSettings } from '../settings/keys.js';
import { roomsOf } from '../settings/routing.js';
import type { Shared } from '../shared.js';
import type { Heard, Link } from '../stored/links.js';
import { shortName } from '../text/format.js';
import { download } from './download.js';
import type { LoopBreaker } from './loop-breaker.js';

/** With its ellipsis, a name then fits a message. */
const NAME_BYTES = 253;
const PUBLIC_ADDRESS = /^https?:\/\/[\x21-\x7e]{1,2000}$/;

type Deletion = Parameters<Connection['receiveDeletion']>;
type Source = Pick<Incoming, 'source' | 'usesHubIds'>;
type Speaker = Pick<Incoming, 'sender' | 'author' | 'avatar' | 'kind' | 'time' | 'source' | 'isFleeting'>;
type Draft = Omit<MessageDraft, 'sender' | 'senderId'> & { readonly room: string };

/** What an inbox needs of its endpoint. */
export interface Place {
  readonly id: string;
  readonly settings: ChannelSettings;
  readonly loops: LoopBreaker;
  /** Whether the settings leave a line out. It is then counted. */
  ignores(sender: string, text: string): boolean;
  drop(reason: string): void;
}

/** Turns what is said in one of the network's channels into messages: one for each of its rooms. */
export class Inbox {
  /** Resolves when all that was taken is accepted and linked. A plain line does not wait for that, so many share a commit. */
  accepted: Promise<unknown> = Promise.resolve();
  /** The posts that are not linked yet. */
  readonly #unlinked = new Set<string | undefined>();

  /** `comesAgain` tells that the connection is over, and that the next would bring the message again. */
  constructor(
    private readonly place: Place,
    private readonly shared: Shared,
    private readonly intake: { comesAgain(): boolean; refuse(error: unknown): void },
  ) {}

  async receive(incoming: Incoming): Promise<void> {
    const { place } = this;
    const { direction, events } = place.settings;
    const { id, sender, text, kind, files = [], replaces, time } = incoming;
    if (direction === 'out' || (kind === 'event' && !events) || (text === '' && files.length === 0)) return;
    if (id !== undefined && (await this.#isKnown(incoming, id))) return;
    if (place.ignores(sender, text)) return;
    // What is caught up on comes at once, however long it took to say.
    const isLive = time === undefined || Date.now() - time < 60_000;
    if (isLive && replaces === undefined && place.loops.isLoop(sender, text))
      return place.drop('it is part of a loop');
    if (replaces === undefined) return this.#takePlain(incoming) ? undefined : this.#takeNew(incoming);
    const originals = await this.#find(incoming, replaces);
    if (originals.length === 0) return this.#takeNew({ ...incoming, text: `(edit) ${text}`, files: [] });
    // Where authors choose an id, they may have used it before.
    const newest = new Map(originals.map((original) => [original.note?.room, original]));
    await this.#takeEdit(incoming, [...newest.values()]);
  }

  async receiveDeletion(post: Deletion[1], by: Deletion[2]): Promise<void> {
    const { links, postponed } = this.shared;
    if (this.place.settings.direction === 'out') return;
    const found = await this.#find(post, post.id);
    if (found.length === 0) postponed.add(() => this.receiveDeletion(post, by));
    for (const link of found) {
      const { messageId, note } = link;
      // Not the hub's own posts: a moderator here has no say over what was said elsewhere.
      if (note?.role !== 'heard') continue;
      if (by !== 'moderator' && by.author !== note.author) {
        return this.place.drop("it deletes somebody else's message");
      }
      const id = derivedId(messageId, 'deleted');
      await this.#submit({ ...post, ...note }, [{ id, room: note.room, message: '', deletes: messageId }]);
      const versions = await links.of(this.#senderId(post), { messageId });
      const erased = versions.map((version) => ({ ...version, note: undefined }));
      await links.add(this.#senderId(post), erased, false);
    }
  }

  async announceGap(reason: string): Promise<void> {
    const { settings } = this.place;
    const message = `Messages from ${settings.name} may be missing: ${reason}`;
    const drafts = roomsOf(settings, 'in').map((room) => ({ id: newMessageId(), room, message }));
    await this.#submit({ sender: 'hub', kind: 'event' }, drafts);
  }

  /** A repeat, or the echo of a post of the hub's. */
  async #isKnown(from: Source, remoteId: string): Promise<boolean> {
    const isUnlinked = this.#unlinked.has(remoteId);
    return isUnlinked || (await this.shared.links.of(this.#senderId(from), { remoteId })).length > 0;
  }

  /** A line that nothing can name needs no id, link or look-up, which would double its cost. False for any other. */
  #takePlain(incoming: Incoming): boolean {
    const { id, alias, files, replyTo, isFleeting, rooms = roomsOf(this.place.settings, 'in') } = incoming;
    if (!isFleeting || rooms.length > 1 || (id ?? alias ?? files ?? replyTo) !== undefined) return false;
    const done = this.#submit(
      incoming,
      rooms.map((room) => ({ room, message: incoming.text })),
    );
    this.accepted = this.accepted.then(() => done);
    return true;
  }

  async #takeNew(incoming: Incoming): Promise<void> {
    const { host, closed } = this.shared;
    const { files = [], rooms = roomsOf(this.place.settings, 'in') } = incoming;
    const copies = rooms.map((room) => ({ room, id: this.#idOf(incoming, room) }));
    const into = { files: host.files?.current, messageIds: copies.map(({ id }) => id) };
    const { attachments, mentions, hasFailed } = await download(files, into, closed);
    if (hasFailed && this.intake.comesAgain())
      throw new Error('the connection ended while its file was fetched');
    const message = [incoming.text, ...mentions].filter((part) => part !== '').join(' ');
    const parents = incoming.replyTo === undefined ? [] : await this.#find(incoming, incoming.replyTo);
    const drafts = copies.map(({ id, room }) => {
      const replyTo = parents.findLast(({ note }) => note?.room === room)?.messageId;
      return { id, room, message, replyTo, attachments };
    });
    const done = this.#submitAndLink(incoming, drafts).catch((error: unknown) => this.intake.refuse(error));
    this.accepted = this.accepted.then(() => done);
    // An app's own function is given one message at a time, unless the network would not wait.
    if (!host.component && !incoming.isFleeting) await done;
  }

  async #submitAndLink(incoming: Incoming, drafts: readonly (Draft & { id: string })[]): Promise<void> {
    const { sender, author, text } = incoming;
    this.#unlinked.add(incoming.id);
    const isStored = await this.#submit(incoming, drafts);
    const heard = drafts.flatMap(({ id, room }) =>
      postsOf(incoming).map((post): Link<Heard> => {
        const note = { room, sender: shortName(sender, NAME_BYTES), author, digest: derivedId(text) };
        return { messageId: id, post, note: { role: 'heard', ...note } };
      }),
    );
    await this.shared.links.add(this.#senderId(incoming), heard, isStored);
    this.#unlinked.delete(incoming.id);
  }

  async #takeEdit(incoming: Incoming, originals: readonly Link[]): Promise<void> {
    const { author, text } = incoming;
    const digest = derivedId(text);
    const drafts: Draft[] = [];
    const links: Link[] = [];
    for (const original of originals) {
      const { messageId, note } = original;
      // Without a note it is deleted.
      if (!note || text === '') continue;
      if (note.role !== 'heard' || author === undefined || author !== note.author) {
        return this.place.drop("it edits somebody else's message");
      }
      const { room } = note;
      if (note.digest !== digest) {
        drafts.push({ id: this.#idOf(incoming, room), room, message: text, replaces: messageId });
        if (note.digest !== undefined) links.push({ ...original, note: { ...note, digest } });
      }
      // One that changes nothing is linked too, or its replay would undo a later edit.
      for (const post of postsOf(incoming))
        links.push({ messageId, post, note: { role: 'heard edit', room }, isEdit: true });
    }
    await this.shared.links.add(this.#senderId(incoming), links, await this.#submit(incoming, drafts));
  }

  /** The messages that a post stands for. For one that was heard, it is the link that has the latest digest. */
  async #find(from: Source, id: string): Promise<Link[]> {
    const { links, host } = this.shared;
    const senderId = this.#senderId(from);
    await this.accepted;
    const linked = await links.of(senderId, { remoteId: id });
    if (from.usesHubIds && linked.length === 0) {
      const found = await host.history?.current?.get(id).catch(() => undefined);
      if (!found || !roomsOf(this.place.settings, 'in').includes(found.room)) return [];
      const { room, sender, origin, replaces = id } = found;
      const author = found.senderId === senderId ? origin?.author : undefined;
      return [{ messageId: replaces, post: { id }, note: { role: 'heard', room, sender, author } }];
    }
    const found = linked.map(async (link): Promise<Link> => {
      if (link.note?.role !== 'heard' && link.note?.role !== 'heard edit') return link;
      const last = (await links.of(senderId, { messageId: link.messageId })).at(-1) ?? {
        ...link,
        note: undefined,
      };
      // In journals of format 1, that can be an edit.
      return last.note && 'sender' in last.note ? { ...last, note: { ...last.note, role: 'heard' } } : last;
    });
    return Promise.all(found);
  }

  /** Resolves to whether all were stored. What can never pass is dropped; any other failure rejects. */
  async #submit(from: Speaker, drafts: readonly Draft[]): Promise<boolean> {
    const { host, origin, positions } = this.shared;
    const { name, label = origin.network } = this.place.settings;
    const { author, avatar = '', kind, time, source = name } = from;
    const common = {
      senderId: this.#senderId(from),
      sender: shortName(from.sender, NAME_BYTES) || 'unknown',
      kind,
      time: time !== undefined && time > 0 ? Math.min(Math.floor(time), Date.now()) : undefined,
      origin: {
        protocol: origin.protocol,
        network: label,
        channel: shortName(source, NAME_BYTES),
        ...(author && { author: shortName(author, NAME_BYTES) }),
        ...(PUBLIC_ADDRESS.test(avatar) && { avatar }),
      },
    };
    try {
      const receipts = await Promise.all(
        drafts.map((draft, index) =>
          host.submit({ copyOf: index > 0 ? drafts[0]?.id : undefined, ...common, ...draft }),
        ),
      );
      for (const receipt of receipts) positions.accepted(receipt);
      return receipts.every(({ stored }) => stored);
    } catch (error) {
      const code = errorCode(error);
      if (code !== 'MESSAGE_TOO_LARGE' && code !== 'INVALID_MESSAGE' && !from.isFleeting) throw error;
      this.place.drop(describeError(error));
      return false;
    }
  }

  #idOf(incoming: Incoming, room: string): string {
    return incoming.id === undefined
      ? newMessageId()
      : derivedId(this.#senderId(incoming), incoming.id, room);
  }

  #senderId({ source }: Source): string {
    return source === undefined ? this.place.id : this.shared.endpointId(source);
  }
}

function postsOf({ id, alias, detail }: Incoming): Link['post'][] {
  return [id, alias].filter((name) => name !== undefined).map((name) => ({ id: name, detail }));
}
