import type { Tools } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import { isChannelId, type SlackConfig } from './config.js';
import { channelNotFound } from './failures.js';
import { WebApi } from './web-api.js';

/** Somebody's new name shows after this long. */
const NAMES = { maxSize: 2_000, maxAge: 600_000 };

interface Listed {
  readonly id: string;
  readonly name: string;
  readonly is_member?: boolean;
  readonly is_private?: boolean;
}

/** A person or a channel, as people know it. */
export interface Named {
  readonly name: string;
  readonly avatar?: string | undefined;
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

  async #ask(id: string): Promise<Named> {
    if (isChannelId(id)) {
      const { channel } = await this.api.conversations.info({ channel: id });
      // Slack hides the name of a private channel from those outside it.
      return { name: channel?.is_private ? 'private-channel' : (channel?.name ?? id) };
    }
    const { user } = await this.api.users.info({ user: id });
    const name = [user?.profile?.display_name, user?.real_name, user?.name].find(Boolean);
    return { name: name ?? id, avatar: user?.profile?.image_72 };
  }

  async #list(): Promise<Listed[]> {
    const options = { types: 'public_channel,private_channel', exclude_archived: true, limit: 999 };
    const all: Listed[] = [];
    for await (const page of this.api.pages<Listed>('conversations.list', 'channels', options))
      all.push(...page);
    return all;
  }
}

/** The lines of `slack:channels`. */
export async function listChannels(config: SlackConfig, tools: Tools): Promise<string[]> {
  const channels = await new Directory(new WebApi(config, tools)).channels();
  return channels
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(({ id, name, is_member }) => `${id}  ${name}${is_member ? '' : '  (the bot is not invited)'}`);
}
