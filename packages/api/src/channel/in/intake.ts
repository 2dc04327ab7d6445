import { ChatError, describeError } from '../../error.js';
import { SerialQueue } from '../../serial-queue.js';
import type { Connection } from '../contract/connection.js';
import type { Shared } from '../shared.js';
import { Inbox } from './inbox.js';
import type { Place } from './place.js';
import { Speaking } from './speaking.js';

/** With so many of a channel's messages not yet accepted, its driver waits; with `most`, the connection ends. */
const PENDING = { room: 1_000, most: 10_000 };

/** What comes from one channel. A file that stalls holds up only its own. */
interface Lane {
  readonly queue: SerialQueue;
  readonly inbox: Inbox;
  pending: number;
}

/** Lines up all that one connection receives. After a failure no position moves, so none passes a lost message. */
export class Intake {
  /** Resolves when all that was received so far has been dealt with. */
  settled: Promise<unknown> = Promise.resolve();
  failure: Error | undefined;
  readonly #lanes = new WeakMap<Place, Lane>();
  /** The positions that wait for the messages before them. */
  readonly #ahead = new Map<string, string>();
  #hasSkipped = false;
  #lastFleeting: Promise<unknown> | undefined;
  #isShut = false;
  /** A driver that keeps a position, or acknowledges what is safe, is given again what the hub has not taken. */
  #canReadAgain = false;

  /** `stop` ends the connection. */
  constructor(
    private readonly shared: Shared,
    private readonly stop: AbortController,
  ) {}

  /**
   * Runs a task in its channel's turn. Resolves when there is room for more. What the network will not give again is
   * taken even while the connection closes, until `shut`.
   */
  take(place: Place | undefined, task: (inbox: Inbox) => Promise<void>, isFleeting = false): Promise<void> {
    if (!place) return Promise.resolve();
    const lane = this.#laneOf(place);
    if (lane.pending >= PENDING.most) this.#refuse(place, '10,000 messages already wait to come in');
    lane.pending++;
    const done = lane.queue
      .run(async () => {
        this.#hasSkipped ||= isFleeting ? this.#isShut : this.shared.closed.aborted;
        if (isFleeting && this.#isShut) return place.drop('the channel closed before the hub could take it');
        if (!isFleeting && this.#isBroken) return;
        await task(lane.inbox).catch((error: unknown) => this.#refuse(place, error));
      })
      .then(() => lane.inbox.accepted)
      .then(() => void lane.pending--);
    this.settled = this.settled.then(() => done);
    if (isFleeting) this.#lastFleeting = this.settled;
    return lane.pending > PENDING.room || this.#isBroken ? this.#checked(done) : Promise.resolve();
  }

  /** The same for what refers to earlier posts, which must be linked first. */
  takeChange(place: Place | undefined, task: (speaking: Speaking) => Promise<void>): Promise<void> {
    return this.take(place, (inbox) => inbox.accepted.then(() => task(inbox.speaking)));
  }

  /** Also while closing: what was accepted must still be acknowledged, or it would come again. */
  readonly whenSafe = (): Promise<void> => {
    this.#canReadAgain = true;
    return this.#checked(this.settled.then(() => (this.#isBroken ? undefined : this.shared.positions.safe)));
  };

  readonly positions: Connection['positions'] = {
    get: async (key) => {
      this.#canReadAgain = true;
      return this.#ahead.get(key) ?? this.shared.positions.get(key);
    },
    set: (key, position) => {
      this.#ahead.set(key, position);
      this.settled = this.settled.then(() => {
        if (this.#isBroken) return;
        this.shared.positions.set(key, position);
        if (this.#ahead.get(key) === position) this.#ahead.delete(key);
      });
    },
  };

  /** Ends the connection for a reason. */
  fail(reason: string): void {
    this.failure ??= new Error(reason);
    this.stop.abort();
  }

  /** Waits for what will not come again. After that, nothing more reaches the hub. */
  async shut(timeUp: Promise<void>): Promise<void> {
    await Promise.race([this.#lastFleeting, timeUp]);
    this.#isShut = true;
  }

  get #isBroken(): boolean {
    return this.failure !== undefined || this.#hasSkipped;
  }

  #refuse({ settings }: Place, error: unknown): void {
    this.fail(`a message on ${settings.name} was not accepted: ${describeError(error)}`);
  }

  #checked(done: Promise<unknown>): Promise<void> {
    const checked = done.then(() => {
      if (this.#isBroken) throw this.failure ?? new ChatError('CLOSED', 'The channel is closed.');
    });
    // A driver need not wait for it.
    checked.catch(() => undefined);
    return checked;
  }

  #laneOf(place: Place): Lane {
    const lane = this.#lanes.get(place) ?? {
      queue: new SerialQueue(),
      pending: 0,
      inbox: new Inbox(new Speaking(place, this.shared), {
        comesAgain: () => this.#canReadAgain && this.stop.signal.aborted,
        refuse: (error) => this.#refuse(place, error),
      }),
    };
    this.#lanes.set(place, lane);
    return lane;
  }
}
