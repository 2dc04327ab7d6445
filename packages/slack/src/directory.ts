import { isChannelId, type SlackConfig } from './config.js';
import { channelNotFound } from './failures.js';
import { WebApi } from './web-api.js';

const MOST_NAMES = 2_000;
/** Somebody's new name shows after this long. */
const NAME_AGE_MS = 600_000;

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
  readonly #names = new Map<string, { readonly at: number; readonly named: Named }>();
  #listing: Promise<Listed[]> | undefined;

  constructor(private readonly api: WebApi) {}

  /** Those who ask at the same time share one listing. */
  channels(): Promise<Listed[]> {
    return (this.#listing ??= this.#list().finally(() => (this.#listing = undefined)));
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
    if (known && performance.now() - known.at < NAME_AGE_MS) return known.named;
    try {
      const named = await this.#ask(id);
      if (this.#names.size >= MOST_NAMES) this.#names.clear();
      this.#names.set(id, { at: performance.now(), named });
      return named;
    } catch {
      this.api.signal.throwIfAborted();
      return known?.named ?? { name: id };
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
export async function listChannels(config: SlackConfig, closed: AbortSignal): Promise<string[]> {
  const stop = new AbortController();
  closed.addEventListener('abort', () => stop.abort(), { signal: stop.signal });
  try {
    const channels = await new Directory(new WebApi(config, stop.signal)).channels();
    return channels
      .sort((a, b) => a.name.localeCompare(b.name))
      .map(({ id, name, is_member }) => `${id}  ${name}${is_member ? '' : '  (the bot is not invited)'}`);
  } finally {
    stop.abort();
  }
}
