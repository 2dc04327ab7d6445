import { createMessage, describeError, type MessageDraft } from '@chat/api';
import type { Context, Session } from './context.js';
import { explain, isDenial } from './explain.js';
import { encodeEntry } from './wire.js';

/** Trouble that can come with every entry is told at most so often. The log and the counts have it all. */
const TELL_EVERY_MS = 60_000;

/**
 * Tells of what did not cross: the operator by a warning and the endpoint's `dropped`, and the people in the rooms by a
 * line. A gap of unknown size counts as one.
 */
export class Losses {
  /** Resolves once the lines so far are accepted, so that they stand where the gap is. */
  announced: Promise<unknown> = Promise.resolve();
  /** Resolves once they are safe. A checkpoint past a gap waits for that, or a crash could hide the gap. */
  safe: Promise<unknown> = Promise.resolve();
  #missedUpTo = 0;
  readonly #toldAt = new Map<string, number>();

  constructor(private readonly context: Context) {}

  setAside(what: string, why: unknown): void {
    this.context.progress.invalid++;
    const warning = `${what} is set aside: ${describeError(why)} "nodes" counts what is set aside.`;
    this.#report(1, warning, 'invalid');
  }

  unsent(why: unknown): void {
    this.#report(1, `A message that waited for its room is not sent: ${describeError(why)}`, 'unsent');
  }

  fileFailed(what: string, why: unknown): void {
    this.#report(1, `${what}: ${describeError(explain(why))}`, what);
  }

  /** The subjects of dropped entries are gone with them, so they may have been for other rooms. */
  droppedUnread(found: number, upTo: number, filter: string): void {
    // The readers of several rooms each find the same gap.
    const count = Math.min(found, upTo - this.#missedUpTo);
    if (count <= 0) return;
    this.#missedUpTo = upTo;
    this.context.progress.missed += count;
    const entries = `${count} ${count === 1 ? 'entry' : 'entries'}`;
    const warning = `The stream dropped ${entries} that this hub had not read, so messages for ${filter} may be missing. Raise the stream's limits, or keep outages shorter.`;
    if (this.#report(count, warning, 'dropped'))
      this.#announce(`NATS dropped ${entries} before this hub had read them`);
  }

  /** The stream is using its sequence numbers again. */
  streamRewound(): void {
    this.#missedUpTo = 0;
    const warning = `The stream ${this.context.subjects.stream} was replaced, or restored from a backup. This hub reads what it has now; what it had not read of the old one is lost.`;
    this.#report(1, warning);
    this.#announce('NATS has lost part of what it had stored');
  }

  dataRestored(): void {
    this.context.host.log?.warn(
      "This hub's data is older than its position in NATS, as after a restore from a backup. It reads again what the stream has since then.",
    );
  }

  dataWiped(): void {
    const warning = `This hub's data no longer has the position of the node ${this.context.node}, so it was wiped or replaced. The hub reads on from its position in NATS; messages that waited in the old data are lost.`;
    this.#report(1, warning);
    this.#announce('this hub has lost its data, with the messages that waited in it');
  }

  /** Another node has said so in a room, with `ownEntriesLost`. */
  lostBy(node: string): void {
    const warning = `NATS lost entries that it had confirmed to the node ${node}. Those that this hub had not read by then are missing.`;
    this.#report(1, warning, 'lost by another');
  }

  /**
   * A hub that had not read that far cannot notice the loss, so this node tells it, ahead of its next messages.
   * Resolves to the sequence number of its last line.
   */
  async ownEntriesLost({ manager, node, subjects }: Session): Promise<number> {
    const text = `Messages from the hub ${node} may be missing here: NATS lost them after it had confirmed them.`;
    let sequence = 0;
    for (const room of (await this.#rooms()) ?? ['main']) {
      const { data } = encodeEntry(node, [createMessage(this.#line(text, room))], 0, { gap: true });
      try {
        sequence = (await manager.jetstream().publish(subjects.messages(room, node), data)).seq;
      } catch (error) {
        if (!isDenial(error)) throw error;
      }
    }
    const warning =
      'NATS lost entries of this hub that it had confirmed. A hub that had not read them by then misses them, and is told so.';
    this.#report(1, warning);
    return sequence;
  }

  /** False if trouble of this `kind` was told a moment ago. */
  #report(count: number, text: string, kind?: string): boolean {
    const { health, host } = this.context;
    health.dropped += count;
    const isDue = !kind || performance.now() - (this.#toldAt.get(kind) ?? -Infinity) > TELL_EVERY_MS;
    if (kind && isDue) this.#toldAt.set(kind, performance.now());
    host.log?.[isDue ? 'warn' : 'info'](text);
    return isDue;
  }

  #announce(reason: string): void {
    const { host } = this.context;
    if (!host.rooms) return;
    const text = `Messages from other hubs may be missing here: ${reason}.`;
    const receipts = this.announced
      .then(async () =>
        Promise.all(((await this.#rooms()) ?? []).map((room) => host.submit(this.#line(text, room)))),
      )
      // Only a broker that is stopping refuses them, and the warning stands.
      .catch(() => []);
    this.announced = receipts;
    this.safe = receipts.then((all) => all.at(-1)?.safe);
  }

  async #rooms(): Promise<readonly string[] | undefined> {
    return this.context.settings.rooms ?? (await this.context.host.rooms?.());
  }

  #line(message: string, room: string): MessageDraft {
    return { senderId: this.context.id, sender: 'nats', kind: 'event', message, room };
  }
}
