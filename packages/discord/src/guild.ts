import { type Person, unless } from '@chat/api/channel';
import {
  type APIGuild,
  type APIGuildMember,
  type APIOverwrite,
  type APIRole,
  type APIUser,
  ChannelType,
} from 'discord-api-types/v10';
import QuickLRU from 'quick-lru';
import { plainName } from './config.js';
import { DENIED } from './failures.js';
import { type Permission, permissionsOf } from './permissions.js';
import type { Rest } from './rest.js';

const TEXT_TYPES = [ChannelType.GuildText, ChannelType.GuildAnnouncement, ChannelType.GuildVoice];
/** A private thread is not for all who read its channel, so it is not relayed. */
const OPEN_THREADS = [ChannelType.PublicThread, ChannelType.AnnouncementThread];
/** So many nicks are kept, and so many channels and threads that were looked up. */
const MOST_KEPT = 2_000;

/** The ids of the bot's user and of its application. */
export type Bot = Readonly<Record<'bot' | 'application', string>>;

/** A channel, a category or a thread, as the API gives it. */
export interface Place {
  readonly id: string;
  readonly type: ChannelType;
  readonly name: string;
  readonly parent_id?: string | null;
  readonly last_message_id?: string | null;
  readonly permission_overwrites?: APIOverwrite[];
}

/** A channel that people write in, and that the bot can see. Discord lists no others. */
export interface TextChannel extends Place {
  /** `CATEGORY/NAME`, or outside a category its name. */
  readonly path: string;
  /** What the bot may do there. */
  readonly may: readonly Permission[];
  readonly threads: readonly Place[];
}

/** One Discord server, which the API calls a guild: its channels, and the names of things in it. */
export class Guild {
  textChannels: readonly TextChannel[] = [];
  /** The names that a mention of the bot, or of its own role, arrives with. */
  ownNames: readonly string[] = [];
  /** When the bot was last invited. */
  joinedAt = 0;
  #owner = '';
  #places = new Map<string, Place>();
  #roles: readonly APIRole[] = [];
  readonly #lookedUp = new QuickLRU<string, Place | undefined>({ maxSize: MOST_KEPT });
  readonly #nicks = new QuickLRU<string, string | undefined>({ maxSize: MOST_KEPT });

  constructor(
    readonly rest: Rest,
    readonly id: string,
    readonly account: Bot,
  ) {}

  async load(): Promise<void> {
    const [channels, { threads }, { roles, owner_id }, member] = await Promise.all([
      this.rest.get<Place[]>(`/guilds/${this.id}/channels`),
      this.rest.get<{ threads: Place[] }>(`/guilds/${this.id}/threads/active`),
      this.rest.get<APIGuild>(`/guilds/${this.id}`),
      this.rest.get<APIGuildMember>(`/guilds/${this.id}/members/${this.account.bot}`),
    ]);
    this.#places = new Map([...channels, ...threads].map((place) => [place.id, place]));
    this.#roles = roles;
    this.#lookedUp.clear();
    this.#owner = owner_id;
    this.joinedAt = Date.parse(member.joined_at ?? '') || 0;
    const ownRoles = roles.filter(({ tags }) => tags?.bot_id === this.account.bot).map(({ name }) => name);
    const { name } = await this.personOf(member.user, member);
    this.ownNames = [...new Set([name, member.user.username, ...ownRoles])];
    this.textChannels = channels
      .filter(({ type }) => TEXT_TYPES.includes(type))
      .map((channel) => ({
        ...channel,
        path: [this.channelName(channel.parent_id ?? ''), channel.name].filter(Boolean).join('/'),
        may: this.#permissionsOf(member, channel),
        threads: threads.filter(
          ({ type, parent_id }) => parent_id === channel.id && OPEN_THREADS.includes(type),
        ),
      }))
      .filter(({ may }) => may.includes('View Channel'));
  }

  /** The channel that a configured name means, or why there is none. */
  find(wanted: string, mayBeVoice: boolean): TextChannel | string {
    const named = this.textChannels.filter(({ id, name, path }) =>
      [id, name, path].map(plainName).includes(wanted),
    );
    // A voice channel has a chat too, and often the name of a text channel, which may be hidden.
    const written = named.filter(({ type }) => type !== ChannelType.GuildVoice);
    const [found, ...others] = written.length > 0 || !mayBeVoice ? written : named;
    if (!found) {
      return (
        'the bot sees no such text channel (a forum or a thread is none). If it is private, allow View Channel under ' +
        'Edit Channel > Permissions. "discord:channels" lists those that the bot can see'
      );
    }
    if (others.length === 0) return found;
    const choices = [found, ...others].map(({ id, path }) => `${path} (${id})`);
    return `several channels have this name. Put one of these, or its id, into "channel": ${choices.join(', ')}`;
  }

  /** Notes a thread that is new or renamed. */
  learn(thread: Place): void {
    this.#places.delete(thread.id);
    this.#lookedUp.set(thread.id, thread);
  }

  /** The id of the channel whose readers see what is said in a place: the place itself, or a public thread's parent. */
  async channelOf(id: string): Promise<string> {
    if (!this.#places.has(id) && !this.#lookedUp.has(id)) {
      this.#lookedUp.set(id, await this.#lookUp<Place>(`/channels/${id}`));
    }
    const place = this.#places.get(id) ?? this.#lookedUp.get(id);
    return place?.parent_id && OPEN_THREADS.includes(place.type) ? place.parent_id : id;
  }

  sees(member: APIGuildMember, channel: string): boolean {
    const may = this.#permissionsOf(member, this.#places.get(channel));
    return member.user.id === this.#owner || may.includes('View Channel');
  }

  channelName(id: string): string | undefined {
    return (this.#places.get(id) ?? this.#lookedUp.get(id))?.name;
  }

  roleName(id: string): string | undefined {
    return this.#roles.find((role) => role.id === id)?.name;
  }

  /** A live message brings its `member`; for one from the history it is looked up. */
  async personOf(user: APIUser, member: { readonly nick?: string | null } | undefined): Promise<Person> {
    if (member ?? !this.#nicks.has(user.id)) {
      const known = member ?? (await this.#lookUp<APIGuildMember>(`/guilds/${this.id}/members/${user.id}`));
      this.#nicks.set(user.id, known?.nick ?? undefined);
    }
    return personOf(user, this.#nicks.get(user.id));
  }

  #permissionsOf(member: APIGuildMember, place: Place | undefined): Permission[] {
    const roles = this.#roles.filter(({ id }) => id === this.id || member.roles.includes(id));
    return permissionsOf({ id: member.user.id, guild: this.id, roles }, place?.permission_overwrites ?? []);
  }

  #lookUp<T>(path: string): Promise<T | undefined> {
    return this.rest.get<T>(path).catch(unless(DENIED));
  }
}

/** Under the name that the server shows. */
export function personOf({ id, username, global_name }: APIUser, nick: string | null | undefined): Person {
  return { name: nick ?? global_name ?? username, handle: username, nickname: nick ?? undefined, author: id };
}
