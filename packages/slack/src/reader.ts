import { type Incoming, RecentIds, type Stay } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import { isGone, type News, readHistory } from './history.js';
import { filesOf, hasLostFile, hasOtherWords, incomingOf, kindOf } from './incoming.js';
import { ReactionReader } from './reactions.js';
import { isAfter, type Message, type SlackEvent } from './wire.js';
import { isOwn, ownMoveIn, type Workspace } from './workspace.js';

/** After this long a message is in the history, and its event will hardly come any more. */
const SETTLED_MS = 10_000;
/** Slack repeats an event that is not acknowledged for about so long. */
const REPEATED_MS = 300_000;
/** No plan hides a message as young as this, and the shortest retention is a day. */
const KEPT_MS = 23 * 3_600_000;

/**
 * Brings in what is said in one channel: at once from events, and from the history whatever no event has brought.
 * Only the history moves the position, because events come out of order, and some may go to another connection.
 */
export class Reader {
  /** How long the next sweep can wait. It is sooner if the history lacked a message that was too young to tell. */
  patienceMs = Infinity;
  /** For each recent message, the `ts` of the newest version that was taken. */
  readonly #taken = new QuickLRU<string, string>({ maxSize: 10_000 });
  readonly #reactions: ReactionReader;
  /** As many as a page of history has, and like that no replies. */
  readonly #recent: RecentIds;
  #position: string | undefined;
  /** Nothing up to this is for the hub, as the channel was new, switched off, or closed to it. */
  #start = '0';
  #hasWarned = false;

  constructor(
    readonly stay: Stay,
    readonly id: string,
    private readonly workspace: Workspace,
  ) {
    this.#reactions = new ReactionReader(stay, workspace);
    this.#recent = new RecentIds(stay, `${id} recent`, 100);
  }

