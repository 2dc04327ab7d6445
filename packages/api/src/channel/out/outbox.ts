import { ageOf } from '../../clock.js';
import { ChatError, describeError } from '../../error.js';
import type { ChatMessage } from '../../message.js';
import { isDelay, pauseAfter, Refused, TryAgain } from '../contract/failures.js';
import { Letter } from './letter.js';
import type { Route } from './route.js';

/** Where people read, the broker hands over this many at once, so that there are lines to join. */
export const AT_ONCE = 1_000;
const FULL = { count: 10_000, characters: 16 * 1024 * 1024 };
/** After so many failures in a row that the driver did not explain, the endpoint shows as down. */
const DOWN_AFTER = 3;
/** Lines that wait are joined until there has been no rate limit for this long. */
const JOIN_FOR_MS = 120_000;

/** Whether a message that was taken back may have a post. */
export type Fate = 'unsent' | 'unsent by this run' | 'doubtful';

/** The letters of one attempt: one, or several that share a post. */
type Flight = readonly [Letter, ...Letter[]];

/**
 * Holds one endpoint's messages until the network confirms them, in order and across connections. As many are under way as
 * the network allows. After a failure those come back to the front, and go again one at a time after a pause.
 */
export class Outbox {
  #waiting: Letter[] = [];
  /** By the ids of the messages that it holds. */
  readonly #outcomes = new Map<string, Promise<void>>();
  /** In the order of sending. Those that have failed stay until all are over. */
  readonly #flights = new Set<Flight>();
  readonly #failed = new Map<Flight, unknown>();
  /** The flight that has not handed all its posts to the driver yet. */
  #leaving: Flight | undefined;
  /** How many may be under way. It is 1 after a failure, and grows with each success. */
  #window = Infinity;
  #route: Route | undefined;
  #pause: NodeJS.Timeout | undefined;
  #failures = 0;
  #joinUntil = -Infinity;
  #characters = 0;
  #isDue = false;
  #closing: { readonly idle: () => void } | undefined;
  readonly #openedAt = Date.now();
  /** How many it has taken, and for how many it has made a post. */
  readonly #counts = { taken: 0, posted: 0 };

  constructor(
    private readonly maxAgeMs: () => number,
    private readonly hasBroker: boolean,
    private readonly patienceMs = 60_000,
  ) {}

