import { ChatError, type ChatMessage, describeError, type Logger, plainText, type Send } from '@chat/api';
import type { JsMsg, StreamInfo } from '@nats-io/jetstream';
import type { Position, Progress } from './records.js';
import type { Subjects } from './subjects.js';
import { decodeEntry } from './wire.js';

/** Of one kind of trouble, the console hears at most so often. The log and the counts have it all. */
const WARN_EVERY_MS = 60_000;

export interface InboxOptions {
  readonly node: string;
  readonly subjects: Subjects;
  /** Undefined for all. */
  readonly rooms: readonly string[] | undefined;
  readonly senderId: string;
  readonly send: Send;
  readonly log: Logger | undefined;
}

/** Hands the stream's entries to `send`, and remembers across connections how far they were accepted. */
export class Inbox {
  readonly progress: Progress = { created: '', positions: {}, invalid: 0, missed: 0 };
  readonly #accepting = new Set<Promise<unknown>>();
  readonly #warnedAt = new Map<string, number>();
  isClosed = false;

  constructor(private readonly options: InboxOptions) {}

  /** Works out where to read on: after an earlier run, after the last connection, or else at the present. */
  resume({ created, state }: StreamInfo, inherited: Progress | undefined): void {
    const { node, subjects, rooms = [undefined], log } = this.options;
    const earlier = Object.assign(this.progress, inherited);
    const known = Object.values(earlier.positions).sort((a, b) => (a.sequence ?? 0) - (b.sequence ?? 0));
    if (known.length === 0) log?.info(`The node ${node} is new to NATS, and starts at the present.`);
    else if (created !== earlier.created || known.some(({ sequence = 0 }) => sequence > state.last_seq)) {
      log?.warn(
        `The stream ${subjects.stream} was replaced or cut back, so what this hub had not read of it is lost. Reading on by time.`,
      );
      for (const position of known) delete position.sequence;
    }
    const present = {
      sequence: state.last_seq,
      time: Math.max(Date.parse(created), Date.parse(state.last_ts)),
    };
    const filters = rooms.map((room) => subjects.messages(room));
    // After a change of rooms, a new filter begins where the slowest old one stood, and so misses nothing.
    earlier.positions = Object.fromEntries(
      filters.map((filter) => [filter, { ...(earlier.positions[filter] ?? known[0] ?? present) }]),
    );
    earlier.created = created;
  }

  /** Moves `position` past the entries once all their messages are accepted. Otherwise they are read again. */
  async accept(entries: readonly JsMsg[], position: Position): Promise<void> {
    const last = entries.at(-1);
    if (!last) return;
    const { node, subjects, senderId } = this.options;
    const sent: Promise<unknown>[] = [];
    const invalid = new Map<JsMsg, unknown>();
    for (const entry of entries.filter(({ subject }) => !subject.endsWith(`.${node}`))) {
      try {
        sent.push(...decodeEntry(entry, subjects, senderId).map(this.#send));
      } catch (error) {
        invalid.set(entry, error);
      }
    }
    const accepting = Promise.allSettled(sent).then((outcomes) => {
      const refusal = outcomes.find((outcome) => outcome.status === 'rejected');
      if (refusal) {
        const reason = describeError(refusal.reason).replace(/\.$/, '');
        throw new ChatError(
          'NATS_NOT_ACCEPTED',
          `a message was not accepted (${reason}), and waits in the stream.`,
        );
      }
      for (const [entry, error] of invalid) this.#setAside(entry, error);
      position.sequence = last.seq;
      position.time = last.time.getTime();
    });
    this.#accepting.add(accepting);
    await accepting.finally(() => this.#accepting.delete(accepting));
  }

  /** Reports entries that the stream dropped before they were read. Their subjects are gone with them. */
  missed(count: number, filter: string): void {
    this.progress.missed += count;
    this.#report(
      `missed ${filter}`,
      `The stream dropped ${count} ${count === 1 ? 'entry' : 'entries'} that this hub had not read, so messages for ${filter} may be missing. Raise the stream's limits, or keep outages shorter.`,
    );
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

  readonly #send = async (message: ChatMessage): Promise<unknown> => await this.options.send(message);

  #setAside({ seq, subject }: JsMsg, why: unknown): void {
    this.progress.invalid++;
    this.#report(
      'invalid',
      `Entry ${seq} of the stream (${plainText(subject).slice(0, 200)}) is set aside: ${describeError(why)} "nodes" counts such entries.`,
    );
  }

  #report(kind: string, text: string): void {
    const isDue = performance.now() - (this.#warnedAt.get(kind) ?? -Infinity) > WARN_EVERY_MS;
    if (isDue) this.#warnedAt.set(kind, performance.now());
    this.options.log?.[isDue ? 'warn' : 'info'](text);
  }
}
