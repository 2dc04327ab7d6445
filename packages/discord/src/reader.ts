import { asFormatted } from '@chat/api';
import { isFailure, unless } from '@chat/api/channel';
import {
  type APIMessage,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
  MessageType,
} from 'discord-api-types/v10';
import QuickLRU from 'quick-lru';
import { type Context, type Detail, detailOf } from './context.js';
import { DENIED } from './failures.js';
import type { TextChannel } from './guild.js';
import { incomingOf, isHidden, type Message } from './incoming.js';
import { compareReactions, reactionIn } from './reactions.js';
import { oldestFirst, PAGE, RecentPosts } from './recent-posts.js';

const FRESH_MS = 600_000;
/** An id has the milliseconds since then above its lowest 22 bits. */
const EPOCH = Date.UTC(2015, 0);
/** After an absence, the hub asks for who has reacted until it has made so many requests. */
const MOST_REACTION_LISTS = 30;

/** Takes in what is said in one channel and its threads. Ids rise with time, so one position serves them all. */
export class Reader {
  #position = 0n;
  /** The position at which it began. What a resumed session replays from before was taken in, or said while reading was off. */
  #start: bigint | undefined;
  #hadPosition = false;
  /** When reading was switched on, or the bot was let in again. Discord still shows the edits from before. */
  #since = 0;
  readonly #recent: RecentPosts;
  /** The engine may not have come to these yet. */
  readonly #passed = new QuickLRU<string, Detail>({ maxSize: 1_000 });

  constructor(private readonly context: Context) {
    this.#recent = new RecentPosts(context);
  }

