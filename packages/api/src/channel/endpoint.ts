import QuickLRU from 'quick-lru';
import type { Endpoint } from '../channel.js';
import { watchCopies } from '../copies.js';
import { createHealth, type HealthReporter } from '../health.js';
import type { Deletion } from '../holder.js';
import { type MemberList, membersOf } from '../members.js';
import { type ChatMessage, createMessage } from '../message.js';
import type { Problem } from '../problems.js';
import { SerialQueue } from '../serial-queue.js';
import { Refused } from './contract/failures.js';
import { chosenName, type OtherNames } from './contract/names.js';
import type { Poster, Relay } from './contract/poster.js';
import { createIgnore } from './in/ignore.js';
import { LoopBreaker } from './in/loop-breaker.js';
import type { Place } from './in/place.js';
import { Aftercare } from './out/aftercare.js';
import type { Desk } from './out/desk.js';
import { Layout } from './out/layout.js';
import { AT_ONCE, Outbox } from './out/outbox.js';
import { posting, relaying } from './out/routes.js';
import { describeMembers, People } from './people.js';
import type { ChannelSettings } from './settings/keys.js';
import { hides, roomsOf } from './settings/routing.js';
import type { Shared } from './shared.js';

const MOST_REASONS = 20;
/** `!who` is answered at most this often. */
const WHO_MS = 10_000;

/** One of the network's channels: its settings, its health, its counts and its outbox. It outlives connections. */
export class ChannelEndpoint<Settings extends ChannelSettings = ChannelSettings> implements Place {
  readonly id: string;
  readonly health: HealthReporter;
  readonly loops: LoopBreaker;
  readonly outbox: Outbox;
  readonly aftercare: Aftercare;
  readonly people = new People();
  readonly #lastEdits = new QuickLRU<string, string>({ maxSize: 50 });
  readonly #unanswered = new QuickLRU<string, ReadonlySet<string>>({ maxSize: AT_ONCE });
  readonly #hints = new QuickLRU<string, string>({ maxSize: MOST_REASONS });
  #answeredAt = -Infinity;
  readonly #dropReasons = new Set<string>();
  #ignore: { readonly of: Settings; readonly test: ReturnType<typeof createIgnore> } | undefined;
  #route: { isOpen: boolean } | undefined;
  #withdraw: (() => Promise<void>) | undefined;
  #published: Endpoint | undefined;

  /** `name` is the one in its id. */
  constructor(
    readonly name: string,
    public settings: Settings,
    private readonly shared: Shared,
  ) {
    const { log } = shared.host;
    this.id = shared.endpointId(name);
    const network = (): string => this.settings.label ?? shared.origin.network;
    this.health = Object.defineProperty(createHealth(log), 'network', { get: network });
    this.loops = new LoopBreaker(this.id, log);
    this.outbox = new Outbox(
      () => this.settings.catchUp?.maxAgeMs ?? Infinity,
      !!shared.host.broker,
      shared.patienceMs,
    );
    this.aftercare = new Aftercare(this, shared);
  }

