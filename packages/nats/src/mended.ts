import { JetStreamApiError, type StoredMsg } from '@nats-io/jetstream';
import type { Session } from './context.js';
import { erase, scan } from './scan.js';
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
    created: string,
  ) {
    this.#prefix = `${session.subjects.mended}.${Date.parse(created)}`;
  }

  /** Those of every room, or of one node, oldest first. */
  async list(node = '*'): Promise<StandIn[]> {
    const { stream, mended } = this.session.subjects;
    const names = await subjectsIn(this.session, mended, `${this.#prefix}.*.*.${node}`);
    const standIns = names.map((name): StandIn => {
      const [number, ...rest] = name.split('.').slice(2);
      const [seq, subject] = [Number(number), [stream, ...rest].join('.')];
      const read = async (): Promise<StreamEntry | undefined> => {
        const found = await this.#latest(name);
        return found ? { seq, subject, data: found.data, time: found.time } : undefined;
      };
      return { seq, subject, read };
    });
    return standIns.sort((a, b) => a.seq - b.seq);
  }

  /** Mends each entry of a room, and then each that was mended before. It can be cut off anywhere, and run again. */
  async sweep(room: string, mend: Mend): Promise<void> {
    const { session } = this;
    const { stream, mended } = session.subjects;
    const tail = (subject: string): string => subject.slice(stream.length + 1);
    const filter = session.subjects.messages(room);
    const standIns = { stream: mended, filter: `${mended}.*.*.${tail(filter)}` };
    for (const range of [{ stream, filter }, standIns]) {
      for await (const { seq, subject, data } of scan(session, range)) {
        const remains = mend(data);
        if (!remains) continue;
        const name = range === standIns ? subject : `${this.#prefix}.${seq}.${tail(subject)}`;
        await this.#write(name, remains, mend);
        await erase(session, range.stream, seq);
      }
    }
  }

  #latest(name: string): Promise<StoredMsg | null> {
    return this.session.manager.streams.getMessage(this.session.subjects.mended, { last_by_subj: name });
  }

  /** Several hubs mend at once. Each builds on the latest version, so that none brings back what another took out. */
  async #write(subject: string, first: Uint8Array, mend: Mend): Promise<void> {
    const { manager, subjects } = this.session;
    await (this.#ensured ??= ensureMended(this.session));
    const latest = await this.#latest(subject);
    const remains = latest ? mend(latest.data) : first;
    if (!remains) return;
    try {
      const expect = { lastSubjectSequence: latest?.seq ?? 0 };
      await manager.jetstream().publish(subject, remains, { expect });
    } catch (error) {
      if (!(error instanceof JetStreamApiError && error.code === WRONG_LAST_SEQUENCE)) throw error;
      return this.#write(subject, first, mend);
    }
    if (latest) await erase(this.session, subjects.mended, latest.seq);
  }
}
