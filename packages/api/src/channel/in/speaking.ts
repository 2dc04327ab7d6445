import { describeError, errorCode } from '../../error.js';
import { asFormatted, type Formatted } from '../../formatted/formatted.js';
import { type MessageDraft, newMessageId, type Origin } from '../../message.js';
import type { Incoming } from '../contract/incoming.js';
import { chosenName, type OtherNames } from '../contract/names.js';
import { derivedId } from '../derived-id.js';
import { roomsOf } from '../settings/routing.js';
import type { Shared } from '../shared.js';
import type { Link } from '../stored/links.js';
import { shortName } from '../text/format.js';
import type { Place } from './place.js';

/** With its ellipsis, a name then fits a message. */
export const NAME_BYTES = 253;
const PUBLIC_ADDRESS = /^https?:\/\/[\x21-\x7e]{1,2000}$/;

export type Source = Pick<Incoming, 'source' | 'usesHubIds'>;
export type Speaker = Source &
  OtherNames &
  Pick<Incoming, 'sender' | 'author' | 'avatar' | 'kind' | 'time' | 'isFleeting'>;
export type Draft = Omit<MessageDraft, 'sender' | 'senderId'> & {
  readonly id: string;
  readonly room: string;
};

/** Speaks to the hub for the people of one channel: it knows their names, their ids and which message a post stands for. */
export class Speaking {
  constructor(
    readonly place: Place,
    readonly shared: Shared,
  ) {}

  get network(): string {
    return this.place.settings.label ?? this.shared.origin.network;
  }

  senderId({ source }: Source = {}): string {
    return source === undefined ? this.place.id : this.shared.endpointId(source);
  }

  /** The id of the message that a post becomes in a room. */
  idOf(from: Source, post: string | undefined, room: string): string {
    return post === undefined ? newMessageId() : derivedId(this.senderId(from), post, room);
  }

  nameOf(who: Speaker): string {
    return shortName(chosenName(this.place.settings.names, who.sender, who), NAME_BYTES) || 'unknown';
  }

  /** A driver's text as the fields of a draft. */
  wordsOf(content: string | Formatted): Pick<Draft, 'message' | 'formatted'> {
    const { text, spans } = asFormatted(content);
    if (spans.length === 0) return { message: text };
    const own = spans.map((span) => (span.type === 'mention' ? { ...span, network: this.network } : span));
    return { message: '', formatted: { text, spans: own } };
  }

  /** The messages that a post stands for. For one that was heard, it is the link that has its latest note. */
  async find(from: Source, id: string): Promise<Link[]> {
    const { links, host } = this.shared;
    const senderId = this.senderId(from);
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
      return last.note?.role === 'heard edit' && 'sender' in last.note
        ? ({ ...last, note: { ...last.note, role: 'heard' } } as Link)
        : last;
    });
    return Promise.all(found);
  }

  /** The messages that a post has become, if a crash came after they were stored and before their links were. */
  async findUnlinked(from: Source, id: string): Promise<Link[]> {
    const history = this.shared.host.history?.current;
    const links: Link[] = [];
    for (const room of roomsOf(this.place.settings, 'in')) {
      const found = await history?.get(this.idOf(from, id, room)).catch(() => undefined);
      if (!found) continue;
      const note = { role: 'heard', room, sender: found.sender, author: found.origin?.author } as const;
      links.push({ messageId: found.id, post: { id }, note });
    }
    return links;
  }

  /**
   * Hands over the copies of one saying, and resolves to whether all were stored. What can never pass is dropped; any
   * other failure rejects.
   */
  async submit(
    from: Speaker,
    drafts: readonly Omit<MessageDraft, 'sender' | 'senderId'>[],
  ): Promise<boolean> {
    const { host, positions } = this.shared;
    const { kind, time } = from;
    const said = {
      senderId: this.senderId(from),
      sender: this.nameOf(from),
      kind,
      time: time !== undefined && time > 0 ? Math.min(Math.floor(time), Date.now()) : undefined,
      origin: this.#originOf(from),
    };
    try {
      const receipts = await Promise.all(
        drafts.map((draft, index) =>
          host.submit(Object.assign({ copyOf: index > 0 ? drafts[0]?.id : undefined }, said, draft)),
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

  #originOf({ author, avatar = '', source = this.place.settings.name }: Speaker): Origin {
    return {
      protocol: this.shared.origin.protocol,
      network: this.network,
      channel: shortName(source, NAME_BYTES),
      author: author ? shortName(author, NAME_BYTES) : undefined,
      avatar: PUBLIC_ADDRESS.test(avatar) ? avatar : undefined,
    };
  }
}

/** A post under each of its ids. */
export function postsOf({ id, alias, detail }: Incoming): Link['post'][] {
  return [id, alias].filter((name) => name !== undefined).map((name) => ({ id: name, detail }));
}

/** Tells a text from another, also by its formatting. */
export function digestOf(content: string | Formatted): string {
  const { text, spans } = asFormatted(content);
  return spans.length === 0 ? derivedId(text) : derivedId(text, JSON.stringify(spans));
}

/** The last link for each room. Where authors choose an id they may have used it before, and a joined post has many lines. */
export function lastOfEachRoom(links: readonly Link[]): Link[] {
  return [...new Map(links.map((link) => [link.note?.room, link])).values()];
}
