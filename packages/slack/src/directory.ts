import type { OtherNames, Person, Tools } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import type { UsersInfoResponse } from '@slack/web-api';
import { isChannelId, type SlackConfig } from './config.js';
import { channelNotFound } from './failures.js';
import { WebApi } from './web-api.js';

/** Somebody's new name shows after this long. */
const NAMES = { maxSize: 2_000, maxAge: 600_000 };

/** The most members that are listed, pages of the workspace's people that are read for them, and people asked for singly. */
const MEMBERS = { most: 1_000, pages: 5, singly: 20 };

type User = NonNullable<UsersInfoResponse['user']>;

interface Listed {
  readonly id: string;
  readonly name: string;
  readonly is_member?: boolean;
  readonly is_private?: boolean;
}

/** A person or a channel, as people know it. */
export interface Named extends OtherNames {
  readonly name: string;
  readonly avatar?: string | undefined;
  /** Not a bot, and not an account that is closed. */
  readonly isPerson?: boolean;
}

/** Translates between Slack's ids and names. */
export class Directory {
  readonly #names = new QuickLRU<string, Named>(NAMES);
  #listing: Promise<Listed[]> | undefined;

  constructor(private readonly api: WebApi) {}

  /** Those who ask at the same time share one listing. */
  channels(): Promise<Listed[]> {
    return (this.#listing ??= this.#list().finally(() => (this.#listing = undefined)));
  }

  /** Resolves when no listing is under way. */
  async whenListed(): Promise<void> {
    await this.#listing?.catch(() => undefined);
  }

  async channelId(channel: string): Promise<string> {
    const id = isChannelId(channel)
      ? channel
      : (await this.channels()).find(({ name }) => name === channel)?.id;
    if (id === undefined) throw channelNotFound();
    return id;
  }

  /** The person or channel with this id. If Slack does not tell, the id stands for the name. */
  async lookUp(id: string): Promise<Named> {
    const known = this.#names.get(id);
    if (known) return known;
    try {
      const named = await this.#ask(id);
      this.#names.set(id, named);
      return named;
    } catch {
      this.api.tools.signal.throwIfAborted();
      return { name: id };
    }
  }

  /** The people in a channel, without those in `self`. */
  async members(
    channel: string,
    self: readonly string[],
  ): Promise<{ people: Person[]; incomplete?: string }> {
    const ids: string[] = [];
    for await (const page of this.api.pages<string>('conversations.members', 'members', {
      channel,
      limit: 500,
    })) {
      if (ids.push(...page.filter((id) => !self.includes(id))) > MEMBERS.most) break;
    }
    await this.#learn(ids.slice(0, MEMBERS.most)).catch(() => undefined);
    const people = ids.flatMap((author) => {
      const named = this.#names.get(author);
      return named?.isPerson ? [{ ...named, author }] : [];
    });
    const isWhole = ids.length <= MEMBERS.most && ids.every((id) => this.#names.has(id));
    return isWhole ? { people } : { people, incomplete: 'Slack has not told all names' };
  }

  async #ask(id: string): Promise<Named> {
    if (isChannelId(id)) {
      const { channel } = await this.api.conversations.info({ channel: id });
      // Slack hides the name of a private channel from those outside it.
      return { name: channel?.is_private ? 'private-channel' : (channel?.name ?? id) };
    }
    return namedOf((await this.api.users.info({ user: id })).user ?? { id });
  }

  /** Fetches the names that are not known, as far as that takes few calls and no wait. */
  async #learn(ids: readonly string[]): Promise<void> {
    const unknown = new Set(ids.filter((id) => !this.#names.has(id)));
    const note = (user: User | undefined): void => {
      if (user?.id && unknown.delete(user.id)) this.#names.set(user.id, namedOf(user));
    };
    if (unknown.size > MEMBERS.singly) {
      let pages = 0;
      for await (const page of this.api.pages<User>('users.list', 'members', { limit: 1_000 })) {
        page.forEach(note);
        if (unknown.size === 0 || ++pages === MEMBERS.pages) break;
      }
    }
    // Guests from other workspaces are not in that list.
    const asked = [...unknown].slice(0, MEMBERS.singly).map(async (user) => {
      note(((await this.api.callOnce('users.info', { user })) as UsersInfoResponse).user);
    });
    await Promise.allSettled(asked);
  }

  async #list(): Promise<Listed[]> {
    const options = { types: 'public_channel,private_channel', exclude_archived: true, limit: 999 };
    const all: Listed[] = [];
    for await (const page of this.api.pages<Listed>('conversations.list', 'channels', options))
      all.push(...page);
    return all;
  }
}

function namedOf({ id = '', name: handle, real_name: fullName, profile, is_bot, deleted }: User): Named {
  const nickname = profile?.display_name;
  const name = [nickname, fullName, handle].find(Boolean) ?? id;
  return { name, handle, nickname, fullName, avatar: profile?.image_72, isPerson: !is_bot && !deleted };
}

/** The lines of `slack:channels`. */
export async function listChannels(config: SlackConfig, tools: Tools): Promise<string[]> {
  const channels = await new Directory(new WebApi(config, tools)).channels();
  return channels
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(({ id, name, is_member }) => `${id}  ${name}${is_member ? '' : '  (the bot is not invited)'}`);
}
