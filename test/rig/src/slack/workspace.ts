import type { ChatNetwork } from '@chat/testkit';

export const BOT = { user: 'U0BOT00000', bot_id: 'B0BOT00000' };
export const ALICE = 'U0ALICE000';
export const GENERAL = 'C0GENERAL0';

/** A part of a message's layout. */
export interface Block {
  readonly type: string;
  readonly text?: string;
  readonly url?: string;
  readonly elements?: readonly Block[];
}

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
  files?: readonly { readonly id: string }[] | undefined;
  metadata?: unknown;
}

export interface Channel {
  readonly id: string;
  readonly name: string;
  is_member: boolean;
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
  readonly users = new Map([[ALICE, 'alice']]);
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
      const nobody = { user: 'USLACKBOT', bot_id: undefined, blocks: undefined, files: undefined };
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

  /** A channel as alice uses it. */
  network(
    channel: Channel,
  ): Required<Pick<ChatNetwork, 'posts' | 'post' | 'edit' | 'remove' | 'pingsCrowd'>> {
    const ours = (): Message[] => channel.messages.filter(({ bot_id }) => bot_id === BOT.bot_id);
    const find = async (id: string): Promise<Message> =>
      channel.messages.find(({ ts }) => ts === id) ??
      Promise.reject(new Error(`No message has the ts ${id}.`));
    return {
      posts: () =>
        ours().map((message) => {
          const { name = '', bytes } = this.files.get(message.files?.[0]?.id ?? '') ?? {};
          const { ts, thread_ts, username } = message;
          const text = (username ? `${username}: ` : '') + this.#shown(message);
          return {
            id: ts,
            text,
            replyTo: thread_ts === ts ? undefined : thread_ts,
            file: bytes && { name, bytes },
          };
        }),
      post: async (text, { replyTo, file } = {}) => {
        const parent = replyTo === undefined ? undefined : await find(replyTo);
        const stored = file && this.addFile({ ...file, mimetype: file.type, size: file.bytes.length });
        const shared = stored && { subtype: 'file_share', files: [this.describeFile(stored)] };
        const thread_ts = parent?.thread_ts ?? replyTo;
        return this.post(channel, { user: ALICE, text: escape(text), thread_ts, ...shared }).ts;
      },
      edit: async (id, text) =>
        this.change(channel, await find(id), { text: escape(text), edited: { ts: this.nextTs() } }),
      remove: async (id) => this.remove(channel, await find(id)),
      pingsCrowd: () => ours().some(({ text }) => /<!(channel|here|everyone|subteam)/.test(text)),
    };
  }

  #shown(message: Message): string {
    const wordsOf = (block: Block): string =>
      block.text ?? block.url ?? block.elements?.map(wordsOf).join('') ?? '';
    if (message.blocks) return message.blocks.map(wordsOf).join('\n');
    const text = this.formatted.has(message) ? message.text.replace(/([*_~`])(\S+)\1/g, '$2') : message.text;
    return text
      .replace(/<(.*?)>/g, '$1')
      .replaceAll('&lt;', '<')
      .replaceAll('&gt;', '>')
      .replaceAll('&amp;', '&');
  }

  #tell(channel: Channel, event: object): void {
    const channel_type = channel.is_private ? 'group' : 'channel';
    if (channel.is_member)
      this.emit(structuredClone({ type: 'message', ...event, channel: channel.id, channel_type }));
  }
}

function escape(text: string): string {
  return text.replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;' })[sign] ?? '&gt;');
}
