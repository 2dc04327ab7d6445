import type { Block } from './layout.js';
import { ALICE, BOT, type Member, memberOf } from './member.js';

export const GENERAL = 'C0GENERAL0';

/** A message as Slack's history gives it. */
export interface Message {
  ts: string;
  text: string;
  subtype?: string | undefined;
  user?: string | undefined;
  bot_id?: string | undefined;
  username?: string | undefined;
  icons?: { image_48: string } | undefined;
  thread_ts?: string | undefined;
  latest_reply?: string;
  edited?: { ts: string };
  blocks?: readonly Block[] | undefined;
  files?: readonly { readonly id: string; readonly mode?: string }[] | undefined;
  reactions?: readonly { name: string; users: string[]; count: number }[] | undefined;
  metadata?: unknown;
  /** Whether Slack would add a preview of its links. A real message does not tell. */
  unfurls?: boolean;
}

export interface Channel {
  readonly id: string;
  readonly name: string;
  is_member: boolean;
  /** Only its managers may post. */
  isRestricted?: boolean;
  readonly is_private: boolean;
  readonly messages: Message[];
}

export interface StoredFile {
  readonly id: string;
  readonly name: string;
  readonly mimetype: string;
  readonly size: number;
  bytes?: Uint8Array;
  share?: { readonly channel: Channel; readonly ts: string };
}

/** What a Slack workspace holds, and the event that each change causes. */
export class Workspace {
  readonly channels: Channel[] = [];
  readonly files = new Map<string, StoredFile>();
  readonly fullNames = new Map<string, string>();
  /** They are all in every channel. */
  readonly users = new Map([
    [ALICE, 'alice'],
    [BOT.user, 'hub'],
  ]);
  readonly bots = new Set([BOT.user]);
  /** Whom each of the hub's posts has notified. An edit notifies nobody. */
  readonly notified = new WeakMap<Message, string[]>();
  /** The posts whose `*` and `_` Slack shows as formatting. */
  readonly formatted = new WeakSet<Message>();
  readonly general = this.addChannel('general', { id: GENERAL });
  #micros = 0;

  constructor(
    private readonly origin: string,
    private readonly emit: (event: object) => void,
  ) {}

  addChannel(name: string, more: Partial<Channel> = {}): Channel {
    const id = `C${String(this.channels.length).padStart(9, '0')}`;
    const channel = { id, name, is_member: true, is_private: false, messages: [], ...more };
    this.channels.push(channel);
    return channel;
  }

  invite(channel: Channel): void {
    channel.is_member = true;
    this.post(channel, {
      subtype: 'channel_join',
      user: BOT.user,
      text: `<@${BOT.user}> has joined the channel`,
    });
  }

  nextTs(): string {
    this.#micros = Math.max(this.#micros + 1, Date.now() * 1000);
    return String(this.#micros).replace(/\d{6}$/, '.$&');
  }

  addFile(file: Omit<StoredFile, 'id'>): StoredFile {
    const stored = { ...file, id: `F${this.nextTs().replace('.', '')}` };
    this.files.set(stored.id, stored);
    return stored;
  }

  describeFile({ id, name, mimetype, size, share }: StoredFile): { id: string } {
    const shares = share && {
      [share.channel.is_private ? 'private' : 'public']: { [share.channel.id]: [{ ts: share.ts }] },
    };
    const file = { id, name, mimetype, size, shares, url_private: `${this.origin}/files-pri/${id}` };
    return file;
  }

  post(channel: Channel, fields: Omit<Message, 'ts'>): Message {
    const message = { type: 'message', ...fields, ts: this.nextTs() };
    channel.messages.push(message);
    this.#tell(channel, message);
    const parent = channel.messages.find(({ ts }) => ts === fields.thread_ts);
    if (parent) {
      Object.assign(parent, { thread_ts: parent.ts, latest_reply: message.ts });
      this.#tell(channel, { subtype: 'message_replied', hidden: true, ts: this.nextTs(), message: parent });
    }
    return message;
  }

  /** Changes a message, with or without an edit by its author. */
  change(channel: Channel, message: Message, fields: Partial<Message>): void {
    const previous_message = { ...message };
    Object.assign(message, fields);
    this.#tell(channel, {
      subtype: 'message_changed',
      hidden: true,
      ts: this.nextTs(),
      message,
      previous_message,
    });
  }

  remove(channel: Channel, message: Message): void {
    if (message.latest_reply) {
      const nobody = {
        user: 'USLACKBOT',
        bot_id: undefined,
        username: undefined,
        blocks: undefined,
        files: undefined,
      };
      return this.change(channel, message, {
        ...nobody,
        subtype: 'tombstone',
        text: 'This message was deleted.',
      });
    }
    channel.messages.splice(channel.messages.indexOf(message), 1);
    this.#tell(channel, {
      subtype: 'message_deleted',
      hidden: true,
      ts: this.nextTs(),
      deleted_ts: message.ts,
    });
  }

  /** A deleted file leaves a mark in its message. */
  removeFile(id: string): void {
    this.files.delete(id);
    for (const channel of this.channels) {
      for (const message of channel.messages.filter(({ files }) => files?.some((file) => file.id === id))) {
        const files = message.files?.map((file) => (file.id === id ? { id, mode: 'tombstone' } : file));
        this.change(channel, message, { files });
      }
    }
  }

  /** False if that changes nothing. */
  react(
    channel: Channel,
    message: Message,
    { user, name, isOn }: { user: string; name: string; isOn: boolean },
  ): boolean {
    const all = new Map(message.reactions?.map((one) => [one.name, one.users]));
    const before = all.get(name) ?? [];
    if (before.includes(user) === isOn) return false;
    all.set(name, isOn ? [...before, user] : before.filter((other) => other !== user));
    const left = [...all]
      .map(([name, users]) => ({ name, users, count: users.length }))
      .filter(({ count }) => count > 0);
    message.reactions = left.length > 0 ? left : undefined;
    const item = { type: 'message', channel: channel.id, ts: message.ts };
    this.emit({
      type: isOn ? 'reaction_added' : 'reaction_removed',
      user,
      reaction: name,
      item,
      event_ts: this.nextTs(),
    });
    return true;
  }

  /** A channel as alice uses it. */
  network(channel: Channel): Member {
    return memberOf(this, channel);
  }

  #tell(channel: Channel, event: object): void {
    const channel_type = channel.is_private ? 'group' : 'channel';
    if (channel.is_member)
      this.emit(structuredClone({ type: 'message', ...event, channel: channel.id, channel_type }));
  }
}
