import { ChatError, describeError, plainText } from '@chat/api';
import type { Arrivals } from './arrivals.js';
import type { Context } from './context.js';
import type { Losses } from './losses.js';
import type { Mark } from './record-format.js';
import { extendTrail } from './trail.js';
import { type DecodedEntry, decodeEntry, type StreamEntry } from './wire.js';

/** `report` tells what was amiss. It is for when the entry will not be read again, so that it counts once. */
type Read = Pick<DecodedEntry, 'messages' | 'objects'> & { report: () => void };

/** Hands the stream's entries to the hub, and moves the progress past those that were accepted. */
export class Receiver {
  isClosed = false;
  /** After a restore, this node's own deletions are read too, up to this entry. The backup may have their messages. */
  ownUpTo: number | undefined;
  readonly #accepting = new Set<Promise<unknown>>();

  constructor(
    private readonly context: Context,
    private readonly arrivals: Arrivals,
    readonly losses: Losses,
  ) {}

  /** Moves `position` past the entries once all their messages are accepted. Otherwise they are read again. */
  async accept(entries: readonly StreamEntry[], position: Mark): Promise<void> {
    const accepting = this.#accept(entries, position);
    this.#accepting.add(accepting);
    await accepting.finally(() => this.#accepting.delete(accepting));
  }

  /** Tells the readers to stop, and waits for what is under way. */
  close(): Promise<unknown> {
    this.isClosed = true;
    return this.settled();
  }

  /** Resolves when no position is about to move. */
  settled(): Promise<unknown> {
    return Promise.allSettled(this.#accepting);
  }

  async #accept(entries: readonly StreamEntry[], position: Mark): Promise<void> {
    const { node, progress, deleted } = this.context;
    const last = entries.at(-1);
    if (!last) return;
    await this.losses.announced;
    const read = entries.flatMap((entry) => {
      if (!entry.subject.endsWith(`.${node}`)) return this.#read(entry);
      return entry.seq <= (this.ownUpTo ?? 0) ? deletionsOf(this.#read(entry)) : [];
    });
    // A message is not relayed if its deletion has come with it.
    for (const { deletes } of read.flatMap(({ messages }) => messages))
      if (deletes !== undefined) deleted.add(deletes);
    const outcomes = await Promise.allSettled(
      read.flatMap(({ messages, objects }) =>
        messages.map((message) => this.arrivals.take(message, objects.get(message))),
      ),
    );
    const refusal = outcomes.find((outcome) => outcome.status === 'rejected');
    if (refusal) {
      const reason = describeError(refusal.reason).replace(/\.$/, '');
      throw new ChatError(
        'NATS_NOT_ACCEPTED',
        `a message was not accepted (${reason}), and waits in the stream.`,
      );
    }
    for (const { report } of read) report();
    const mark = { sequence: last.seq, time: last.time.getTime() };
    Object.assign(position, mark);
    extendTrail(progress.trail, mark);
  }

  #read(entry: StreamEntry): Read {
    const { subjects, id } = this.context;
    const subject = (): string => plainText(entry.subject).slice(0, 200);
    const setAside = (what: string, why: unknown): void =>
      this.losses.setAside(`${what} ${entry.seq} of the stream (${subject()})`, why);
    try {
      const { messages, objects, invalid, isGap } = decodeEntry(entry, subjects, id);
      const report = (): void => {
        for (const { place, error } of invalid) setAside(`Message ${place} in entry`, error);
        if (isGap) this.losses.lostBy(subject().replace(/.*\./, ''));
      };
      return { messages, objects, report };
    } catch (error) {
      return { messages: [], objects: new Map(), report: () => setAside('Entry', error) };
    }
  }
}

function deletionsOf({ messages, objects }: Read): Read {
  return { messages: messages.filter(({ deletes }) => deletes !== undefined), objects, report() {} };
}
