import { SerialQueue } from '@chat/api';
import type { Followed, Poster } from '@chat/api/channel';
import type { GatewayDispatchPayload } from 'discord-api-types/v10';
import type { Context } from './context.js';
import type { TextChannel } from './guild.js';
import type { Permission } from './permissions.js';
import { posterOf } from './poster.js';
import { Reader } from './reader.js';
import { Webhook } from './webhook.js';

/** Without the second, the history is empty and not an error, so messages would be lost in silence. */
const TO_READ: readonly Permission[] = ['View Channel', 'Read Message History'];
const TO_WRITE: readonly Permission[] = [...TO_READ, 'Send Messages'];
const NO_REACTIONS =
  'Reactions from elsewhere do not show. Allow Add Reactions under Edit Channel > Permissions';

interface Open {
  readonly id: string;
  readonly webhook: Webhook;
  readonly poster: Poster;
  readonly reader: Reader | undefined;
}

/** A configured channel. If it fails, the engine begins another stay, which catches up. */
interface Stay {
  readonly followed: Followed;
  readonly fail: (error: unknown) => void;
  /** While the bot can read it. */
  open?: Open | undefined;
}

/** Matches the configured channels with those of the server, and says of each whether it works. */
export class RelayedChannels {
  readonly #stays = new Set<Stay>();
  /** Events wait while a history is read, so that all comes in order. */
  readonly #turns = new SerialQueue();
  #nextReview: Promise<void> | undefined;
  /** What the gateway has told, or will replay, of the time before the next review. */
  told: 'all' | 'of open channels' | 'nothing' = 'nothing';

  constructor(private readonly context: Context) {}

  readonly stay = (followed: Followed): Promise<void> =>
    new Promise((_, fail) => {
      const stay = { followed, fail };
      this.#stays.add(stay);
      void followed.ended.then(() => this.#stays.delete(stay));
      this.review().catch(fail);
    });

  /** Looks at the server afresh, and catches up on each channel. Calls that come together share one look. */
  review(): Promise<void> {
    return (this.#nextReview ??= this.#turns.run(async () => {
      const { told } = this;
      this.#nextReview = undefined;
      this.told = 'of open channels';
      const stays = [...this.#stays];
      await this.context.guild.load();
      const opened = stays.map((stay) => ({ stay, before: stay.open, channel: this.#open(stay) }));
      for (const { stay, before, channel } of opened) {
        // Discord sends no events of a channel that the bot may not see.
        const hasMissedEvents = told === 'nothing' || (told !== 'all' && before !== stay.open);
        if (channel) await stay.open?.reader?.catchUp(channel, hasMissedEvents).catch(stay.fail);
      }
    }));
  }

  /** Hands an event to the reader of the channel or thread that it is about. Resolves to whether there is one. */
  read(place: string, event: GatewayDispatchPayload): Promise<boolean> {
    return this.#turns.run(async () => {
      const stay = this.#stayIn(await this.context.guild.channelOf(place));
      await stay?.open?.reader?.handle(event).catch(stay.fail);
      return stay?.open?.reader !== undefined;
    });
  }

  #stayIn(id: string): Stay | undefined {
    return [...this.#stays].find(({ open }) => open?.id === id);
  }

  /** Gives the channel if the bot can read it. One that cannot be written to is down, and still read. */
  #open(stay: Stay): TextChannel | undefined {
    const { connection, guild } = this.context;
    const { name, settings, signal } = stay.followed;
    const before = stay.open;
    const down = (reason: string): undefined => void connection.down(name, reason);
    stay.open = undefined;
    if (signal.aborted) return undefined;
    const channel = guild.find(name);
    if (typeof channel === 'string') return down(channel);
    const { id, may } = channel;
    const twin = this.#stayIn(id)?.followed.name;
    if (twin) return down(`it is the same channel as ${twin}. Name it once, and give it several "rooms"`);
    connection.identify(name, id);
    const missing = (settings.direction === 'in' ? TO_READ : TO_WRITE).filter((need) => !may.includes(need));
    if (missing.length > 0)
      down(`the bot lacks ${missing.join(' and ')}. Allow that for it under Edit Channel > Permissions`);
    if (missing.some((need) => TO_READ.includes(need))) return undefined;

    stay.open = before?.id === id ? before : this.#begin(stay.followed, id);
    stay.open.webhook.isAllowed = may.includes('Manage Webhooks');
    const cannotReact = settings.reactions && settings.direction !== 'in' && !may.includes('Add Reactions');
    connection.hint(name, 'reactions', cannotReact ? NO_REACTIONS : undefined);
    if (missing.length === 0) connection.up(name, stay.open.poster);
    return channel;
  }

  #begin(followed: Followed, id: string): Open {
    const context = { ...this.context, followed, channel: id };
    const webhook = new Webhook(context);
    const reader = followed.settings.direction === 'out' ? undefined : new Reader(context, webhook);
    return { id, webhook, reader, poster: posterOf(context, webhook) };
  }
}
