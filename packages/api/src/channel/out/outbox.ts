import { setTimeout as sleep } from 'node:timers/promises';
import { ChatError, describeError } from '../../error.js';
import type { ChatMessage } from '../../message.js';
import { backoffDelay } from '../../reconnect.js';
import { isDelay, Refused, TryAgain } from '../failures.js';

const MOST_WAITING = 10_000;
/** After so many failures in a row that the driver did not explain, the endpoint shows as down. */
const PATIENCE = 3;
/** Lines that wait are joined until there has been no rate limit for this long. */
const JOIN_FOR_MS = 120_000;
const LONGEST_WAIT_MS = 3_600_000;

/** What is known of the earlier attempts to send the same messages. */
export interface Attempt {
  readonly mayRepeat: boolean;
  /** Several in a row have failed, and the driver did not explain why. */
  readonly keepsFailing: boolean;
}

/** The way out over one connection. */
export interface Route {
  /** Aborts when the route is withdrawn. */
  readonly signal: AbortSignal;
  /** How many of the first messages fit into one post. */
  joinable(messages: readonly ChatMessage[]): number;
  /** Resolves to false if it made no post, as for a message that an earlier run has delivered. */
  send(messages: readonly ChatMessage[], attempt: Attempt): Promise<unknown>;
  /** Why sending fails, or with undefined that it works again. */
  report(trouble: string | undefined): void;
}

interface Entry {
  readonly message: ChatMessage;
  readonly since: number;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Holds one endpoint's messages until the network confirms them, one post at a time and across connections. */
export class Outbox {
  #waiting: Entry[] = [];
  /** The post that is being tried. After a lost answer it is tried again unchanged, so that it keeps its key. */
  #current: Entry[] = [];
  /** The last run may have ended between a post and its answer. */
  #doubt: 'last run' | 'lost answer' | undefined = 'last run';
  #route: Route | undefined;
  #pump: Promise<void> | undefined;
  #joinUntil = -Infinity;
  /** So many messages go out alone, because the post that joined them was refused. */
  #alone = 0;
  #isClosed = false;
  readonly #openedAt = Date.now();

  constructor(private readonly maxAgeMs: number) {}

  /** Settles as a `ChatListener` must: pending while the message waits, and rejected only for good. */
  add(message: ChatMessage): Promise<void> {
    if (this.#isClosed) return Promise.reject(closed());
    if (this.#waiting.length >= MOST_WAITING) {
      return Promise.reject(
        new ChatError('BUSY', '10,000 messages already wait to go out. Try again later.'),
      );
    }
    const { deletes } = message;
    if (deletes !== undefined) {
      const isDeleted = ({ message: { id, replaces } }: Entry): boolean =>
        id === deletes || replaces === deletes;
      for (const { resolve } of this.#waiting.filter(isDeleted)) resolve();
      this.#waiting = this.#waiting.filter((entry) => !isDeleted(entry));
    }
    return new Promise((resolve, reject) => {
      this.#waiting.push({ message, since: performance.now(), resolve, reject });
      this.#wake();
    });
  }

  connect(route: Route): void {
    this.#route = route;
    this.#wake();
  }

  /** While connected, lets messages go on until `graceOver`. Rejects the rest with `CLOSED`. */
  async close(graceOver: Promise<unknown>): Promise<void> {
    this.#isClosed = true;
    await Promise.race([this.#pump, graceOver]);
    this.#route = undefined;
    for (const { reject } of [...this.#current.splice(0), ...this.#waiting.splice(0)]) reject(closed());
  }

  #wake(): void {
    if (this.#pump || !this.#usableRoute() || this.#current.length + this.#waiting.length === 0) return;
    this.#pump = this.#run().then(() => {
      this.#pump = undefined;
      this.#wake();
    });
  }

  async #run(): Promise<void> {
    let failures = 0;
    for (let route = this.#usableRoute(); route; route = this.#usableRoute()) {
      if (this.#current.length === 0) this.#current = this.#take(route);
      const messages = this.#current.map(({ message }) => message);
      if (!messages[0]) return route.report(undefined);
      const isOld = this.#doubt === 'last run' && messages[0].time < this.#openedAt;
      try {
        const hasPosted = await route.send(messages, {
          mayRepeat: isOld || this.#doubt === 'lost answer',
          keepsFailing: this.#doubt === 'lost answer' && failures >= PATIENCE,
        });
        for (const { resolve } of this.#current.splice(0)) resolve();
        if (hasPosted !== false || this.#doubt === 'lost answer') this.#doubt = undefined;
      } catch (error) {
        if (!(error instanceof Refused)) {
          await this.#wait(route, error, ++failures);
          continue;
        }
        if (messages.length === 1) this.#current.pop()?.reject(error);
        else this.#alone = messages.length;
        this.#putBack();
      }
      failures = 0;
      route.report(undefined);
    }
  }

  async #wait(route: Route, error: unknown, failures: number): Promise<void> {
    const isExplained = isDelay(error);
    if (!isExplained) this.#doubt = 'lost answer';
    const hasExpired = this.#current.every(({ since }) => performance.now() - since > this.maxAgeMs);
    if (this.#doubt !== 'lost answer' || hasExpired) this.#putBack();
    if (error instanceof TryAgain) route.report(undefined);
    else if (isExplained || failures >= PATIENCE) route.report(describeError(error));
    const ms = Math.min(
      (isExplained ? error.retryAfterMs : undefined) ?? backoffDelay(failures),
      LONGEST_WAIT_MS,
    );
    if (error instanceof TryAgain) this.#joinUntil = performance.now() + ms + JOIN_FOR_MS;
    await sleep(ms, undefined, { signal: route.signal }).catch(() => undefined);
  }

  #take(route: Route): Entry[] {
    // The broker cannot skip what it handed over before an outage.
    while (this.#waiting[0] && performance.now() - this.#waiting[0].since > this.maxAgeMs) {
      this.#waiting.shift()?.reject(new Refused('It is older than catchUpHours, so it was not sent.'));
    }
    const joins = this.#alone-- <= 0 && performance.now() < this.#joinUntil;
    return this.#waiting.splice(
      0,
      (joins && route.joinable(this.#waiting.map(({ message }) => message))) || 1,
    );
  }

  #putBack(): void {
    this.#waiting.unshift(...this.#current.splice(0));
  }

  #usableRoute(): Route | undefined {
    return this.#route?.signal.aborted ? undefined : this.#route;
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The channel was closed before the message was confirmed.');
}
