import { SerialQueue } from '@chat/api';
import type { Poster, Stay } from '@chat/api/channel';
import { GatewayDispatchEvents as Event } from 'discord-api-types/v10';
import type { Arrival } from './gateway.js';
import type { Guild, TextChannel } from './guild.js';
import type { Permission } from './permissions.js';
import { posterOf } from './poster.js';
import { Reader } from './reader.js';
import { Webhook } from './webhook.js';

/** Without it, the history is empty and not an error, so messages would be lost in silence. */
const TO_READ: readonly Permission[] = ['Read Message History'];
const TO_WRITE: readonly Permission[] = [...TO_READ, 'Send Messages'];
const NO_REACTIONS =
  'Reactions from elsewhere do not show. Allow Add Reactions under Edit Channel > Permissions';
/** After these, a name may mean another channel, or the bot may have other permissions. */
const CHANGES = /^(GUILD_CREATE|GUILD_MEMBER_UPDATE|(CHANNEL|GUILD_ROLE)_(CREATE|UPDATE|DELETE))$/;

/** A configured channel that the bot can read. */
interface Open {
  readonly stay: Stay;
  readonly id: string;
  readonly webhook: Webhook;
  readonly poster: Poster;
  readonly reader: Reader | undefined;
}

/** Matches the configured channels with those of the server, and says of each whether it works. */
export class RelayedChannels {
  readonly #stays = new Map<Stay, Open | undefined>();
  /** Events wait while any history is read, as they are numbered for the whole server. */
  readonly #turns = new SerialQueue();
  #nextReview: Promise<void> | undefined;
  #reviewedAt = 0;
  /** What the gateway has told, or will replay, of the time before the next review. */
  told: 'all' | 'of open channels' | 'nothing' = 'nothing';

  constructor(private readonly guild: Guild) {}

  add(stay: Stay): Promise<void> {
    this.#stays.set(stay, undefined);
    stay.signal.addEventListener('abort', () => this.#stays.delete(stay));
    return this.review();
  }

  /** Looks at the server afresh, and catches up on each channel. Calls that come together share one look. */
  review(): Promise<void> {
    return (this.#nextReview ??= this.#turns.run(async () => {
      const [told, before] = [this.told, new Map(this.#stays)];
      this.#nextReview = undefined;
      this.#reviewedAt = performance.now();
      this.told = 'of open channels';
      await this.guild.load();
      const stays = [...before.keys()];
      const lastIds = await Promise.all(
        stays.map((stay) => stay.connection.positions.get(`${stay.name} id`)),
      );
      const found = stays.map((stay, index) => [stay, this.#open(stay, lastIds[index])] as const);
      for (const [stay, channel] of found) {
        const open = this.#stays.get(stay);
        // Discord sends no events of a channel that the bot may not see.
        const hasMissedEvents = told === 'nothing' || (told !== 'all' && open !== before.get(stay));
        if (channel) await stay.inTurn(() => open?.reader?.catchUp(channel, hasMissedEvents));
      }
    }));
  }

  /** Deals with an event. Resolves to whether a channel has read it. */
  async take(event: Arrival): Promise<boolean> {
    const { guild } = this;
    const { t: type, d: data, arrivedAt } = event;
    const about = Object(data) as Partial<Record<'guild_id' | 'channel_id' | 'parent_id' | 'id', string>>;
    if ((about.guild_id ?? about.id) !== guild.id) return false;
    // One review covers all the changes that had arrived when it began.
    const isNew = arrivedAt > this.#reviewedAt;
    if (isNew && type === Event.GuildDelete)
      throw new Error('the server is unavailable, or the bot was removed from it');
    if (isNew && CHANGES.test(type)) await this.review();
    if (type === Event.ThreadCreate || type === Event.ThreadUpdate) guild.learn(data);
    const place =
      type === Event.ThreadDelete ? about.parent_id : type.startsWith('MESSAGE_') && about.channel_id;
    if (!place) return false;
    return this.#turns.run(async () => {
      const { stay, reader } = this.#openAs(await guild.channelOf(place)) ?? {};
      return !!reader && !!(await stay?.inTurn(() => reader.handle(event)));
    });
  }

  #openAs(id: string): Open | undefined {
    return [...this.#stays.values()].find((open) => open?.id === id);
  }

  /** Gives the channel if the bot can read it. One that cannot be written to is down, and still read. */
  #open(stay: Stay, lastId: string | undefined): TextChannel | undefined {
    const { name, settings, signal, down } = stay;
    const before = this.#stays.get(stay);
    if (signal.aborted) return undefined;
    this.#stays.set(stay, undefined);
    // A channel that was only renamed still has its id.
    const isShutOut = !!lastId && !this.guild.textChannels.some(({ id }) => id === lastId);
    if (isShutOut) stay.noteShutOut();
    const channel = this.guild.find(name, !isShutOut);
    if (typeof channel === 'string') return void down(channel);
    const { id, may } = channel;
    const twin = this.#openAs(id)?.stay.name;
    if (twin)
      return void down(`it is the same channel as ${twin}. Name it once, and give it several "rooms"`);
    stay.identify(id);
    const missing = (settings.direction === 'in' ? TO_READ : TO_WRITE).filter((need) => !may.includes(need));
    if (missing.length > 0)
      down(`the bot lacks ${missing.join(' and ')}. Allow that for it under Edit Channel > Permissions`);
    if (missing.some((need) => TO_READ.includes(need))) return undefined;

    const open = before?.id === id ? before : this.#begin(stay, id);
    this.#stays.set(stay, open);
    open.webhook.isAllowed = may.includes('Manage Webhooks');
    const cannotReact = settings.direction !== 'in' && !may.includes('Add Reactions');
    stay.hint('reactions', cannotReact ? NO_REACTIONS : undefined);
    if (missing.length === 0) stay.up(open.poster);
    return channel;
  }

  #begin(stay: Stay, id: string): Open {
    const { guild } = this;
    stay.save(`${stay.name} id`, id);
    const webhook = new Webhook(guild, stay, id);
    const context = { rest: guild.rest, guild, stay, channel: id, webhook };
    const reader = stay.settings.direction === 'out' ? undefined : new Reader(context);
    return { stay, id, webhook, reader, poster: posterOf(context) };
  }
}
