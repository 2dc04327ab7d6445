import type { HealthReporter, MessageDraft } from '@chat/api';
import type { Host } from './host.js';

/** Trouble that can come with every entry is told at most so often. The log and the counts have it all. */
const TELL_EVERY_MS = 60_000;

/** Tells of what did not cross: the operator by a warning and the endpoint's `dropped`, and the rooms by a line. */
export class Losses {
  /** Resolves once the lines so far are safe. A checkpoint past a gap waits for that, or a crash could hide the gap. */
  safe: Promise<unknown> = Promise.resolve();
  /** The end of the last gap in the stream. The readers of several rooms each find it, and it counts once. */
  missedUpTo = 0;
  readonly #toldAt = new Map<string, number>();

  constructor(private readonly endpoint: Host & { id: string; health: HealthReporter }) {}

  /** A gap of unknown size counts as one. False if trouble of this `kind` was told a moment ago. */
  report(warning: string, kind?: string, count = 1): boolean {
    const { health, log } = this.endpoint;
    health.dropped += count;
    const isDue = !kind || performance.now() - (this.#toldAt.get(kind) ?? -Infinity) > TELL_EVERY_MS;
    if (kind && isDue) this.#toldAt.set(kind, performance.now());
    log?.[isDue ? 'warn' : 'info'](warning);
    return isDue;
  }

  /** Tells this hub's rooms. Await it before reading on, so that the lines stand where the gap is. */
  async announce(reason: string): Promise<void> {
    const { broker, submit } = this.endpoint;
    if (!broker) return;
    const receipts = this.lines(`Messages from other hubs may be missing here: ${reason}.`)
      .then((lines) => Promise.all(lines.map(submit)))
      // Only a broker that is stopping refuses them, and the warning stands.
      .catch(() => []);
    this.safe = receipts.then((all) => all.at(-1)?.safe);
    await receipts;
  }

  /** A line for each room that is shared and in use. */
  async lines(message: string): Promise<MessageDraft[]> {
    const { id, settings, broker, history } = this.endpoint;
    const rooms = settings.rooms ?? [
      'main',
      ...(broker?.status().endpoints.flatMap(({ rooms }) => rooms ?? []) ?? []),
      ...((await history?.current?.rooms().catch(() => [])) ?? []),
    ];
    return [...new Set(rooms)].map((room) => ({
      senderId: id,
      sender: 'nats',
      kind: 'event',
      message,
      room,
    }));
  }
}
