import type { OtherNames, Person, Tools } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import { isChannelId, type SlackConfig } from './config.js';
import { failureOf } from './failures.js';
import { WebApi } from './web-api.js';
import type { Channel, User } from './wire.js';

/** Somebody's new name shows after this long. */
const NAMES = { maxSize: 2_000, maxAge: 600_000 };

/** The most members that are listed, pages of the workspace's people that are read for them, and people asked for singly. */
const MEMBERS = { most: 1_000, pages: 5, singly: 20 };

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
  /** The one that is under way. */
  listing: Promise<Channel[]> | undefined;

  constructor(private readonly api: WebApi) {}

  /** Those who ask at the same time share one listing. */
  channels(): Promise<Channel[]> {
    return (this.listing ??= this.#list().finally(() => (this.listing = undefined)));
  }

  async channelId(channel: string): Promise<string> {
    const id = isChannelId(channel)
      ? channel
      : (await this.channels()).find(({ name }) => name === channel)?.id;
    if (id === undefined) throw failureOf({ error: 'channel_not_found' });
    return id;
  }

  /** The person or channel with this id. If Slack does not tell, the id stands for the name. */
  async lookUp(id: string): Promise<Named> {
    if (!this.#names.has(id)) await this.#ask(id, 'get').catch(() => this.api.tools.signal.throwIfAborted());
    return this.#names.get(id) ?? { name: id };
  }

  /** The people in a channel, without those in `self`. It waits out no rate limit, as a mention must not hold up its message. */
  async members(
    channel: string,
    self: readonly string[],
  ): Promise<{ people: Person[]; incomplete?: string }> {
    const ids: string[] = [];
    for await (const page of this.api.pages('conversations.members', { channel, limit: 500 }, 'call')) {
      if (ids.push(...(page.members as string[]).filter((id) => !self.includes(id))) > MEMBERS.most) break;
    }
    await this.#learn(ids.slice(0, MEMBERS.most)).catch(() => undefined);
    const people = ids.flatMap((author) => {
      const named = this.#names.get(author);
      return named?.isPerson ? [{ ...named, author }] : [];
    });
    const isWhole = ids.length <= MEMBERS.most && ids.every((id) => this.#names.has(id));
    return isWhole ? { people } : { people, incomplete: 'Slack has not told all names' };
  }

  async #ask(id: string, how: 'get' | 'call'): Promise<void> {
    if (isChannelId(id)) {
      const { channel } = await this.api[how]('conversations.info', { channel: id });
      // Slack hides the name of a private channel from those outside it.
      this.#names.set(id, { name: channel?.is_private ? 'private-channel' : (channel?.name ?? id) });
    } else this.#names.set(id, namedOf((await this.api[how]('users.info', { user: id })).user as User));
  }

  /** Fetches the names that are not known, as far as that takes few calls. */
  async #learn(ids: readonly string[]): Promise<void> {
    const unknown = new Set(ids.filter((id) => !this.#names.has(id)));
    if (unknown.size > MEMBERS.singly) {
      let pages = 0;
      for await (const { members } of this.api.pages('users.list', { limit: 1_000 }, 'call')) {
        for (const user of members as User[])
          if (unknown.delete(user.id)) this.#names.set(user.id, namedOf(user));
        if (unknown.size === 0 || ++pages === MEMBERS.pages) break;
      }
    }
    // Guests from other workspaces are not in that list.
    await Promise.allSettled([...unknown].slice(0, MEMBERS.singly).map((id) => this.#ask(id, 'call')));
  }

  async #list(): Promise<Channel[]> {
    const options = { types: 'public_channel,private_channel', exclude_archived: true, limit: 999 };
    const all: Channel[] = [];
    for await (const { channels = [] } of this.api.pages('conversations.list', options))
      all.push(...channels);
    return all;
  }
}

function namedOf({ id, name: handle, real_name: fullName, profile, is_bot, deleted }: User): Named {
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
