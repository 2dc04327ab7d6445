import { type ChatMessage, type Receipt, SerialQueue } from '@chat/api';
import type { Context } from './context.js';
import type { Eraser } from './eraser.js';
import type { Files } from './files.js';
import type { Objects } from './wire.js';

/** Past so many messages behind a download, reading waits. */
const MOST_BEHIND = 1_000;
const NEVER = new Promise<never>(() => undefined);

/** Hands messages to the hub, in the order of each room. One whose files must be fetched holds up only its own room. */
export class Arrivals {
  readonly #lanes = new Map<string, SerialQueue>();
  #submitted: Promise<void> = Promise.resolve();
  #queued: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    private readonly files: Files,
    private readonly eraser: Eraser,
  ) {}

  /** Resolves once a crash can lose nothing that was taken so far. Reading does not wait for that; saving does. */
  get safe(): Promise<unknown> {
    return Promise.all([this.#submitted, this.#queued]);
  }

  /** Resolves once the message is accepted, or stands in line. */
  async take(message: ChatMessage, objects: Objects | undefined): Promise<void> {
    const { room, deletes } = message;
    if (deletes !== undefined) void this.eraser.forget({ ...message, deletes });
    const toFetch = this.context.host.files?.current && objects;
    if (deletes !== undefined || !(toFetch ?? this.#lanes.has(room))) {
      this.#submitted = (await this.#submit(message))?.safe ?? this.#submitted;
      return;
    }
    const lane = this.#lanes.get(room) ?? new SerialQueue();
    this.#lanes.set(room, lane);
    // The next in line need not wait for this one's receipt: the broker keeps the order of the calls.
    const handed = lane.run(async () => ({
      receipt: this.#submit(toFetch ? await this.files.download(message, toFetch) : message),
    }));
    // Only a hub that is stopping fails here. The position then stays before the message.
    const safe = handed.then(async ({ receipt }) => (await receipt)?.safe).catch(() => NEVER);
    this.#queued = this.#queued.then(() => safe);
    const left = Promise.allSettled([handed]).then(
      () => lane.isIdle && this.#lanes.get(room) === lane && this.#lanes.delete(room),
    );
    if (lane.size > MOST_BEHIND) await left;
  }

  async #submit(message: ChatMessage): Promise<Pick<Receipt, 'safe'> | undefined> {
    const remains = this.context.deleted.remainsOf(message);
    return remains && this.context.host.submit(remains);
  }
}