  /** As the broker sees it. */
  get published(): Endpoint {
    return (this.#published ??= this.#describe());
  }

  publish(): void {
    this.#published = undefined;
    this.outbox.reopen();
    this.#withdraw = this.shared.host.publish?.(this.published);
  }

  /** The broker keeps what is rejected after the withdrawal, and hands it to the endpoint's successor. */
  async withdraw(graceOver: Promise<unknown>): Promise<void> {
    await this.#withdraw?.();
    await this.outbox.handBack(graceOver);
  }

  up(poster: Poster | Relay): void {
    this.closeRoute();
    const desk = 'relay' in poster ? undefined : this.#deskOf(poster);
    const route = Object.assign(desk ? posting(desk) : relaying(poster as Relay, this.shared), {
      isOpen: true,
      report: (trouble: string | undefined): void => {
        if (!route.isOpen) return;
        if (trouble === undefined) this.health.set('up');
        else this.#showDown(trouble);
      },
    });
    this.#route = route;
    this.health.set('up');
    this.outbox.connect(route);
    this.people.poster = desk?.poster;
    this.health.ownNames = desk?.poster.ownNames;
    if (desk) this.aftercare.connect(desk, route);
  }

  down(reason: string): void {
    this.closeRoute();
    this.#showDown(reason);
  }

  /** Nothing more is posted until the next `up`. */
  closeRoute(): void {
    if (this.#route) this.#route.isOpen = false;
    this.people.poster = undefined;
  }

  /** Lets go of a deleted message. Resolves when its posts are sure to be taken down. */
  async forget(deletion: Deletion, isForHere = this.#isIn(deletion.room)): Promise<void> {
    const id = deletion.deletes;
    this.shared.deleted.set(id, true);
    this.#lastEdits.delete(id);
    this.people.forget(id);
    if (this.#isForPeople && isForHere) await this.aftercare.forget(deletion);
    else this.outbox.retract(id);
  }

  async members(room: string): Promise<MemberList[]> {
    const { name: channel, label: network = this.shared.origin.network, names } = this.settings;
    if (!this.#isForPeople || !this.#isIn(room)) return [];
    const { members, incomplete } = await this.people.list(names);
    return [{ network, channel, members, incomplete: incomplete && this.shared.mask(incomplete) }];
  }

  answerWho(): void {
    const { name, label = this.shared.origin.network, direction } = this.settings;
    if (direction !== 'both' || performance.now() - this.#answeredAt < WHO_MS) return;
    this.#answeredAt = performance.now();
    const sources = this.shared.host.members?.current ?? [];
    void Promise.all(roomsOf(this.settings, 'out').map((room) => membersOf(sources, room)))
      .then((lists) => {
        const message = describeMembers(
          lists.flat().filter(({ network, channel }) => network !== label || channel !== name),
        );
        return this.outbox.add(createMessage({ senderId: 'hub', sender: 'hub', kind: 'event', message }));
      })
      .catch(() => undefined);
  }

  hint(topic: string, text: string | undefined): void {
    const masked = text && `${this.shared.mask(text).replace(/\.$/, '')}.`;
    if (masked && masked !== this.#hints.get(topic) && this.#matters(topic))
      this.shared.host.log?.warn(`${this.id}: ${masked}`);
    if (masked) this.#hints.set(topic, masked);
    else this.#hints.delete(topic);
  }

  /** What is wrong although the channel may be up. */
  problems(): Problem[] {
    const { trouble } = this.aftercare.chores;
    const removals =
      trouble &&
      `Deleted messages are not taken down yet, and the hub keeps trying: ${this.shared.mask(trouble)}`;
    const hints = [...this.#hints].filter(([topic]) => this.#matters(topic)).map(([, text]) => text);
    const texts = [...hints, ...(removals ? [removals] : [])];
    return texts.map((text) => ({ subject: this.id, text, level: 'hint' }));
  }

  leavesOut(sender: string, text: string, other: OtherNames = {}): string | undefined {
    const { settings } = this;
    const { log } = this.shared.host;
    if (this.#ignore?.of !== settings) this.#ignore = { of: settings, test: createIgnore(settings, log) };
    const { test } = this.#ignore;
    const names = new Set([sender, other.handle ?? sender, chosenName(settings.names, sender, other)]);
    return [...names].map((name) => test(name, text)).find(Boolean);
  }

  ignores(sender: string, text: string, other?: OtherNames): string | undefined {
    const key = this.leavesOut(sender, text, other);
    if (key === undefined) return undefined;
    this.health.dropped++;
    this.shared.host.log?.debug(`A message from ${this.id} was not relayed, because of ${key}.`);
    return key;
  }

  drop(reason: string): void {
    const { log } = this.shared.host;
    this.health.dropped++;
    const kind = reason.replace(/\d+/g, '');
    const isNews = this.#dropReasons.size < MOST_REASONS && !this.#dropReasons.has(kind);
    if (isNews) this.#dropReasons.add(kind);
    const text = `A message from ${this.id} was not relayed: ${reason.replace(/\.$/, '')}.`;
    // Even without a logger, a message that is lost is not lost in silence.
    if (log) log[isNews ? 'warn' : 'debug'](`${text} "status" counts them as dropped.`);
    else if (isNews) process.emitWarning(this.shared.mask(text));
  }

  /** Tells the operator that messages may be missing. False if the channel is not read anyway. */
  noteGap(reason: string): boolean {
    if (this.settings.direction === 'out') return false;
    this.health.dropped++;
    this.shared.host.log?.warn(`Messages from ${this.id} may be missing: ${reason}.`);
    return true;
  }

  #describe(): Endpoint {
    const { id, health } = this;
    const { direction, catchUp } = this.settings;
    if (direction === 'in') return { id, health };
    const rooms = roomsOf(this.settings, 'out');
    const firstCopyOf = catchUp && rooms.length > 1 ? watchCopies() : undefined;
    const masked = (error: Error): never => {
      error.message = this.shared.mask(error.message);
      if (!(error instanceof Refused)) throw error;
      throw Object.assign(error, { code: `${this.shared.origin.protocol.toUpperCase()}_${error.kind}` });
    };
    const onMessage = (message: ChatMessage): Promise<void> => {
      if (message.reacts) return this.aftercare.react(message);
      const forgotten = message.deletes === undefined ? undefined : this.forget(message as Deletion, true);
      // For people a deletion is carried out. A program is told of it.
      if (forgotten && this.#isForPeople) return forgotten;
      if (hides(this.settings, message)) return Promise.resolve();
      return this.outbox.add(message, firstCopyOf?.(message)).catch(masked);
    };
    const reactions = this.#isForPeople && !!this.shared.host.broker;
    return {
      id,
      health,
      listener: { onMessage },
      rooms,
      durable: true,
      catchUp,
      reactions,
      concurrency: AT_ONCE,
    };
  }

  get #isForPeople(): boolean {
    return this.settings.catchUp !== undefined;
  }

  #matters(topic: string): boolean {
    return !topic.endsWith('reactions') || this.settings.reactions !== false;
  }

  #isIn(room: string): boolean {
    return roomsOf(this.settings, 'in').includes(room) || roomsOf(this.settings, 'out').includes(room);
  }

  #showDown(given: string): void {
    const reason = this.shared.mask(given).replace(/\.$/, '');
    if (reason !== this.health.current.reason) {
      this.shared.host.log?.warn(`${this.id}: ${reason}. Its messages wait while the hub tries again.`);
    }
    this.health.set('down', reason);
  }

  #deskOf(poster: Poster): Desk {
    const { shared, id: endpoint, loops, people } = this;
    const own = {
      layout: new Layout(this, poster),
      turns: new SerialQueue(),
      lastEdits: this.#lastEdits,
      unanswered: this.#unanswered,
    };
    const forget = (deletion: Deletion): Promise<void> => this.aftercare.forget(deletion);
    return { ...shared, ...own, forget, endpoint, loops, people, poster, settings: () => this.settings };
  }
}