  /** Settles as a `ChatListener` must: pending while the message waits, and rejected only for good. */
  add(message: ChatMessage, firstCopy?: string): Promise<void> {
    if (this.#closing) return Promise.reject(closed());
    // Without the journal, the broker cannot tell that a source repeats what the last run left waiting.
    // A plain app may instead have copied a message to send other words.
    const key = this.hasBroker ? message.id : `${message.id} ${message.message}`;
    const earlier = this.#outcomes.get(key);
    if (earlier) return earlier;
    if (this.#waiting.length >= FULL.count || this.#characters >= FULL.characters) {
      return Promise.reject(
        new ChatError('BUSY', '10,000 messages or 16 MiB already wait to go out. Try again later.'),
      );
    }
    const outcome = new Promise<void>((resolve, reject) => {
      const settle = (error?: Error): void => {
        this.#outcomes.delete(key);
        this.#characters -= message.message.length;
        return error ? reject(error) : resolve();
      };
      this.#characters += message.message.length;
      // A crash makes the broker repeat no more than it hands over at once.
      const isFresh = ++this.#counts.taken > AT_ONCE && message.time >= this.#openedAt;
      this.#waiting.push(new Letter(message, settle, isFresh, firstCopy));
      this.#wake();
    });
    this.#outcomes.set(key, outcome);
    return outcome;
  }

  get isIdle(): boolean {
    return this.#waiting.length + this.#flights.size === 0;
  }

  /** Whether a message or an edit of it waits, or is under way. */
  holds(id: string): boolean {
    return (
      this.#flying().some((letter) => letter.isOf(id)) ||
      this.#waiting.some((letter) => letter.isOf(id) && letter.isWanted())
    );
  }

  /** Keeps a message and its edits from being sent. If the message itself was here, it tells whether a post may exist. */
  retract(id: string): Fate | undefined {
    const flying = this.#flying().filter((letter) => letter.isOf(id));
    const letters = [...flying, ...this.#waiting.filter((letter) => letter.isOf(id) && letter.isWanted())];
    const own = letters.find(({ message }) => message.id === id);
    // The broker counts it as skipped. An app that has deleted it expects no error.
    for (const letter of letters)
      letter.settle(this.hasBroker ? new Refused('It is deleted or withheld.') : undefined);
    this.#wake();
    if (!own) return undefined;
    const mayBePosted =
      own.mayRepeat || own.made.size > 0 || flying.includes(own) || this.#isFromLastRun(own);
    if (mayBePosted) return 'doubtful';
    return own.message.time < this.#openedAt ? 'unsent by this run' : 'unsent';
  }

  connect(route: Route): void {
    this.#route = route;
    this.#endPause();
  }

  /** Ends the pause, unless it is for a rate limit. */
  retry(): void {
    if (performance.now() >= this.#joinUntil) this.#endPause();
  }

  /** The connection is over, so what is under way has lost its answer. */
  disconnect(): void {
    for (const flight of [...this.#flights]) {
      this.#landed(flight, new Error('the connection ended before the answer came'));
    }
  }

  /** While connected, lets messages go on until `graceOver`. Rejects the rest with `CLOSED`, and is then empty. */
  async handBack(graceOver: Promise<unknown>): Promise<void> {
    const idle = new Promise<void>((resolve) => (this.#closing = { idle: resolve }));
    if (this.#route?.holdsPosts) this.#rejectWaiting();
    this.#route?.windDown();
    this.#wake();
    await Promise.race([idle, graceOver]);
    this.#waiting.unshift(...this.#flying());
    this.#rejectWaiting();
    this.#flights.clear();
    this.#failed.clear();
    this.#leaving = undefined;
    clearTimeout(this.#pause);
    this.#pause = undefined;
  }

  /** Takes messages again after `handBack`, which may be the same ones. */
  reopen(): void {
    this.#closing = undefined;
    this.#counts.taken = 0;
  }

  #flying(): Letter[] {
    return [...this.#flights].flat();
  }

  /** The last run may have ended between its post and the answer. */
  #isFromLastRun({ message }: Letter): boolean {
    return this.#counts.posted < (this.#route?.underWay ?? 1) && message.time < this.#openedAt;
  }

  #rejectWaiting(): void {
    for (const letter of this.#waiting.splice(0)) letter.settle(closed());
  }

  /** Once the running code is done, so that messages that come together are seen together. */
  #wake(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => {
      this.#isDue = false;
      while (this.#sendNext());
      if (this.#flights.size === 0 && (this.#waiting.length === 0 || !this.#route?.isOpen))
        this.#closing?.idle();
    });
  }

  #sendNext(): boolean {
    const route = this.#route;
    if (!route?.isOpen || this.#pause || this.#leaving || this.#failed.size > 0) return false;
    const first = this.#firstWaiting();
    const isIdle = this.#flights.size === 0;
    if (!first && isIdle) route.report(undefined);
    if (!first || this.#flights.size >= Math.min(route.underWay, this.#window)) return false;
    const joins = performance.now() < this.#joinUntil;
    if (!isIdle && (joins || route.needsTurn(first))) return false;
    if (joins || route.needsTurn(first)) this.#waiting = this.#waiting.filter((letter) => letter.isWanted());
    if (joins) this.#waiting = route.arrange?.(this.#waiting) ?? this.#waiting;
    first.mayRepeat ||= this.#isFromLastRun(first);
    const { count, send } = route.plan(first, this.#waiting, joins);
    const flight: Flight = [first, ...this.#waiting.splice(0, count).slice(1)];
    this.#flights.add((this.#leaving = flight));
    send({
      // Its posts would overtake those that have failed, or that the driver has just given back.
      isOver: () =>
        !this.#flights.has(flight) || this.#failed.size > 0 || (!!this.#closing && route.holdsPosts),
      // An edit is made again whether or not the last run has made it, so it does not show how far that came.
      posts: () => void (first.message.replaces ?? this.#counts.posted++),
      left: () => {
        if (this.#leaving === flight) this.#leaving = undefined;
        this.#wake();
      },
    }).then(
      () => this.#landed(flight),
      (error: unknown) =>
        this.#landed(flight, error instanceof Error ? error : new Error(describeError(error))),
    );
    return true;
  }

  #firstWaiting(): Letter | undefined {
    for (let first; (first = this.#waiting[0]); this.#waiting.shift()) {
      // The broker cannot skip what it handed over before an outage.
      const isTooOld = ageOf(first.message.time) > this.maxAgeMs();
      if (isTooOld)
        first.settle(new Refused('It is older than catchUpHours, so it was not sent.', 'TOO_OLD'));
      if (first.isWanted()) return first;
    }
    return undefined;
  }

  #landed(flight: Flight, error?: Error): void {
    if (!this.#flights.has(flight) || this.#failed.has(flight)) return;
    if (this.#leaving === flight) this.#leaving = undefined;
    if (error && !(error instanceof Refused && flight.length === 1)) {
      this.#failed.set(flight, error);
    } else {
      for (const letter of flight) letter.settle(error);
      this.#flights.delete(flight);
      this.#window++;
      this.#failures = 0;
      if (this.#failed.size === 0) this.#route?.report(undefined);
    }
    if (this.#failed.size > 0 && this.#failed.size === this.#flights.size) this.#setBack();
    this.#wake();
  }

  /** Puts back all that has failed, and pauses for the first failure. */
  #setBack(): void {
    const failed = [...this.#flights].map((flight) => ({ flight, error: this.#failed.get(flight) }));
    for (const { flight, error } of failed)
      for (const letter of flight) letter.failed(error, this.patienceMs);
    this.#waiting.unshift(...failed.flatMap(({ flight }) => flight));
    this.#flights.clear();
    this.#failed.clear();
    const error = failed[0]?.error;
    // A driver that holds posts sees to their order itself.
    this.#window = this.#route?.holdsPosts && isDelay(error) ? Infinity : 1;
    if (this.#closing && this.#route?.holdsPosts) return this.#rejectWaiting();
    if (error instanceof Refused || !this.#route?.isOpen) return;
    const ms = Math.min(pauseAfter(error, ++this.#failures), this.#waiting[0]?.longestPauseMs ?? Infinity);
    if (error instanceof TryAgain) this.#joinUntil = performance.now() + ms + JOIN_FOR_MS;
    if (error instanceof TryAgain) this.#route.report(undefined);
    else if (isDelay(error) || this.#failures >= DOWN_AFTER) this.#route.report(describeError(error));
    this.#pause = setTimeout(() => this.#endPause(), ms);
  }

  #endPause(): void {
    clearTimeout(this.#pause);
    this.#pause = undefined;
    this.#wake();
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The channel was closed before the message was confirmed.');
}
