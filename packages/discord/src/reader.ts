import { asFormatted } from '@chat/api';
import {
  type APIMessage,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
  MessageType,
} from 'discord-api-types/v10';
import QuickLRU from 'quick-lru';
import { type ChannelContext, type Detail, detailOf } from './context.js';
import { isDenial, unlessDenied } from './failures.js';
import type { TextChannel } from './guild.js';
import { incomingOf, isHidden, type Message, quoteOf } from './incoming.js';
import { compareReactions, reactionIn } from './reactions.js';
import { oldestFirst, PAGE, RecentPosts } from './recent-posts.js';
import type { Webhook } from './webhook.js';

const FRESH_MS = 600_000;
/** After an absence, the hub asks for who has reacted until it has made so many requests. */
const MOST_REACTION_LISTS = 30;

/** Takes in what is said in one channel and its threads. Ids rise with time, so one position serves them all. */
export class Reader {
  #position = 0n;
  /** The position at which it began. What a resumed session replays from before was taken in, or said while reading was off. */
  #start: bigint | undefined;
  #hadPosition = false;
  /** When reading was switched on. Discord still shows the edits from before. */
  #since = 0;
  readonly #recent: RecentPosts;
  /** The engine may not have come to these yet. */
  readonly #passed = new QuickLRU<string, Detail>({ maxSize: 1_000 });

  constructor(
    private readonly context: ChannelContext,
    private readonly webhook: Webhook,
  ) {
    this.#recent = new RecentPosts(context);
  }

