import type { ChannelSettings } from '@chat/api/channel';
import type { Context } from './context.js';
import { isDenial } from './failures.js';
import type { TextChannel } from './guild.js';
import type { Permission } from './permissions.js';
import { DiscordPoster } from './poster.js';
import { Reader } from './reader.js';
import { Webhook } from './webhook.js';

/** Without the second, the history is empty and not an error, so messages would be lost in silence. */
const TO_READ: readonly Permission[] = ['View Channel', 'Read Message History'];
const TO_WRITE: readonly Permission[] = [...TO_READ, 'Send Messages'];

interface Relayed {
  readonly name: string;
  readonly webhook: Webhook;
  readonly reader: Reader | undefined;
}

/** Matches the configured channels with those of the server, and says of each whether it works. */
export class RelayedChannels {
  /** By Discord's id. */
  #open = new Map<string, Relayed>();
  #isFirstReview = true;

  constructor(private readonly context: Context) {}

  /** Looks at the server afresh, and catches up on each channel. */
  async review({ hasMissedEvents = false } = {}): Promise<void> {
    const { guild, connection } = this.context;
    await guild.load();
    const before = this.#open;
    this.#open = new Map();
    const opened: TextChannel[] = [];
    for (const settings of connection.channels) {
      const found = guild.find(settings.name);
      const problem = typeof found === 'string' ? found : await this.#openChannel(settings, found, before);
      if (problem !== undefined) connection.down(settings.name, problem);
      if (typeof found !== 'string' && !opened.includes(found)) opened.push(found);
    }
    for (const channel of opened) {
      // Discord sends no events of a channel that the bot may not see.
      const wasHidden = !this.#isFirstReview && !before.has(channel.id);
      await this.#catchUp(channel, hasMissedEvents || wasHidden);
    }
    this.#isFirstReview = false;
  }

  async readerOf({ channel_id }: { readonly channel_id: string }): Promise<Reader | undefined> {
    return this.#open.get(await this.context.guild.channelOf(channel_id))?.reader;
  }

  /** Resolves to what keeps the channel from working, if anything does. One that cannot be written to is still read. */
  async #openChannel(
    { name, direction }: ChannelSettings,
    channel: TextChannel,
    before: ReadonlyMap<string, Relayed>,
  ): Promise<string | undefined> {
    const { context } = this;
    const twin = this.#open.get(channel.id);
    if (twin) return `it is the same channel as ${twin.name}. Name it once, and give it several "rooms"`;
    const missing = (direction === 'in' ? TO_READ : TO_WRITE).filter((need) => !channel.may.includes(need));
    const problem = `the bot lacks ${missing.join(' and ')}. Allow that for it under Edit Channel > Permissions`;
    if (missing.some((need) => TO_READ.includes(need))) return problem;

    const known = before.get(channel.id);
    const webhook = known?.webhook ?? new Webhook(context, channel);
    const reader = direction === 'out' ? undefined : (known?.reader ?? new Reader(context, name, webhook));
    this.#open.set(channel.id, { name, webhook, reader });
    await reader?.begin(channel);
    if (missing.length > 0) return problem;
    webhook.isAllowed = channel.may.includes('Manage Webhooks');
    context.connection.up(name, new DiscordPoster(context, name, channel.id, webhook));
    return undefined;
  }

  async #catchUp(channel: TextChannel, hasMissedEvents: boolean): Promise<void> {
    const relayed = this.#open.get(channel.id);
    try {
      if (hasMissedEvents) await relayed?.reader?.lookBack(channel);
      await relayed?.reader?.catchUp(channel);
    } catch (error) {
      if (!relayed || !isDenial(error)) throw error;
      await this.context.connection.announceGap(relayed.name, `its history cannot be read. ${error.message}`);
    }
  }
}
