import { SerialQueue } from '@chat/api';
import type { Connection, Incoming } from '@chat/api/channel';
import type { Directory } from './directory.js';
import { incomingFile } from './files.js';
import { MOST_MISSED, readHistory } from './history.js';
import { markupOf, plainTextOf } from './markup.js';
import { isAfter, type Message } from './message.js';
import type { WebApi } from './web-api.js';

const MOST_REMEMBERED = 10_000;
/** An event that is so late will hardly come. */
const OVERDUE_MS = 10_000;
/** Slack repeats an event that is not acknowledged for about so long. */
const REPEATED_MS = 300_000;
const SPOKEN = /^(|bot_message|file_share|me_message|thread_broadcast)$/;
const EVENT = /^(channel|group)_(join|leave|topic|purpose|name)$/;

/** What the channels of one connection share. */
export interface Workspace {
  readonly api: WebApi;
  readonly directory: Directory;
  readonly connection: Connection;
  /** The hub's own ids, as a user and as a bot. */
  readonly self: readonly string[];
}

/**
 * Brings in what is said in one channel: at once from events, and from the history whatever no event has brought.
 * Only the history moves the position, because events come out of order, and some may go to another connection.
 */
export class Reader {
  readonly #queue = new SerialQueue();
  /** For each recent message, the `ts` of the newest version that was taken. */
  readonly #taken = new Map<string, string>();
  #position: string | undefined;
  #hasWarned = false;

  constructor(
    private readonly name: string,
    private readonly id: string,
    private readonly workspace: Workspace,
  ) {}

  /** Takes an event, in turn. */
  hear(event: Message): Promise<void> {
    return this.#queue.run(async () => {
      const { subtype, message, previous_message: before, deleted_ts: deleted } = event;
      if (deleted) return this.#takeDeletion(deleted, event.ts);
      if (subtype !== 'message_changed' || !message) return this.#takeNew(event);
      // What remains of a deleted message that has a thread.
      if (message.subtype === 'tombstone') return this.#takeDeletion(message.ts, event.ts);
      // The preview of a link is a change too.
      if (before && markupOf(before) === markupOf(message)) return;
      // An edit can overtake its message.
      if (this.#position && isAfter(message.ts, this.#position)) await this.#takeNew(message);
      return this.#takeEdit(message, event.ts);
    });
  }

  /** Reads what was said while no events came. Later events wait for it. `onRead` is called before the relaying starts. */
  catchUp(onRead: () => void): Promise<void> {
    return this.#queue.run(async () => {
      const readAt = await this.workspace.connection.positions.get(`${this.id} read at`);
      const relay = await this.#read();
      if (Date.now() - Number(readAt) > REPEATED_MS) this.#warnOfAbsence();
      onRead();
      await relay();
    });
  }

  /** Looks for what events should have brought. They go on meanwhile. */
  async sweep(): Promise<void> {
    const hasMissed = await this.#queue.run(await this.#read());
    if (!hasMissed || this.#hasWarned) return;
    this.#hasWarned = true;
    this.workspace.connection.log.warn(
      `Slack sent no event for a message in ${this.name}, so it came late. At api.slack.com/apps, "Event Subscriptions" ` +
        'must be on, with message.channels and message.groups, and no other program may use the same app.',
    );
  }

  #warnOfAbsence(): void {
    this.workspace.connection.log.warn(
      `Slack does not tell what was deleted in ${this.name} while the hub was away, nor of edits and replies to older ` +
        'posts. If there were any, other networks lack them.',
    );
  }

  /** Resolves to the function that relays the news, which tells whether an event was overdue. */
  async #read(): Promise<() => Promise<boolean>> {
    const { api, connection } = this.workspace;
    const key = `${this.name} ${this.id}`;
    const since = await connection.positions.get(key);
    const { messages, position, hasGap } = await readHistory(api, this.id, since);
    return async () => {
      let hasMissed = false;
      if (hasGap) await connection.announceGap(this.name, `more than ${MOST_MISSED} were said meanwhile`);
      for (const message of messages) {
        const { ts, edited } = message;
        const time = Number(ts) * 1000;
        if (isAfter(ts, since ?? position)) {
          hasMissed ||= this.#isRelayed(message) && !this.#taken.has(ts) && Date.now() - time > OVERDUE_MS;
          await this.#takeNew(message, time);
        }
        if (edited && (await connection.find(this.name, ts))) await this.#takeEdit(message, edited.ts);
      }
      api.signal.throwIfAborted();
      connection.positions.set(key, (this.#position = position));
      connection.positions.set(`${this.id} read at`, String(Date.now()));
      return hasMissed;
    };
  }

  async #takeNew(message: Message, time?: number): Promise<void> {
    const { ts, thread_ts: thread } = message;
    if (!this.#isRelayed(message) || !this.#isNews(ts, ts)) return;
    const { api, connection } = this.workspace;
    const files = await Promise.all((message.files ?? []).map((file) => incomingFile(api, file)));
    const replyTo = thread === ts ? undefined : thread;
    const words = await this.#wordsOf(message);
    if (words.text === '' && files.length === 0)
      return connection.drop(this.name, 'it has no words or files');
    await connection.receive(this.name, { ...words, id: ts, detail: replyTo, replyTo, files, time });
  }

  async #takeEdit(message: Message, version: string): Promise<void> {
    const { ts, thread_ts: detail } = message;
    if (!this.#isRelayed(message) || !this.#isNews(ts, version)) return;
    const edit = { ...(await this.#wordsOf(message)), id: `${ts} ${version}`, detail, replaces: ts };
    await this.workspace.connection.receive(this.name, edit);
  }

  async #takeDeletion(id: string, version: string): Promise<void> {
    // Slack has checked the right to delete it.
    if (this.#isNews(id, version))
      await this.workspace.connection.receiveDeletion(this.name, { id }, 'moderator');
  }

  async #wordsOf(message: Message): Promise<Incoming> {
    const { api, directory } = this.workspace;
    const { user, bot_id: bot, subtype = '' } = message;
    const appName = bot && (message.username ?? message.bot_profile?.name);
    const { name, avatar } = appName || !user ? { name: appName ?? 'app' } : await directory.lookUp(user);
    const isEvent = EVENT.test(subtype);
    // An event's text starts with whoever caused it.
    const said = isEvent ? { ...message, text: message.text?.replace(/^<@[^>]+> /, '') } : message;
    const text = await plainTextOf(said, async (id) => (await directory.lookUp(id)).name);
    // The next connection reads it again, in its order.
    api.signal.throwIfAborted();
    const kind = subtype === 'me_message' ? 'action' : 'text';
    return { sender: name, author: user ?? bot, avatar, text, kind: isEvent ? 'event' : kind };
  }

  #isRelayed({ subtype = '', user, bot_id: bot }: Message): boolean {
    const isOwn = this.workspace.self.some((id) => id === user || id === bot);
    return !isOwn && (SPOKEN.test(subtype) || EVENT.test(subtype));
  }

  /** Notes a version of a message. False if that or a later one was taken before. */
  #isNews(ts: string, version: string): boolean {
    if (!isAfter(version, this.#taken.get(ts) ?? '')) return false;
    this.#taken.set(ts, version);
    if (this.#taken.size > MOST_REMEMBERED) this.#taken.delete(this.#taken.keys().next().value ?? '');
    return true;
  }
}
