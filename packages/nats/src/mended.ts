import { JetStreamApiError } from '@nats-io/jetstream';
import type { Context } from './context.js';
import { erase, scan } from './scan.js';
import type { Session } from './session.js';
import { ensureMended, subjectsIn } from './streams.js';
import type { StreamEntry } from './wire.js';

/** JetStream's code for a write that another has come before. */
const WRONG_LAST_SEQUENCE = 10_071;

/** An entry without what is deleted, or undefined if it has nothing of that. */
export type Mend = (data: Uint8Array) => Uint8Array | undefined;

/** Stands in for the erased entry `seq`, which had this subject. */
export interface StandIn {
  readonly seq: number;
  readonly subject: string;
  read(): Promise<StreamEntry | undefined>;
}

/**
 * JetStream can erase an entry, but not change it. So what remains of it goes into a second stream first, under the
 * entry's number, and a reader that comes to the hole takes it from there. Even an empty one tells a deletion from a loss.
 */
export class Mended {
  /** A stream that is made anew uses its numbers again, so the subjects have the time at which it was made. */
  readonly #prefix: string;
  #ensured: Promise<unknown> | undefined;

  constructor(
    private readonly session: Session,
    private readonly context: Context,
    created: string,
  ) {
    this.#prefix = `${context.subjects.mended}.${Date.parse(created)}`;
  }

  /** Those of every room, or of one node, oldest first. */
  async list(node = '*'): Promise<StandIn[]> {
    const { manager } = this.session;
    const { stream, mended } = this.context.subjects;
    const names = await subjectsIn(manager, mended, `${this.#prefix}.*.*.${node}`);
    const standIns = names.map((name): StandIn => {
      const [number, ...rest] = name.split('.').slice(2);
      const [seq, subject] = [Number(number), [stream, ...rest].join('.')];
      const read = async (): Promise<StreamEntry | undefined> => {
        const found = await manager.streams.getMessage(mended, { last_by_subj: name });
        return found ? { seq, subject, data: found.data, time: found.time } : undefined;
      };
      return { seq, subject, read };
    });
    return standIns.sort((a, b) => a.seq - b.seq);
  }

  /** Mends each entry of a room, and then each that was mended before. It can be cut off anywhere, and run again. */
  async sweep(room: string, mend: Mend): Promise<void> {
    const { subjects } = this.context;
    const { stream, mended } = subjects;
    const filter = subjects.messages(room);
    const tail = (subject: string): string => subject.slice(stream.length + 1);
    for await (const { seq, subject, data } of scan(this.session, { stream, filter })) {
      const remains = mend(data);
      if (!remains) continue;
      await this.#write(`${this.#prefix}.${seq}.${tail(subject)}`, remains, mend);
      await erase(this.session, stream, seq);
    }
    for await (const { seq, subject, data } of scan(this.session, {
      stream: mended,
      filter: `${mended}.*.*.${tail(filter)}`,
    })) {
      const remains = mend(data);
      if (!remains) continue;
      await this.#write(subject, remains, mend);
      await erase(this.session, mended, seq);
    }
  }

  /** Several hubs mend at once. Each builds on the latest version, so that none brings back what another took out. */
  async #write(subject: string, first: Uint8Array, mend: Mend): Promise<void> {
    const { manager } = this.session;
    const { mended } = this.context.subjects;
    await (this.#ensured ??= ensureMended(manager, this.context));
    const latest = await manager.streams.getMessage(mended, { last_by_subj: subject });
    const remains = latest ? mend(latest.data) : first;
    if (!remains) return;
    try {
      await manager
        .jetstream()
        .publish(subject, remains, { expect: { lastSubjectSequence: latest?.seq ?? 0 } });
    } catch (error) {
      if (!(error instanceof JetStreamApiError && error.code === WRONG_LAST_SEQUENCE)) throw error;
      return this.#write(subject, first, mend);
    }
    if (latest) await erase(this.session, mended, latest.seq);
  }
}
