import { setTimeout as sleep } from 'node:timers/promises';
import { SerialQueue } from '@chat/api';
import type { Followed } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import { isGone, readHistory } from './history.js';
import { filesOf, hasLostFile, hasOtherWords, incomingOf, kindOf } from './incoming.js';
import { isAfter, type Message, type ReactionEvent, type SlackEvent } from './message.js';
import { ReactionReader } from './reactions.js';
import { Recent, SETTLED_MS } from './recent.js';
import type { Workspace } from './workspace.js';

/** An event that is so late will hardly come. */
const OVERDUE_MS = 10_000;
/** Slack repeats an event that is not acknowledged for about so long. */
const REPEATED_MS = 300_000;

/**
 * Brings in what is said in one channel: at once from events, and from the history whatever no event has brought.
 * Only the history moves the position, because events come out of order, and some may go to another connection.
 */
export class Reader {
  readonly #queue = new SerialQueue();
  /** For each recent message, the `ts` of the newest version that was taken. */
  readonly #taken = new QuickLRU<string, string>({ maxSize: 10_000 });
  readonly #reactions: ReactionReader;
  readonly #recent: Recent;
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
  ) {
    this.#reactions = new ReactionReader(channel, workspace);
    this.#recent = new Recent(workspace.connection.positions, id);
  }

  /** Catches up once events come, calls `up`, and then looks into the history now and then. It rejects when the stay is over. */
  async run(opened: Promise<void>, up: () => void, pauseMs: () => number): Promise<never> {
    const { signal } = this.channel;
    await this.#queue.run(() => opened.then(() => this.#catchUp(up)));
    return new Promise((_, fail) => {
      this.onGap = () => void this.#queue.run(() => this.#catchUp()).catch(fail);
      const sweep = (): void =>
        void sleep(Math.min(pauseMs(), this.#recent.hasDoubts ? SETTLED_MS : Infinity), undefined, { signal })
          .then(() => this.#sweep())
          .then(sweep, fail);
      sweep();
    });
  }

  /** Takes an event, in turn. Resolves to false if it should come again, as the stay has failed. */
  async hear(event: SlackEvent, isRepeat: boolean): Promise<boolean> {
    const { channel } = this;
    try {
      await (event.type === 'message'
        ? this.#queue.run(() => this.#takeEvent(event, isRepeat))
        : this.#takeReaction(event));
      return true;
    } catch (error) {
      if (!channel.signal.aborted) throw error;
      return channel.isRemoved || channel.settings.direction === 'out';
    }
  }

  async #takeEvent(event: Message, isRepeat: boolean): Promise<void> {
    const { subtype, message, previous_message: before, deleted_ts: deleted } = event;
    this.channel.signal.throwIfAborted();
    if (deleted) return this.#takeDeletion(deleted, event.ts);
    // What remains of a deleted message that has a thread.
    if (message?.subtype === 'tombstone') return this.#takeDeletion(message.ts, event.ts);
    // Slack has kept it from a time when the channel was switched off.
    if (isRepeat && !isAfter(event.ts, this.#start)) return;
    if (isRepeat && (await this.#wasDeletedUnseen(message ?? event)))
      return this.#takeDeletion((message ?? event).ts);
    if (subtype !== 'message_changed' || !message) return this.#takeNew(event);
    const isEdit = !before || hasOtherWords(before, message);
    if (!isEdit && !hasLostFile(message) && filesOf(before).length === filesOf(message).length) return;
    // An edit can overtake its message.
    if (this.#position && isAfter(message.ts, this.#position)) await this.#takeNew(message);
    if (!isEdit && !(await this.#isKnown(message.ts))) return;
    if (this.#isNews(message.ts, event.ts)) await this.#takeEdit(message, event.ts);
  }

  async #takeReaction(event: ReactionEvent): Promise<void> {
    const { item, user, reaction, event_ts } = event;
    // Its message may still wait.
    await this.#queue.run(() => this.channel.signal.throwIfAborted());
    if (this.#isNews(`${item.ts} ${user} ${reaction}`, event_ts)) await this.#reactions.hear(event);
  }

  /** Reads what was said while no events came. `onRead` is called before the relaying starts. */
  async #catchUp(onRead?: () => void): Promise<void> {
    const readAt = await this.workspace.connection.positions.get(`${this.id} read at`);
    const relay = await this.#read();
    if (this.#start === '0' && Date.now() - Number(readAt) > REPEATED_MS) this.#warnOfAbsence();
    onRead?.();
    const { listed } = await relay();
    // Slack does not count the deletion of a file as an edit.
    for (const message of listed.filter(hasLostFile)) {
      const version = `${message.edited?.ts ?? ''} with ${filesOf(message).length} files`;
      if (await this.#isKnown(message.ts)) await this.#takeEdit(message, version);
    }
    // It fails only with the stay, and the next one does it again.
    this.#reactions.catchUp(listed).catch(() => undefined);
  }

  /** Looks for what events should have brought. They go on meanwhile. */
  async #sweep(): Promise<void> {
    const { hasMissed } = await this.#queue.run(await this.#read());
    if (!hasMissed || this.#hasWarned) return;
    this.#hasWarned = true;
    this.workspace.connection.log.warn(
      `Slack sent no event for a message in ${this.channel.name}, so it came late. At api.slack.com/apps, "Event Subscriptions" ` +
        'must be on, with message.channels and message.groups, and no other program may use the same app.',
    );
  }

  #warnOfAbsence(): void {
    this.workspace.connection.log.warn(
      `Of what was deleted or edited in ${this.channel.name} while the hub was away, Slack shows only what concerns the ` +
        'newest 100 posts, and nothing in threads. If there was more, other networks lack it.',
    );
  }

  /** Resolves to the function that relays the news, which tells whether an event was overdue. */
  async #read(): Promise<() => Promise<{ hasMissed: boolean; listed: readonly Message[] }>> {
    const { connection } = this.workspace;
    const { name, signal } = this.channel;
    signal.throwIfAborted();
    const since = await this.#savedPosition();
    const readAt = Date.now();
    const { messages, listed, position } = await readHistory(this.workspace, { name, id: this.id }, since);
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
        if (edited && (await this.#isKnown(ts)) && this.#isNews(ts, edited.ts))
          await this.#takeEdit(message, edited.ts);
      }
      for (const ts of await this.#recent.missingFrom(listed, readAt)) await this.#takeDeletion(ts);
      signal.throwIfAborted();
      connection.positions.set(this.id, (this.#position = position));
      connection.positions.set(`${this.id} read at`, String(Date.now()));
      return { hasMissed, listed };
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
    const { connection } = this.workspace;
    const { name, signal } = this.channel;
    const replyTo = thread === ts ? undefined : thread;
    const incoming = await incomingOf(message, this.workspace, this.channel.settings.names);
    // The next stay reads it again, in its order.
    signal.throwIfAborted();
    if (incoming.text.text === '' && filesOf(message).length === 0)
      return connection.drop(name, 'it has no words or files');
    await connection.receive(name, { ...incoming, id: ts, detail: replyTo, replyTo, time });
    await this.#recent.add(message);
  }

  async #takeEdit(message: Message, version: string): Promise<void> {
    const { ts, thread_ts: detail } = message;
    if (!this.#isRelayed(message)) return;
    const incoming = await incomingOf(message, this.workspace, this.channel.settings.names);
    this.channel.signal.throwIfAborted();
    // It was only a file, and that is gone.
    if (incoming.text.text === '' && filesOf(message).length === 0) return this.#takeDeletion(ts);
    await this.workspace.connection.receive(this.channel.name, {
      ...incoming,
      id: `${ts} ${version}`,
      detail,
      replaces: ts,
    });
  }

  /** `version` keeps out the earlier events of that message that are still to come. */
  async #takeDeletion(id: string, version?: string): Promise<void> {
    if (version !== undefined && !this.#isNews(id, version)) return;
    // Slack has checked the right to delete it.
    await this.workspace.connection.receiveDeletion(this.channel.name, { id }, 'moderator');
    await this.#recent.remove(id);
  }

  #isRelayed(message: Message): boolean {
    const isOwn = this.workspace.self.some((id) => id === message.user || id === message.bot_id);
    return !isOwn && kindOf(message) !== undefined;
  }

  /** Slack also repeats a message whose deletion it has told an earlier stay, or has yet to repeat. */
  async #wasDeletedUnseen(message: Message): Promise<boolean> {
    if (!this.#isRelayed(message) || (await this.#isKnown(message.ts))) return false;
    return isGone(this.workspace.api, this.id, message.ts);
  }

  /** A message that this stay has taken may not be linked yet. */
  async #isKnown(ts: string): Promise<boolean> {
    return this.#taken.has(ts) || (await this.workspace.connection.find(this.channel.name, ts)) !== undefined;
  }

  /** Notes a version of a message. False if that or a later one was taken before. */
  #isNews(ts: string, version: string): boolean {
    if (!isAfter(version, this.#taken.get(ts) ?? '')) return false;
    this.#taken.set(ts, version);
    return true;
  }
}
