import { EventEmitter } from 'node:events';
import {
  type APIAttachment,
  type APIMessage,
  type APIOverwrite,
  type APIPartialEmoji,
  type APIUser,
  type APIWebhook,
  ChannelType,
  GatewayDispatchEvents as Event,
  MessageType,
  OverwriteType,
  PermissionFlagsBits as Bit,
} from 'discord-api-types/v10';

const EPOCH = 1_420_070_400_000;
let latestId = 0n;

/** An id as Discord makes them: it rises with the time, and is too large for a number. */
export function snowflake(): string {
  const now = BigInt(Date.now() - EPOCH) << 22n;
  latestId = now > latestId ? now : latestId + 1n;
  return String(latestId);
}

export function userOf(username: string, more: Partial<APIUser> = {}): APIUser {
  return { id: snowflake(), username, discriminator: '0', global_name: null, avatar: null, ...more };
}

/** A channel, a category or a thread. */
export interface Place {
  readonly id: string;
  readonly guild_id: string;
  type: ChannelType;
  name: string;
  parent_id: string | null;
  last_message_id: string | null;
  permission_overwrites: APIOverwrite[];
}

/** One server with one bot: what is stored, and the events that follow from changing it. */
export class World extends EventEmitter<{ event: [type: Event, data: object] }> {
  readonly token = `fake-bot-token.${snowflake()}`;
  readonly application = snowflake();
  readonly guild = { id: snowflake(), name: 'Test Server' };
  /** The servers that the bot is in. Only `guild` has anything in it. */
  guilds = [this.guild];
  readonly bot = userOf('hub', { bot: true });
  readonly alice = userOf('alice');
  readonly users = [this.bot, this.alice];
  readonly nicks = new Map<string, string>();
  /** What `@everyone` may do, and so the bot. */
  permissions =
    Bit.ViewChannel |
    Bit.ReadMessageHistory |
    Bit.SendMessages |
    Bit.SendMessagesInThreads |
    Bit.AttachFiles |
    Bit.AddReactions |
    Bit.ManageWebhooks;
  hasContentIntent = true;
  hasMembersIntent = false;
  barsUploads = false;
  loginsLeft = 1_000;
  /** When the bot, like all members, came into the server. */
  joinedAt = '2020-01-01T00:00:00Z';
  readonly places: Place[] = [];
  /** Oldest first. */
  readonly messages = new Map<string, APIMessage>();
  webhooks: APIWebhook[] = [];
  readonly files = new Map<string, Uint8Array>();
  readonly lockedThreads = new Set<string>();
  reactions: { readonly message: string; readonly emoji: APIPartialEmoji; readonly user: APIUser }[] = [];

  constructor(readonly origin: string) {
    super();
  }

  addPlace(name: string, type = ChannelType.GuildText, parent?: Place, id = snowflake()): Place {
    const place = { id, guild_id: this.guild.id, type, name, parent_id: parent?.id ?? null };
    const whole: Place = { ...place, last_message_id: null, permission_overwrites: [] };
    this.places.push(whole);
    this.emit('event', isThread(whole) ? Event.ThreadCreate : Event.ChannelCreate, whole);
    return whole;
  }

  /** Its messages go with it, and no event tells of them. */
  removeThread(thread: Place): void {
    const { id, guild_id, parent_id, type } = thread;
    this.places.splice(this.places.indexOf(thread), 1);
    for (const message of this.messages.values())
      if (message.channel_id === id) this.messages.delete(message.id);
    this.emit('event', Event.ThreadDelete, { id, guild_id, parent_id, type });
  }

  memberOf(user: APIUser): object {
    return { user, nick: this.nicks.get(user.id) ?? null, roles: [], joined_at: this.joinedAt };
  }