  /** The position moves only at the end, or it could pass what a thread still holds. The engine drops what is read twice. */
  async catchUp(channel: TextChannel, hasMissedEvents: boolean): Promise<void> {
    const { connection, followed } = this.context;
    const isFirst = this.#start === undefined;
    if (isFirst) await this.#begin(channel);
    const from = this.#position;
    const looksBack = hasMissedEvents && (this.#hadPosition || !isFirst);
    try {
      const latest = looksBack ? await this.#recent.lookBack(channel, from) : [];
      for (const message of latest) if (await this.#known(message.id)) await this.#updated(message);
      for (const { id, last_message_id } of [channel, ...channel.threads]) {
        if (BigInt(last_message_id ?? 0) <= from && !(id === channel.id && isFirst)) continue;
        for await (const message of this.#history(id, from)) {
          await this.#take(message, Date.parse(message.timestamp));
          if (id === channel.id && message.reactions && latest.push(message) > 2 * PAGE) latest.shift();
        }
      }
      this.#advance(newestIn(channel));
      if (looksBack && followed.settings.reactions) await this.#compareReactions(latest.reverse());
    } catch (error) {
      if (!isDenial(error)) throw error;
      await connection.announceGap(followed.name, `its history cannot be read. ${error.message}`);
    }
  }

  async handle(event: GatewayDispatchPayload): Promise<void> {
    const { t: type, d: data } = event;
    const { connection, followed } = this.context;
    if (this.#start === undefined || followed.signal.aborted) return;
    const reaction = await reactionIn(event, this.context);
    if (type === Event.MessageCreate && BigInt(data.id) > this.#start) {
      await this.#take(data);
      this.#advance(BigInt(data.id));
    } else if (type === Event.MessageUpdate) await this.#updated(data);
    else if (type === Event.MessageDelete) await this.#deleted([data.id]);
    else if (type === Event.MessageDeleteBulk) await this.#deleted(data.ids);
    else if (type === Event.ThreadDelete) await this.#recent.purge(data.id);
    else if (reaction) await connection.receiveReaction(followed.name, reaction);
  }

  /** A channel that is new to the hub, or was switched off, has no position, and is read from now on. */
  async #begin(channel: TextChannel): Promise<void> {
    const { positions } = this.context.connection;
    const saved = await positions.get(channel.id);
    this.#hadPosition = saved !== undefined;
    if (this.#hadPosition) await this.#recent.load();
    else positions.set(`${channel.id} since`, String(Date.now()));
    this.#since = Number((await positions.get(`${channel.id} since`)) ?? 0);
    this.#start = BigInt(saved ?? newestIn(channel));
    this.#advance(this.#start);
  }

  async #compareReactions(newestFirst: readonly APIMessage[]): Promise<void> {
    let requests = 0;
    for (const message of newestFirst) {
      if (requests < MOST_REACTION_LISTS && (await this.#known(message.id)))
        requests += (await compareReactions(this.context, message).catch(unlessDenied)) ?? 1;
    }
  }

  /** An update also comes for a link's preview or a pin, even years later. One that takes a file away or hides it need not be marked as an edit. */
  async #updated(message: Message): Promise<void> {
    const { connection, followed } = this.context;
    const {
      id,
      edited_timestamp: edited,
      timestamp,
      author,
      attachments,
    } = message as Partial<Message> & { id: string };
    if (!author || this.webhook.isOwn(message)) return;
    const known = await this.#known(id);
    const wasRead = this.#hadPosition || BigInt(id) > (this.#start ?? 0n);
    const isFresh = wasRead && Date.now() - Date.parse(edited ?? timestamp ?? '') < FRESH_MS;
    // A bot's answer to a command starts empty, and gets its words in an update.
    if (!known && isFresh && author.bot) return this.#take(message);
    const lostFiles = attachments ? Math.max(0, (known?.files ?? 0) - attachments.length) : 0;
    const hidden = (known && attachments?.filter(isHidden).length) ?? 0;
    const wasOff = Date.parse(edited ?? '') < this.#since;
    const isEdit = lostFiles > 0 || (!wasOff && (hidden > 0 || (edited && (known ?? isFresh))));
    const incoming = isEdit && (await incomingOf(message, this.context));
    if (!incoming) return;
    const version = `${id}@${edited ?? ''}${lostFiles > 0 ? `-${lostFiles}` : ''}${'!'.repeat(hidden)}`;
    await connection.receive(followed.name, {
      ...incoming,
      ...this.#placeOf(message),
      id: version,
      replaces: id,
      mayBeUnchanged: !isFresh,
    });
  }

  /** The detail of a post that the hub has made or taken in. */
  async #known(id: string): Promise<Detail | undefined> {
    const { connection, followed } = this.context;
    if (this.#passed.has(id)) return this.#passed.get(id);
    const post = await connection.find(followed.name, id);
    return post && detailOf(post);
  }

  /** Discord does not say who deleted a message, and has checked their right to. */
  async #deleted(ids: readonly string[]): Promise<void> {
    const { connection, followed } = this.context;
    for (const id of ids) await connection.receiveDeletion(followed.name, { id }, 'moderator');
  }

  async #take(message: Message, time?: number): Promise<void> {
    const { connection, followed, guild } = this.context;
    const incoming = this.webhook.isOwn(message) ? undefined : await incomingOf(message, this.context);
    if (!incoming) return;
    const { id, type, message_reference } = message;
    const { group, detail } = this.#placeOf(message);
    const topic = group && guild.channelName(group);
    // A thread has the id of the message that it began with. If the hub never had that, the thread's name is quoted.
    const answers =
      type === MessageType.Reply
        ? { replyTo: message_reference?.message_id, quote: await quoteOf(message, this.context) }
        : { replyTo: group, quote: topic ? { sender: 'thread', text: topic } : undefined };
    await connection.receive(followed.name, { ...incoming, ...answers, id, group, detail, time });
    if (asFormatted(incoming.text).text !== '' || incoming.files?.length)
      this.#passed.set(id, detailOf({ id, detail }));
    this.#recent.add(id, group);
  }

  #placeOf({ channel_id, attachments }: Message): { group: string | undefined; detail: string } {
    const thread = channel_id === this.context.channel ? undefined : channel_id;
    return {
      group: thread,
      detail: JSON.stringify({ thread, files: attachments.length || undefined } satisfies Detail),
    };
  }

  /** Discord gives the oldest page after an id, but that page newest first. */
  #history(place: string, from: bigint): AsyncIterable<APIMessage> {
    const { connection, followed, rest } = this.context;
    return connection.missed(followed.name, {
      from: String(from),
      ownPost: (message) =>
        this.webhook.isOwn(message) ? { id: message.id, time: Date.parse(message.timestamp) } : undefined,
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
    const { connection, followed, channel } = this.context;
    if (position <= this.#position || followed.signal.aborted) return;
    this.#position = position;
    connection.positions.set(channel, String(position));
  }
}

function newestIn(channel: TextChannel): bigint {
  return [channel, ...channel.threads]
    .map(({ id, last_message_id }) => BigInt(last_message_id ?? id))
    .reduce((a, b) => (a > b ? a : b));
}
