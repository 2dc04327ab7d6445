import { setTimeout as sleep } from 'node:timers/promises';
import { SerialQueue } from '@chat/api';
import type { Connection, Followed, Incoming } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import type { Directory } from './directory.js';
import { incomingFile } from './files.js';
import { readHistory } from './history.js';
import { markupOf, plainTextOf } from './markup.js';
import { isAfter, type Message } from './message.js';
import type { WebApi } from './web-api.js';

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
  readonly #taken = new QuickLRU<string, string>({ maxSize: 10_000 });
  #position: string | undefined;
  /** The position at which reading began, if there was none before. */
  #start = '0';
  #hasWarned = false;
  /** Call it when events may have been missed. */
  onGap: () => void = () => undefined;

  /** With no position, it starts at `invitedAt`, or else at the present. */
  constructor(
    readonly channel: Followed,
    readonly id: string,
    private readonly workspace: Workspace,
    private readonly invitedAt: string | undefined,
  ) {}

  /** Catches up once events come, calls `up`, and then looks into the history now and then. It rejects when the stay is over. */
  async run(opened: Promise<void>, up: () => void, pauseMs: () => number): Promise<never> {
    const { signal } = this.channel;
    await this.#queue.run(() => opened.then(() => this.#catchUp(up)));
    return new Promise((_, fail) => {
      this.onGap = () => void this.#queue.run(() => this.#catchUp()).catch(fail);
      const sweep = (): void =>
        void sleep(pauseMs(), undefined, { signal })
          .then(() => this.#sweep())
          .then(sweep, fail);
      sweep();
    });
  }

  /** Takes an event, in turn. Resolves to false if it should come again, as the stay has failed. */
  async hear(event: Message, isRepeat: boolean): Promise<boolean> {
    const { channel } = this;
    try {
      await this.#queue.run(async () => {
        channel.signal.throwIfAborted();
        // Slack has kept it from a time when the channel was switched off.
        if (!isRepeat || isAfter(event.ts, this.#start) || event.deleted_ts) await this.#takeEvent(event);
      });
      return true;
    } catch (error) {
      if (!channel.signal.aborted) throw error;
      return channel.isRemoved || channel.settings.direction === 'out';
    }
  }

  async #takeEvent(event: Message): Promise<void> {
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
  }

  /** Reads what was said while no events came. `onRead` is called before the relaying starts. */
  async #catchUp(onRead?: () => void): Promise<void> {
    const readAt = await this.workspace.connection.positions.get(`${this.id} read at`);
    const relay = await this.#read();
    if (this.#start === '0' && Date.now() - Number(readAt) > REPEATED_MS) this.#warnOfAbsence();
    onRead?.();
    await relay();
  }

  /** Looks for what events should have brought. They go on meanwhile. */
  async #sweep(): Promise<void> {
    const hasMissed = await this.#queue.run(await this.#read());
    if (!hasMissed || this.#hasWarned) return;
    this.#hasWarned = true;
    this.workspace.connection.log.warn(
      `Slack sent no event for a message in ${this.channel.name}, so it came late. At api.slack.com/apps, "Event Subscriptions" ` +
        'must be on, with message.channels and message.groups, and no other program may use the same app.',
    );
  }

  #warnOfAbsence(): void {
    this.workspace.connection.log.warn(
      `Slack does not tell what was deleted in ${this.channel.name} while the hub was away, nor of edits and replies to older ` +
        'posts. If there were any, other networks lack them.',
    );
  }

  /** Resolves to the function that relays the news, which tells whether an event was overdue. */
  async #read(): Promise<() => Promise<boolean>> {
    const { connection } = this.workspace;
    const { name, signal } = this.channel;
    signal.throwIfAborted();
    const since = await this.#savedPosition();
    const { messages, position } = await readHistory(this.workspace, { name, id: this.id }, since);
    signal.throwIfAborted();
    if (since === undefined) connection.positions.set(this.id, (this.#start = position));
    return async () => {
      let hasMissed = false;
      for (const message of messages) {
        const { ts, edited } = message;
        const time = Number(ts) * 1000;
        if (isAfter(ts, since ?? position)) {
          hasMissed ||= this.#isRelayed(message) && !this.#taken.has(ts) && Date.now() - time > OVERDUE_MS;
          await this.#takeNew(message, time);
        }
        if (edited && (await connection.find(this.channel.name, ts)))
          await this.#takeEdit(message, edited.ts);
      }
      signal.throwIfAborted();
      connection.positions.set(this.id, (this.#position = position));
      connection.positions.set(`${this.id} read at`, String(Date.now()));
      return hasMissed;
    };
  }

  async #savedPosition(): Promise<string | undefined> {
    const { positions, wasOff } = this.workspace.connection;
    const { name } = this.channel;
    const saved = await positions.get(this.id);
    // Version 1.0 stored it under the name and the id, where the engine does not forget it.
    return saved ?? (wasOff(name) ? undefined : await positions.get(`${name} ${this.id}`)) ?? this.invitedAt;
  }

  async #takeNew(message: Message, time?: number): Promise<void> {
    const { ts, thread_ts: thread } = message;
    if (!this.#isRelayed(message) || !this.#isNews(ts, ts)) return;
    const { api, connection } = this.workspace;
    const files = await Promise.all((message.files ?? []).map((file) => incomingFile(api, file)));
    const replyTo = thread === ts ? undefined : thread;
    const words = await this.#wordsOf(message);
    if (words.text === '' && files.length === 0)
      return connection.drop(this.channel.name, 'it has no words or files');
    await connection.receive(this.channel.name, { ...words, id: ts, detail: replyTo, replyTo, files, time });
  }

  async #takeEdit(message: Message, version: string): Promise<void> {
    const { ts, thread_ts: detail } = message;
    if (!this.#isRelayed(message) || !this.#isNews(ts, version)) return;
    const edit = { ...(await this.#wordsOf(message)), id: `${ts} ${version}`, detail, replaces: ts };
    await this.workspace.connection.receive(this.channel.name, edit);
  }

  async #takeDeletion(id: string, version: string): Promise<void> {
    // Slack has checked the right to delete it.
    if (this.#isNews(id, version))
      await this.workspace.connection.receiveDeletion(this.channel.name, { id }, 'moderator');
  }

  async #wordsOf(message: Message): Promise<Incoming> {
    const { directory } = this.workspace;
    const { user, bot_id: bot, subtype = '' } = message;
    const appName = bot && (message.username ?? message.bot_profile?.name);
    const { name, avatar } = appName || !user ? { name: appName ?? 'app' } : await directory.lookUp(user);
    const isEvent = EVENT.test(subtype);
    // An event's text starts with whoever caused it.
    const said = isEvent ? { ...message, text: message.text?.replace(/^<@[^>]+> /, '') } : message;
    const text = await plainTextOf(said, async (id) => (await directory.lookUp(id)).name);
    // The next stay reads it again, in its order.
    this.channel.signal.throwIfAborted();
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
    return true;
  }
}
