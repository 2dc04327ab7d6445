import type { Endpoint } from '../channel.js';
import { createHealth, type HealthReporter } from '../health.js';
import type { ChatMessage } from '../message.js';
import type { Connection, Poster, Relay } from './driver.js';
import { Inbox, type InboxParts } from './in/inbox.js';
import { LoopBreaker } from './in/loop-breaker.js';
import { Layout } from './out/layout.js';
import { Outbox, type Route } from './out/outbox.js';
import { Writer } from './out/writer.js';
import type { ChannelSettings } from './settings/keys.js';
import { hides, roomsOf } from './settings/routing.js';

/** Where people read, the outbox takes this many at once, so that it has lines to join. */
const AT_ONCE = 1_000;
const MOST_REASONS = 20;

/** What the endpoints of one driver share. */
export type SharedParts = Omit<InboxParts, 'loops' | 'drop'> & {
  readonly memory: Connection['memory'];
  readonly mask: (text: string) => string;
};

/** One of the network's channels: its health, its way in and its way out. It outlives connections. */
export class KitEndpoint {
  readonly id: string;
  readonly health: HealthReporter;
  readonly inbox: Inbox;
  readonly outbox: Outbox;
  readonly #loops: LoopBreaker;
  readonly #dropReasons = new Set<string>();
  #route = new AbortController();

  constructor(
    readonly settings: ChannelSettings,
    private readonly parts: SharedParts,
  ) {
    const { log } = parts.host;
    this.id = parts.endpointId(settings.name);
    this.health = createHealth(log);
    this.#loops = new LoopBreaker(this.id, log);
    const origin = { ...parts.origin, network: settings.label ?? parts.origin.network };
    this.inbox = new Inbox(settings, {
      ...parts,
      origin,
      loops: this.#loops,
      drop: (reason) => this.drop(reason),
    });
    this.outbox = new Outbox(settings.catchUp?.maxAgeMs ?? Infinity);
  }

  /** As the broker sees it. */
  get endpoint(): Endpoint {
    const { id, health } = this;
    const { direction, catchUp } = this.settings;
    if (direction === 'in') return { id, health };
    const onMessage = (message: ChatMessage): Promise<void> =>
      hides(this.settings, message)
        ? Promise.resolve()
        : this.outbox.add(message).catch((error: unknown) => {
            if (error instanceof Error) error.message = this.parts.mask(error.message);
            throw error;
          });
    return {
      id,
      health,
      listener: { onMessage },
      rooms: roomsOf(this.settings, 'out'),
      durable: true,
      catchUp,
      concurrency: catchUp ? AT_ONCE : 1,
    };
  }

  /** `ended` rejects when the connection is over. A call that is under way then has a lost answer. */
  up(poster: Poster | Relay, ended: (call: Promise<unknown>) => Promise<unknown>): void {
    this.#route.abort();
    const { signal } = (this.#route = new AbortController());
    const way = 'relay' in poster ? this.#relaying(poster) : this.#posting(poster);
    this.health.set('up');
    this.outbox.connect({
      signal,
      joinable: way.joinable,
      send: (messages, attempt) => ended(way.send(messages, attempt)),
      report: (trouble) => {
        if (signal.aborted) return;
        if (trouble === undefined) this.health.set('up');
        else this.#showDown(trouble);
      },
    });
  }

  down(reason: string): void {
    this.#route.abort();
    this.#showDown(reason);
  }

  /** The connection is over. Its reason follows, and is logged once for all endpoints. */
  disconnect(): void {
    this.#route.abort();
  }

  drop(reason: string): void {
    this.health.dropped += 1;
    const kind = reason.replace(/\d+/g, '');
    const isNews = this.#dropReasons.size < MOST_REASONS && !this.#dropReasons.has(kind);
    if (isNews) this.#dropReasons.add(kind);
    this.parts.host.log?.[isNews ? 'warn' : 'debug'](
      `A message from ${this.id} was not relayed: ${reason.replace(/\.$/, '')}. "status" counts them as dropped.`,
    );
  }

  async announceGap(reason: string): Promise<void> {
    if (this.settings.direction === 'out') return;
    this.health.dropped += 1;
    this.parts.host.log?.warn(`Messages from ${this.id} may be missing: ${reason}.`);
    return this.inbox.announceGap(this.parts.mask(reason));
  }

  #showDown(given: string): void {
    const reason = this.parts.mask(given).replace(/\.$/, '');
    if (reason !== this.health.current.reason) {
      this.parts.host.log?.warn(`${this.id}: ${reason}. Its messages wait while the hub tries again.`);
    }
    this.health.set('down', reason);
  }

  #posting(poster: Poster): Pick<Route, 'send' | 'joinable'> {
    const layout = new Layout(this.id, this.settings, poster);
    return {
      joinable: (messages) => layout.joinable(messages),
      send: async (messages, attempt) => {
        const writer = new Writer({
          ...this.parts,
          endpoint: this.id,
          loops: this.#loops,
          layout,
          poster,
          postpone: (deletion) => this.parts.postponed.add(() => this.outbox.add(deletion)),
          ...attempt,
        });
        await writer.write(messages);
        return writer.hasPosted;
      },
    };
  }

  #relaying(relay: Relay): Pick<Route, 'send' | 'joinable'> {
    return {
      joinable: () => 1,
      send: async ([message]) => {
        if (!message) return;
        const history = this.parts.host.history?.current;
        const parent =
          message.replyTo === undefined
            ? undefined
            : await history?.get(message.replyTo).catch(() => undefined);
        await relay.relay(message, parent?.room === message.room ? parent : undefined);
      },
    };
  }
}