  /** Catches up once events come. With no position, it starts at `invitedAt`, or else at the present. */
  async begin(opened: Promise<void>, invitedAt: string | undefined, up: () => void): Promise<void> {
    const { stay, id } = this;
    const { positions, wasOff } = stay.connection;
    await stay.inTurn(async () => {
      await Promise.all([opened, this.#recent.load()]);
      // Version 1.0 stored it under the name and the id, where the engine does not forget it.
      const saved =
        (await positions.get(id)) ??
        (wasOff(stay.name) ? undefined : await positions.get(`${stay.name} ${id}`));
      this.#position = saved ?? invitedAt;
      if (saved === undefined && (await stay.wasShutOut())) await stay.noteReturn(false);
      await this.catchUp(up);
    });
  }

  /** Reads what was said while no events came. `onRead` is called before the relaying starts. */
  async catchUp(onRead?: () => void): Promise<void> {
    const { positions, log } = this.stay.connection;
    const lastReadAt = Number(await positions.get(`${this.id} read at`));
    const news = await this.#read();
    if (this.#start === '0' && Date.now() - lastReadAt > REPEATED_MS) {
      log.warn(
        `Of what was deleted or edited in ${this.stay.name} while the hub was away, Slack shows only what concerns the ` +
          'newest 100 posts, and nothing in threads. If there was more, other networks lack it.',
      );
    }
    onRead?.();
    await this.#relay(news);
    // Slack does not count the deletion of a file as an edit.
    for (const message of news.listed.filter(hasLostFile)) {
      const version = `${message.edited?.ts ?? ''} with ${filesOf(message).length} files`;
      if (await this.#isKnown(message.ts)) await this.#takeEdit(message, version);
    }
    // It fails only with the stay, and the next one does it again.
    this.#reactions.catchUp(news.listed).catch(() => undefined);
  }

  /** Looks for what events should have brought. They go on meanwhile. */
  async sweep(): Promise<void> {
    const news = await this.#read();
    await this.stay.inTurn(async () => {
      if (!(await this.#relay(news)) || this.#hasWarned) return;
      this.#hasWarned = true;
      this.stay.connection.log.warn(
        `Slack sent no event for a message in ${this.stay.name}, so it came late. At api.slack.com/apps, "Event Subscriptions" ` +
          'must be on, with message.channels and message.groups, and no other program may use the same app.',
      );
    });
  }

  /** Takes an event, in turn. Resolves to false if it should come again, as the stay has failed. */
  async hear(event: SlackEvent, isRepeat: boolean): Promise<boolean> {
    const { stay } = this;
    // A reaction's message may still wait.
    let isTaken = await stay.inTurn(() => event.type === 'message' && this.#takeEvent(event, isRepeat));
    if (isTaken && event.type !== 'message') {
      const isNews = this.#isNews(`${event.item.ts} ${event.user} ${event.reaction}`, event.event_ts);
      if (isNews) await this.#reactions.hear(event).catch(() => (isTaken = false));
    }
    return isTaken || stay.channel.isRemoved || stay.settings.direction === 'out';
  }

  async #takeEvent(event: Message, isRepeat: boolean): Promise<void> {
    const { subtype, message, previous_message: before, deleted_ts: deleted } = event;
    if (deleted) return this.#takeDeletion(deleted, event.ts);
    // What remains of a deleted message that has a thread.
    if (message?.subtype === 'tombstone') return this.#takeDeletion(message.ts, event.ts);
    // Slack has kept it from a time when the channel was switched off.
    if (isRepeat && !isAfter(event.ts, this.#start)) return;
    if (isRepeat && (await this.#wasDeletedUnseen(message ?? event)))
      return this.#takeDeletion((message ?? event).ts);
    // No event has told the hub that it was put out.
    if (ownMoveIn(event, this.workspace) === 'join') return this.catchUp();
    if (subtype !== 'message_changed' || !message) return this.#takeNew(event);
    const isEdit = !before || hasOtherWords(before, message);
    if (!isEdit && !hasLostFile(message) && filesOf(before).length === filesOf(message).length) return;
    // An edit can overtake its message.
    if (this.#position && isAfter(message.ts, this.#position)) await this.#takeNew(message);
    if (!isEdit && !(await this.#isKnown(message.ts))) return;
    if (this.#isNews(message.ts, event.ts)) await this.#takeEdit(message, event.ts);
  }

  async #read(): Promise<News> {
    const news = await readHistory(this.workspace, this.stay, this.id, this.#position);
    if (this.#position === undefined) this.stay.save(this.id, (this.#position = this.#start = news.position));
    return news;
  }

  /** Resolves to whether an event was overdue. */
  async #relay(news: News): Promise<boolean> {
    const { stay } = this;
    const since = this.#position ?? news.position;
    // A workspace may hide the notices of joins, but not those of leaving a private channel.
    const notice = news.listed.findLast((one) => isAfter(one.ts, since) && ownMoveIn(one, this.workspace));
    const joinedAt = notice && ownMoveIn(notice, this.workspace) === 'join' ? notice.ts : undefined;
    const back = joinedAt ?? (notice || (await stay.wasShutOut()) ? news.position : undefined);
    if (back !== undefined) {
      stay.save(this.id, (this.#start = back));
      await stay.noteReturn();
    }
    let hasMissed = false;
    for (const message of news.messages) {
      const { ts, edited } = message;
      const time = Number(ts) * 1000;
      if (isAfter(ts, back ?? since)) {
        hasMissed ||= this.#isRelayed(message) && !this.#taken.has(ts) && Date.now() - time > SETTLED_MS;
        await this.#takeNew(message, time);
      }
      if (edited && (await this.#isKnown(ts)) && this.#isNews(ts, edited.ts))
        await this.#takeEdit(message, edited.ts);
    }
    await this.#takeMissing(news);
    if (isAfter(news.position, since)) this.#position = news.position;
    stay.save(this.id, this.#position ?? since);
    stay.save(`${this.id} read at`, String(Date.now()));
    return hasMissed;
  }

  /** Takes for deleted what the history lacks. What is older than its first message may only be hidden, unless it is young. */
  async #takeMissing({ listed, readAt, isWhole }: News): Promise<void> {
    const shown = new Set(listed.filter(({ subtype }) => subtype !== 'tombstone').map(({ ts }) => ts));
    const isAmong = (ts: string): boolean => listed[0] !== undefined && !isAfter(listed[0].ts, ts);
    const isKept = (ts: string): boolean => isWhole && Number(ts) * 1000 > readAt - KEPT_MS;
    const missing = this.#recent.ids.filter((ts) => !shown.has(ts) && (isAmong(ts) || isKept(ts)));
    const settled = missing.filter((ts) => Number(ts) * 1000 < readAt - SETTLED_MS);
    this.patienceMs = settled.length < missing.length ? SETTLED_MS : Infinity;
    // One empty answer must not delete a whole day, so Slack is asked for each.
    for (const ts of settled)
      if (isAmong(ts) || (await isGone(this.workspace.api, this.id, ts))) await this.#takeDeletion(ts);
  }

  async #takeNew(message: Message, time?: number): Promise<void> {
    const { ts, thread_ts: thread = ts } = message;
    if (!this.#isRelayed(message) || !this.#isNews(ts, ts)) return;
    const replyTo = thread === ts ? undefined : thread;
    const incoming = await this.#incomingOf(message);
    if (!incoming) return this.stay.drop('it has no words or files');
    await this.stay.receive({ ...incoming, id: ts, detail: replyTo, replyTo, time });
    if (thread === ts) this.#recent.add(ts);
  }

  async #takeEdit(message: Message, version: string): Promise<void> {
    const { ts, thread_ts: detail } = message;
    if (!this.#isRelayed(message)) return;
    const incoming = await this.#incomingOf(message);
    // It was only a file, and that is gone.
    if (!incoming) return this.#takeDeletion(ts);
    await this.stay.receive({ ...incoming, id: `${ts} ${version}`, detail, replaces: ts });
  }

  /** `version` keeps out the earlier events of that message that are still to come. */
  async #takeDeletion(id: string, version?: string): Promise<void> {
    if (version !== undefined && !this.#isNews(id, version)) return;
    // Slack has checked the right to delete it.
    await this.stay.receiveDeletion({ id }, 'moderator');
    this.#recent.remove(id);
  }

  /** Undefined if it has neither words nor files. */
  async #incomingOf(message: Message): Promise<Incoming | undefined> {
    const incoming = await incomingOf(message, this.workspace, this.stay.settings.names);
    return incoming.text.text === '' && filesOf(message).length === 0 ? undefined : incoming;
  }

  #isRelayed(message: Message): boolean {
    return !isOwn(message, this.workspace) && kindOf(message) !== undefined;
  }

  /** Slack also repeats a message whose deletion it has told an earlier stay, or has yet to repeat. */
  async #wasDeletedUnseen(message: Message): Promise<boolean> {
    if (!this.#isRelayed(message) || (await this.#isKnown(message.ts))) return false;
    return isGone(this.workspace.api, this.id, message.ts);
  }

  /** A message that this stay has taken may not be linked yet. */
  async #isKnown(ts: string): Promise<boolean> {
    return this.#taken.has(ts) || (await this.stay.find(ts)) !== undefined;
  }

  /** Notes a version of a message. False if that or a later one was taken before. */
  #isNews(ts: string, version: string): boolean {
    if (!isAfter(version, this.#taken.get(ts) ?? '')) return false;
    this.#taken.set(ts, version);
    return true;
  }
}