  /** The position moves only at the end, or it could pass what a thread still holds. The engine drops what is read twice. */
  async catchUp(channel: TextChannel, hasMissedEvents: boolean): Promise<void> {
    const { stay } = this.context;
    const isFirst = this.#start === undefined;
    const readTo = isFirst ? await this.#begin(channel) : this.#position;
    const from = this.#position;
    const looksBack = hasMissedEvents && (this.#hadPosition || !isFirst);
    try {
      const latest = looksBack ? await this.#recent.lookBack(channel.threads, readTo) : [];
      for (const message of latest) if (await this.#known(message.id)) await this.#updated(message);
      for (const { id, last_message_id } of [channel, ...channel.threads]) {
        if (BigInt(last_message_id ?? 0) <= from && !(id === channel.id && isFirst)) continue;
        for await (const message of this.#history(id, from)) {
          await this.#take(message, Date.parse(message.timestamp));
          if (id === channel.id && message.reactions && latest.push(message) > 2 * PAGE) latest.shift();
        }
      }
      this.#advance(newestIn(channel));
      if (looksBack && stay.settings.reactions) await this.#compareReactions(latest.reverse());
    } catch (error) {
      if (!isFailure(error, DENIED)) throw error;
      await stay.announceGap(`its history cannot be read. ${error.message}`);
    }
  }

  async handle(event: GatewayDispatchPayload): Promise<void> {
    const { t: type, d: data } = event;
    const { stay } = this.context;
    if (this.#start === undefined) return;
    const reaction = await reactionIn(event, this.context);
    if (type === Event.MessageCreate && BigInt(data.id) > this.#start) {
      await this.#take(data);
      this.#advance(BigInt(data.id));
    } else if (type === Event.MessageUpdate) await this.#updated(data);
    else if (type === Event.MessageDelete || type === Event.MessageDeleteBulk) {
      // Discord does not say who deleted a message, and has checked their right to.
      for (const id of 'ids' in data ? data.ids : [data.id]) await stay.receiveDeletion({ id }, 'moderator');
    } else if (type === Event.ThreadDelete) await this.#recent.purge(data.id);
    else if (reaction) await stay.receiveReaction(reaction);
  }

  /**
   * Resolves to how far it had read. A channel that is new to the hub, or was switched off, is read from now on, and one
   * that the bot was shut out of, alone or with the whole server, from its return.
   */
  async #begin(channel: TextChannel): Promise<bigint> {
    const { stay, guild } = this.context;
    const [saved, since, joinedAt] = await Promise.all(
      ['', ' since', ' joined'].map((what) => stay.connection.positions.get(channel.id + what)),
    );
    const isBack = await stay.wasShutOut();
    const hasRejoined = joinedAt !== undefined && guild.joinedAt > Number(joinedAt);
    this.#hadPosition = saved !== undefined;
    if (this.#hadPosition) await Promise.all([this.#recent.posts.load(), this.#recent.threads.load()]);
    this.#since = !this.#hadPosition || isBack ? Date.now() : Math.max(Number(since ?? 0), guild.joinedAt);
    this.#start = BigInt(saved ?? newestIn(channel));
    this.#advance(isBack ? newestIn(channel) : this.#start);
    if (hasRejoined) this.#advance(BigInt(guild.joinedAt - EPOCH) << 22n);
    stay.save(`${channel.id} since`, String(this.#since));
    stay.save(`${channel.id} joined`, String(guild.joinedAt));
    if (isBack || hasRejoined) await stay.noteReturn(this.#hadPosition);
    return this.#start;
  }

  async #compareReactions(newestFirst: readonly APIMessage[]): Promise<void> {
    let requests = 0;
    for (const message of newestFirst) {
      if (requests < MOST_REACTION_LISTS && (await this.#known(message.id)))
        requests += (await compareReactions(this.context, message).catch(unless(DENIED))) ?? 1;
    }
  }

  /** An update also comes for a link's preview or a pin, even years later. One that takes a file away or hides it need not be marked as an edit. */
  async #updated(message: Message): Promise<void> {
    const { id } = message;
    const { edited_timestamp: edited, timestamp, author, attachments } = message as Partial<Message>;
    if (!author || this.context.webhook.isOwn(message)) return;
    const known = await this.#known(id);
    const wasRead = this.#hadPosition || BigInt(id) > (this.#start ?? 0n);
    const isFresh =
      wasRead && Date.parse(edited ?? timestamp ?? '') >= Math.max(this.#since, Date.now() - FRESH_MS);
    // A bot's answer to a command starts empty, and gets its words in an update.
    if (!known && isFresh && author.bot) return this.#take(message);
    const lostFiles = attachments ? Math.max(0, (known?.files ?? 0) - attachments.length) : 0;
    const hidden = (known && attachments?.filter(isHidden).length) ?? 0;
    const wasOff = Date.parse(edited ?? '') < this.#since;
    const isEdit = lostFiles > 0 || (!wasOff && (hidden > 0 || (edited && (known ?? isFresh))));
    const incoming = isEdit && (await incomingOf(message, this.context));
    if (!incoming) return;
    const version = `${id}@${edited ?? ''}${lostFiles > 0 ? `-${lostFiles}` : ''}${'!'.repeat(hidden)}`;
    const edit = { id: version, replaces: id, mayBeUnchanged: !isFresh };
    await this.context.stay.receive({ ...incoming, ...this.#placeOf(message), ...edit });
  }

  /** The detail of a post that the hub has made or taken in. */
  async #known(id: string): Promise<Detail | undefined> {
    if (this.#passed.has(id)) return this.#passed.get(id);
    const post = await this.context.stay.find(id);
    return post && detailOf(post);
  }

  async #take(message: Message, time?: number): Promise<void> {
    const { stay, guild, webhook } = this.context;
    const incoming = !webhook.isOwn(message) && (await incomingOf(message, this.context));
    if (!incoming) return;
    const { id, type, message_reference, referenced_message: parent } = message;
    const { group, detail } = this.#placeOf(message);
    const topic = group && guild.channelName(group);
    // A thread has the id of the message that it began with. If the hub never had that, the thread's name is quoted.
    const ofThread = { replyTo: group, quote: topic ? { sender: 'thread', text: topic } : undefined };
    const quoted = type === MessageType.Reply && parent && (await incomingOf(parent, this.context));
    const quote = quoted ? { ...quoted, isOwn: webhook.isOwn(parent) } : undefined;
    const answers = type === MessageType.Reply ? { replyTo: message_reference?.message_id, quote } : ofThread;
    await stay.receive({ ...incoming, ...answers, id, group, detail, time });
    if (asFormatted(incoming.text).text !== '' || incoming.files?.length)
      this.#passed.set(id, detailOf({ id, detail }));
    if (group === undefined) this.#recent.posts.add(id);
    else this.#recent.threads.add(group);
  }

  #placeOf({ channel_id, attachments }: Message): { group: string | undefined; detail: string } {
    const thread = channel_id === this.context.channel ? undefined : channel_id;
    const detail: Detail = { thread, files: attachments.length || undefined };
    return { group: thread, detail: JSON.stringify(detail) };
  }

  /** Discord gives the oldest page after an id, but that page newest first. */
  #history(place: string, from: bigint): AsyncIterable<APIMessage> {
    const { stay, rest, webhook } = this.context;
    return stay.missed({
      from: String(from),
      ownPost: (post) =>
        webhook.isOwn(post) ? { id: post.id, time: Date.parse(post.timestamp) } : undefined,
      async page(after = '') {
        const path = `/channels/${place}/messages?after=${after}&limit=${PAGE}`;
        const items = await rest.call<APIMessage[]>('GET', path);
        return { items: items.sort(oldestFirst), next: items[PAGE - 1]?.id };
      },
    });
  }

  #advance(position: bigint): void {
    if (position > this.#position)
      this.context.stay.save(this.context.channel, String((this.#position = position)));
  }
}

function newestIn(channel: TextChannel): bigint {
  return [channel, ...channel.threads]
    .map(({ id, last_message_id }) => BigInt(last_message_id ?? id))
    .reduce((a, b) => (a > b ? a : b));
}