  /** What is so already gives no event. */
  react(id: string, given: string | APIPartialEmoji, isOn = true, user = this.alice): void {
    const emoji = typeof given === 'string' ? { id: null, name: given } : given;
    const others = this.reactions.filter(
      (one) => one.message !== id || one.emoji.name !== emoji.name || one.user !== user,
    );
    if (isOn === others.length < this.reactions.length) return;
    this.reactions = isOn ? [...others, { message: id, emoji, user }] : others;
    const event = { ...this.#tally(id), user_id: user.id, emoji, burst: false, type: 0 };
    if (isOn) this.emit('event', Event.MessageReactionAdd, { ...event, member: this.memberOf(user) });
    else this.emit('event', Event.MessageReactionRemove, event);
  }

  /** A moderator takes one emoji off a message, or all. */
  clearReactions(id: string, name?: string): void {
    this.reactions = this.reactions.filter(
      ({ message, emoji }) => message !== id || (name ?? emoji.name) !== emoji.name,
    );
    if (name === undefined) this.emit('event', Event.MessageReactionRemoveAll, this.#tally(id));
    else
      this.emit('event', Event.MessageReactionRemoveEmoji, { ...this.#tally(id), emoji: { id: null, name } });
  }

  /** Counts a message's reactions anew, and gives what each event about them has. */
  #tally(id: string): object {
    const message = this.messages.get(id);
    if (!message) throw new Error(`The fake Discord has no message ${id}.`);
    const all = this.reactions.filter((one) => one.message === id);
    const counts = [...new Map(all.map(({ emoji }) => [emoji.name, emoji])).values()].map((emoji) => {
      const users = all.filter((one) => one.emoji.name === emoji.name).map(({ user }) => user);
      const count_details = { normal: users.length, burst: 0 };
      return {
        emoji,
        count: users.length,
        count_details,
        me: users.includes(this.bot),
        me_burst: false,
        burst_colors: [],
      };
    });
    message.reactions = counts.length > 0 ? counts : undefined;
    return { message_id: id, channel_id: message.channel_id, guild_id: this.guild.id };
  }

  /** Takes these permissions from the bot in a channel, and gives back all others. */
  deny(place: Place, bits: bigint): void {
    place.permission_overwrites = [
      { id: this.bot.id, type: OverwriteType.Member, allow: '0', deny: String(bits) },
    ];
    this.emit('event', Event.ChannelUpdate, place);
  }

  may(place: Place, bit: bigint): boolean {
    const ruling = isThread(place) ? this.places.find(({ id }) => id === place.parent_id) : place;
    return (this.permissions & ~BigInt(ruling?.permission_overwrites[0]?.deny ?? 0) & bit) !== 0n;
  }

  attach({ name, type, bytes }: { name: string; type: string; bytes: Uint8Array }): APIAttachment {
    const id = snowflake();
    const url = `${this.origin}/attachments/${id}/${encodeURIComponent(name)}?ex=ffffffff&hm=signature`;
    this.files.set(id, bytes);
    return { id, filename: name, content_type: type, size: bytes.length, url, proxy_url: url };
  }

  create(place: Place, fields: Partial<APIMessage>): APIMessage {
    const message: APIMessage = {
      id: snowflake(),
      channel_id: place.id,
      author: this.alice,
      content: '',
      timestamp: new Date().toISOString(),
      edited_timestamp: null,
      tts: false,
      mention_everyone: false,
      mentions: [],
      mention_roles: [],
      attachments: [],
      embeds: [],
      pinned: false,
      type: fields.message_reference && !fields.message_snapshots ? MessageType.Reply : MessageType.Default,
      referenced_message: this.messages.get(fields.message_reference?.message_id ?? ''),
      ...fields,
    };
    this.messages.set(message.id, message);
    place.last_message_id = message.id;
    this.announce(Event.MessageCreate, message);
    return message;
  }

  edit(id: string, content: string): APIMessage {
    const before = Date.parse(this.messages.get(id)?.edited_timestamp ?? '') || 0;
    return this.update(id, {
      content,
      edited_timestamp: new Date(Math.max(Date.now(), before + 1)).toISOString(),
    });
  }

  update(id: string, fields: Partial<APIMessage>): APIMessage {
    const message = this.messages.get(id);
    if (!message) throw new Error(`The fake Discord has no message ${id}.`);
    this.announce(Event.MessageUpdate, Object.assign(message, fields));
    return message;
  }

  remove(...ids: string[]): void {
    const where = { channel_id: this.messages.get(ids[0] ?? '')?.channel_id, guild_id: this.guild.id };
    for (const id of ids) this.messages.delete(id);
    for (const message of this.messages.values()) {
      if (ids.includes(message.referenced_message?.id ?? '')) message.referenced_message = null;
    }
    if (ids.length === 1) this.emit('event', Event.MessageDelete, { ...where, id: ids[0] });
    else this.emit('event', Event.MessageDeleteBulk, { ...where, ids });
  }

  /** Only the gateway's copy of a message has `guild_id` and `member`. */
  announce(type: Event, message: APIMessage): void {
    const member = message.webhook_id
      ? undefined
      : { nick: this.nicks.get(message.author.id) ?? null, roles: [] };
    this.emit('event', type, { ...message, guild_id: this.guild.id, member });
  }
}

export function isThread({ type }: Place): boolean {
  return type === ChannelType.PublicThread || type === ChannelType.PrivateThread;
}
