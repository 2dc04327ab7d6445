import type { Endpoint } from '../channel.js';
import { watchCopies } from '../copies.js';
import { createHealth, type HealthReporter } from '../health.js';
import type { ChatMessage } from '../message.js';
import { Refused } from './contract/failures.js';
import type { Poster, Relay } from './contract/poster.js';
import { createIgnore } from './in/ignore.js';
import type { Place } from './in/inbox.js';
import { LoopBreaker } from './in/loop-breaker.js';
import { Layout } from './out/layout.js';
import { AT_ONCE, Outbox } from './out/outbox.js';
import { posting, relaying, type Way } from './out/routes.js';
import type { ChannelSettings } from './settings/keys.js';
import { hides, roomsOf } from './settings/routing.js';
import type { Shared } from './shared.js';

const MOST_REASONS = 20;

/** One of the network's channels: its settings, its health, its counts and its outbox. It outlives connections. */
export class ChannelEndpoint<Settings extends ChannelSettings = ChannelSettings> implements Place {
  readonly id: string;
  readonly health: HealthReporter;
  readonly loops: LoopBreaker;
  readonly outbox: Outbox;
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
    this.health = createHealth(log);
    this.loops = new LoopBreaker(this.id, log);
    this.outbox = new Outbox(() => this.settings.catchUp?.maxAgeMs ?? Infinity, shared.patienceMs);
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
    const route = Object.assign(this.#wayOf(poster), {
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
  }

  down(reason: string): void {
    this.closeRoute();
    this.#showDown(reason);
  }

  /** Nothing more is posted until the next `up`. */
  closeRoute(): void {
    if (this.#route) this.#route.isOpen = false;
  }

  ignores(sender: string, text: string): boolean {
    const { settings } = this;
    const { log } = this.shared.host;
    if (this.#ignore?.of !== settings) this.#ignore = { of: settings, test: createIgnore(settings, log) };
    const key = this.#ignore.test(sender, text);
    if (key === undefined) return false;
    this.health.dropped++;
    log?.debug(`A message from ${this.id} was not relayed, because of ${key}.`);
    return true;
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
    const onMessage = (message: ChatMessage): Promise<void> =>
      hides(this.settings, message)
        ? Promise.resolve()
        : this.outbox.add(message, firstCopyOf?.(message)).catch(masked);
    return { id, health, listener: { onMessage }, rooms, durable: true, catchUp, concurrency: AT_ONCE };
  }

  #showDown(given: string): void {
    const reason = this.shared.mask(given).replace(/\.$/, '');
    if (reason !== this.health.current.reason) {
      this.shared.host.log?.warn(`${this.id}: ${reason}. Its messages wait while the hub tries again.`);
    }
    this.health.set('down', reason);
  }

  #wayOf(poster: Poster | Relay): Way {
    const { shared, id: endpoint, loops, outbox } = this;
    if ('relay' in poster) return relaying(poster, shared);
    const postpone = (deletion: ChatMessage): void => shared.postponed.add(() => outbox.add(deletion));
    return posting({ ...shared, endpoint, loops, poster, postpone, layout: new Layout(this, poster) });
  }
}
