import type { Followed } from '@chat/api/channel';
import {
  type APIMessage,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
  MessageType,
} from 'discord-api-types/v10';
import QuickLRU from 'quick-lru';
import type { Context, Whereabouts } from './context.js';
import { isDenial } from './failures.js';
import type { TextChannel } from './guild.js';
import { incomingOf, type Message } from './incoming.js';
import type { Webhook } from './webhook.js';

const PAGE = 100;
const FRESH_MS = 600_000;
const MOST_RECENT = 50;

/** Takes in what is said in one channel and its threads. Ids rise with time, so one position serves them all. */
export class Reader {
  #position = 0n;
  /** The position at which it began. What a resumed session replays from before was taken in, or said while reading was off. */
  #start: bigint | undefined;
  #hadPosition = false;
  /** The ids of the latest messages that were taken in, threads aside. They are saved, to tell which are gone. */
  #recent: string[] = [];
  readonly #passed = new QuickLRU<string, true>({ maxSize: 1_000 });

  constructor(
    private readonly context: Context,
    private readonly followed: Followed,
    private readonly channel: string,
    private readonly webhook: Webhook,
  ) {}

  /** The position moves only at the end, or it could pass what a thread still holds. The engine drops what is read twice. */
  async catchUp(channel: TextChannel, hasMissedEvents: boolean): Promise<void> {
    const isFirst = this.#start === undefined;
    if (isFirst) await this.#begin(channel);
    const from = this.#position;
    try {
      if (hasMissedEvents) await this.#lookBack(channel);
      for (const { id, last_message_id } of [channel, ...channel.threads]) {
        if (BigInt(last_message_id ?? 0) <= from && !(id === channel.id && isFirst)) continue;
        for await (const message of this.#history(id, from))
          await this.#take(message, Date.parse(message.timestamp));
      }
      this.#advance(newestIn(channel));
    } catch (error) {
      if (!isDenial(error)) throw error;
      await this.context.connection.announceGap(
        this.followed.name,
        `its history cannot be read. ${error.message}`,
      );
    }
  }

  async handle({ t: type, d: data }: GatewayDispatchPayload): Promise<void> {
    if (this.#start === undefined || this.followed.signal.aborted) return;
    if (type === Event.MessageCreate && BigInt(data.id) > this.#start) {
      await this.#take(data);
      this.#advance(BigInt(data.id));
    } else if (type === Event.MessageUpdate) await this.#updated(data);
    else if (type === Event.MessageDelete) await this.#deleted([data.id]);
    else if (type === Event.MessageDeleteBulk) await this.#deleted(data.ids);
  }

  /** A channel that is new to the hub, or was switched off, has no position, and is read from now on. */
  async #begin(channel: TextChannel): Promise<void> {
    const { positions } = this.context.connection;
    const saved = await positions.get(channel.id);
    this.#hadPosition = saved !== undefined;
    if (this.#hadPosition) this.#recent = (await positions.get(`${channel.id} recent`))?.split(' ') ?? [];
    this.#start = BigInt(saved ?? newestIn(channel));
    this.#advance(this.#start);
  }

  /** A new session tells of no earlier edit or deletion, so this looks for them, and says if some may be out of its sight. */
  async #lookBack({ threads }: TextChannel): Promise<void> {
    const hasThreadPosts = this.#hadPosition && threads.length > 0;
    const isWhole = this.#recent.length === 0 || (await this.#compareLastPage());
    if (isWhole && !hasThreadPosts) return;
    this.context.connection.log.warn(
      `Discord does not tell what was edited or deleted in ${this.followed.name} while the hub was away. The hub has checked ` +
        'its latest posts; if an older one or one in a thread was changed, other networks still show it as it was.',
    );
  }

  /** Compares the last page that was read with how it is now. Resolves to whether it had all the posts that were taken in. */
  async #compareLastPage(): Promise<boolean> {
    const path = `/channels/${this.channel}/messages?before=${this.#position + 1n}&limit=${PAGE}`;
    const page = (await this.context.rest.get<APIMessage[]>(path)).sort(oldestFirst);
    // An empty page may only mean that the bot has just lost a permission.
    if (!page[0]) return false;
    const start = page.length < PAGE ? 0n : BigInt(page[0].id);
    const covered = this.#recent.filter((id) => BigInt(id) >= start && BigInt(id) <= this.#position);
    await this.#deleted(covered.filter((id) => !page.some((message) => message.id === id)));
    for (const message of page) {
      if (message.edited_timestamp && (await this.#isKnown(message.id))) await this.#updated(message);
    }
    return covered.length === this.#recent.length && covered.length < MOST_RECENT;
  }

  /** An update also comes for a link's preview or a pin, even years later. The engine drops an edit that changes no word. */
  async #updated(message: Message): Promise<void> {
    const { id, edited_timestamp: edited, timestamp, author } = message as Partial<Message> & { id: string };
    if (!author || this.webhook.isOwn(message)) return;
    const isKnown = await this.#isKnown(id);
    const wasRead = this.#hadPosition || BigInt(id) > (this.#start ?? 0n);
    const isFresh = wasRead && Date.now() - Date.parse(edited ?? timestamp ?? '') < FRESH_MS;
    // A bot's answer to a command starts empty, and gets its words in an update.
    if (!isKnown && isFresh && author.bot) return this.#take(message);
    const incoming = edited && (isKnown || isFresh) && (await incomingOf(message, this.context));
    if (incoming)
      await this.context.connection.receive(this.followed.name, {
        ...incoming,
        id: `${id}@${edited}`,
        replaces: id,
      });
  }

  /** The engine may not have come to one that it was just given. */
  async #isKnown(id: string): Promise<boolean> {
    return this.#passed.has(id) || (await this.context.connection.find(this.followed.name, id)) !== undefined;
  }

