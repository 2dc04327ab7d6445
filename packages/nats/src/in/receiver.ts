import { ChatError, type ChatMessage, describeError, plainText, type Receipt, SerialQueue } from '@chat/api';
import type { Context } from '../context.js';
import type { Eraser } from '../deleting/eraser.js';
import { download } from '../files/files.js';
import type { Mark } from '../progress/format.js';
import { extendTrail } from '../progress/trail.js';
import { type DecodedEntry, decodeEntry, type Objects, type StreamEntry } from '../wire.js';

/** Past so many messages behind a download, reading waits. */
const MOST_BEHIND = 1_000;
const NEVER = new Promise<never>(() => undefined);

type Read = DecodedEntry & { readonly entry: StreamEntry };

/** Hands the stream's messages to the hub, in the order of each room. A download holds up only its own room. */
export class Receiver {
  isClosed = false;
  /** After a restore, this node's own deletions are read too, up to this entry. The backup may have their messages. */
  ownUpTo: number | undefined;
  /** Resolves when no position is about to move. */
  settled: Promise<unknown> = Promise.resolve();
  /** The rooms that wait for a download. */
  readonly #lanes = new Map<string, SerialQueue>();
  #submitted: Promise<void> = Promise.resolve();
  #queued: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    private readonly eraser: Eraser,
  ) {}

  /** Resolves once a crash can lose nothing that was taken so far. Reading does not wait for that; saving does. */
  get safe(): Promise<unknown> {
    return Promise.all([this.#submitted, this.#queued]);
  }

  /** Moves `position` past the entries once all their messages are accepted. Otherwise they are read again. */
  accept(entries: readonly StreamEntry[], position: Mark): Promise<void> {
    const accepting = this.#accept(entries, position);
    this.settled = Promise.allSettled([this.settled, accepting]).then(() => undefined);
    return accepting;
  }

  /** Tells the readers to stop, and waits for what is under way. */
  close(): Promise<unknown> {
    this.isClosed = true;
    return this.settled;
  }

  async #accept(entries: readonly StreamEntry[], position: Mark): Promise<void> {
    const { progress, deleted } = this.context;
    const last = entries.at(-1);
    if (!last) return;
    const read = entries.flatMap((entry) => this.#read(entry) ?? []);
    // A message is not relayed if its deletion has come with it.
    for (const { messages } of read) for (const { deletes } of messages) if (deletes) deleted.add(deletes);
    const outcomes = await Promise.allSettled(
      read.flatMap(({ messages, objects }) => messages.map((each) => this.#take(each, objects.get(each)))),
    );
    const refusal = outcomes.find((outcome) => outcome.status === 'rejected');
    if (refusal) {
      const reason = describeError(refusal.reason).replace(/\.$/, '');
      throw new ChatError(
        'NATS_NOT_ACCEPTED',
        `a message was not accepted (${reason}), and waits in the stream.`,
      );
    }
    // Only now, as the entries will not be read again, so that each fault counts once.
    for (const each of read) if (each.isGap || each.invalid.length > 0) this.#report(each);
    const mark = { sequence: last.seq, time: last.time.getTime() };
    Object.assign(position, mark);
    extendTrail(progress.trail, mark);
  }

  #read(entry: StreamEntry): Read | undefined {
    const { node, subjects, id } = this.context;
    const isOwn = entry.subject.endsWith(`.${node}`);
    if (isOwn && entry.seq > (this.ownUpTo ?? 0)) return undefined;
    const nothing = { entry, messages: [], objects: new Map<never, never>(), invalid: [], isGap: false };
    try {
      const decoded = decodeEntry(entry, subjects, id);
      if (!isOwn) return { entry, ...decoded };
      return { ...nothing, messages: decoded.messages.filter(({ deletes }) => deletes !== undefined) };
    } catch (error) {
      return isOwn ? undefined : { ...nothing, invalid: [{ place: 0, error }] };
    }
  }

  #report({ entry, invalid, isGap }: Read): void {
    const { progress, losses } = this.context;
    const subject = plainText(entry.subject).slice(0, 200);
    progress.invalid += invalid.length;
    for (const { place, error } of invalid) {
      const what = `${place ? `Message ${place} in entry` : 'Entry'} ${entry.seq} of the stream (${subject})`;
      losses.report(
        `${what} is set aside: ${describeError(error)} "nodes" counts what is set aside.`,
        'invalid',
      );
    }
    const warning = `NATS lost entries that it had confirmed to the node ${subject.replace(/.*\./, '')}. Those that this hub had not read by then are missing.`;
    if (isGap) losses.report(warning, 'lost by another');
  }

  /** Resolves once the message is accepted, or stands in line. */
  async #take(message: ChatMessage, objects: Objects | undefined): Promise<void> {
    const { room, deletes } = message;
    if (deletes !== undefined) void this.eraser.forget(message);
    const toFetch = this.context.files?.current && objects;
    if (deletes !== undefined || !(toFetch ?? this.#lanes.has(room))) {
      this.#submitted = (await this.#submit(message))?.safe ?? this.#submitted;
      return;
    }
    const lane = this.#lanes.get(room) ?? new SerialQueue();
    this.#lanes.set(room, lane);
    // The next in line need not wait for this one's receipt: the broker keeps the order of the calls.
    const handed = lane.run(async () => ({
      receipt: this.#submit(toFetch ? await download(this.context, message, toFetch) : message),
    }));
    // Only a hub that is stopping fails here. The position then stays before the message.
    const safe = handed.then(async ({ receipt }) => (await receipt)?.safe).catch(() => NEVER);
    this.#queued = this.#queued.then(() => safe);
    const left = Promise.allSettled([handed]).then(
      () => lane.isIdle && this.#lanes.get(room) === lane && this.#lanes.delete(room),
    );
    if (lane.size > MOST_BEHIND) await left;
  }

  #submit(message: ChatMessage): Promise<Pick<Receipt, 'safe'>> | undefined {
    const remains = this.context.deleted.remainsOf(message);
    return remains && this.context.submit(remains);
  }
}
