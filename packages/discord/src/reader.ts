import { type APIMessage, MessageType } from 'discord-api-types/v10';
import type { Context, Whereabouts } from './context.js';
import type { TextChannel } from './guild.js';
import { incomingOf, type Message } from './incoming.js';
import type { Webhook } from './webhook.js';

const PAGE = 100;
const FRESH_MS = 600_000;
const MOST_RECENT = 50;

/** Takes in what is said in one channel and its threads. Ids rise with time, so one position serves them all. */
export class Reader {
  #channel = '';
  #position = 0n;
  #hasCaughtUp = false;
  #hadPosition = false;
  /** The ids of the latest messages that were taken in, threads aside. They are saved, to tell which are gone. */
  #recent: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly webhook: Webhook,
  ) {}

  /** A channel that is new to the hub is read from now on. */
  async begin(channel: TextChannel): Promise<void> {
    const { positions } = this.context.connection;
    this.#channel = channel.id;
    this.#recent = (await positions.get(`${channel.id} recent`))?.split(' ') ?? [];
    const saved = await positions.get(channel.id);
    this.#hadPosition = saved !== undefined;
    this.#advance(BigInt(saved ?? newestIn(channel)));
  }

  /** A new session tells of no earlier edit or deletion, so this looks for them, and says if some may be out of its sight. */
  async lookBack({ threads }: TextChannel): Promise<void> {
    const hasThreadPosts = this.#hadPosition && threads.length > 0;
    const isWhole = this.#recent.length === 0 || (await this.#compareLastPage());
    if (isWhole && !hasThreadPosts) return;
    this.context.connection.log.warn(
      `Discord does not tell what was edited or deleted in ${this.name} while the hub was away. The hub has checked ` +
        'its latest posts; if an older one or one in a thread was changed, other networks still show it as it was.',
    );
  }

  /** Compares the last page that was read with how it is now. Resolves to whether it had all the posts that were taken in. */
  async #compareLastPage(): Promise<boolean> {
    const path = `/channels/${this.#channel}/messages?before=${this.#position + 1n}&limit=${PAGE}`;
    const page = (await this.context.rest.get<APIMessage[]>(path)).sort(oldestFirst);
    // An empty page may only mean that the bot has just lost a permission.
    if (!page[0]) return false;
    const start = page.length < PAGE ? 0n : BigInt(page[0].id);
    const covered = this.#recent.filter((id) => BigInt(id) >= start && BigInt(id) <= this.#position);
    await this.deleted(covered.filter((id) => !page.some((message) => message.id === id)));
    for (const message of page) {
      const isChanged =
        message.edited_timestamp && (await this.context.connection.find(this.name, message.id));
      if (isChanged) await this.updated(message);
    }
    return covered.length === this.#recent.length && covered.length < MOST_RECENT;
  }

  /** The position moves only at the end, or it could pass what a thread still holds. The kit drops what is read twice. */
  async catchUp(channel: TextChannel): Promise<void> {
    const start = this.#position;
    for (const { id, last_message_id } of [channel, ...channel.threads]) {
      const isDue = BigInt(last_message_id ?? 0) > start || (id === channel.id && !this.#hasCaughtUp);
      if (!isDue) continue;
      for await (const message of this.#history(id, start))
        await this.#take(message, Date.parse(message.timestamp));
    }
    this.#hasCaughtUp = true;
    this.#advance(newestIn(channel));
  }

  async created(message: Message): Promise<void> {
    await this.#take(message);
    this.#advance(BigInt(message.id));
  }

  /** An update also comes for a link's preview or a pin, even years later. The kit drops an edit that changes no word. */
  async updated(message: Message): Promise<void> {
    const { connection } = this.context;
    const { id, edited_timestamp: edited, timestamp, author } = message as Partial<Message> & { id: string };
    if (!author || this.webhook.isOwn(message)) return;
    const isFresh = Date.now() - Date.parse(edited ?? timestamp ?? '') < FRESH_MS;
    const isKnown = (await connection.find(this.name, id)) !== undefined;
    // A bot's answer to a command starts empty, and gets its words in an update.
    if (!isKnown && isFresh && author.bot) return this.#take(message);
    const incoming = edited && (isKnown || isFresh) && (await incomingOf(message, this.context));
    if (incoming) await connection.receive(this.name, { ...incoming, id: `${id}@${edited}`, replaces: id });
  }

  /** Discord does not say who deleted a message, and has checked their right to. */
  async deleted(ids: readonly string[]): Promise<void> {
    for (const id of ids) await this.context.connection.receiveDeletion(this.name, { id }, 'moderator');
  }

  async #take(message: Message, time?: number): Promise<void> {
    const incoming = this.webhook.isOwn(message) ? undefined : await incomingOf(message, this.context);
    if (!incoming) return;
    const { id, type, channel_id, message_reference } = message;
    const thread = channel_id === this.#channel ? undefined : channel_id;
    // A thread has the id of the message that it began with.
    const replyTo = type === MessageType.Reply ? message_reference?.message_id : thread;
    const detail = JSON.stringify({ thread } satisfies Whereabouts);
    await this.context.connection.receive(this.name, { ...incoming, id, detail, replyTo, time });
    if (thread !== undefined || this.#recent.includes(id)) return;
    this.#recent = [...this.#recent, id].slice(-MOST_RECENT);
    this.context.connection.positions.set(`${this.#channel} recent`, this.#recent.join(' '));
  }

  /** Oldest first. Discord gives the oldest page after an id, but that page newest first. */
  async *#history(place: string, start: bigint): AsyncGenerator<APIMessage> {
    for (let after: string | undefined = String(start); after !== undefined;) {
      const path: string = `/channels/${place}/messages?after=${after}&limit=${PAGE}`;
      const page = await this.context.rest.get<APIMessage[]>(path);
      yield* page.sort(oldestFirst);
      after = page[PAGE - 1]?.id;
    }
  }

  #advance(position: bigint): void {
    if (position <= this.#position) return;
    this.#position = position;
    this.context.connection.positions.set(this.#channel, String(position));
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