  /** Discord does not say who deleted a message, and has checked their right to. */
  async #deleted(ids: readonly string[]): Promise<void> {
    for (const id of ids)
      await this.context.connection.receiveDeletion(this.followed.name, { id }, 'moderator');
  }

  async #take(message: Message, time?: number): Promise<void> {
    const incoming = this.webhook.isOwn(message) ? undefined : await incomingOf(message, this.context);
    if (!incoming) return;
    const { id, type, channel_id, message_reference } = message;
    const thread = channel_id === this.channel ? undefined : channel_id;
    // A thread has the id of the message that it began with.
    const replyTo = type === MessageType.Reply ? message_reference?.message_id : thread;
    const detail = JSON.stringify({ thread } satisfies Whereabouts);
    await this.context.connection.receive(this.followed.name, { ...incoming, id, detail, replyTo, time });
    if (incoming.text !== '' || incoming.files?.length) this.#passed.set(id, true);
    if (thread !== undefined || this.#recent.includes(id)) return;
    this.#recent = [...this.#recent, id].slice(-MOST_RECENT);
    this.context.connection.positions.set(`${this.channel} recent`, this.#recent.join(' '));
  }

  /** Discord gives the oldest page after an id, but that page newest first. */
  #history(place: string, from: bigint): AsyncIterable<APIMessage> {
    const { connection, rest } = this.context;
    return connection.missed(this.followed.name, {
      from: String(from),
      async page(after = '') {
        const items = await rest.call<APIMessage[]>(
          'GET',
          `/channels/${place}/messages?after=${after}&limit=${PAGE}`,
        );
        return { items: items.sort(oldestFirst), next: items[PAGE - 1]?.id };
      },
    });
  }

  #advance(position: bigint): void {
    if (position <= this.#position || this.followed.signal.aborted) return;
    this.#position = position;
    this.context.connection.positions.set(this.channel, String(position));
  }
}

function oldestFirst(a: APIMessage, b: APIMessage): number {
  return Number(BigInt(a.id) - BigInt(b.id));
}

function newestIn(channel: TextChannel): bigint {
  return [channel, ...channel.threads]
    .map(({ id, last_message_id }) => BigInt(last_message_id ?? id))
    .reduce((a, b) => (a > b ? a : b));
}
