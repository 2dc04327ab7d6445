import QuickLRU from 'quick-lru';
import type { Reader, Workspace } from './reader.js';
import { type Envelope, listen } from './socket.js';

/** Further events are left unacknowledged, for Slack to repeat or the history to bring. */
const MOST_WAITING = 5_000;

/** Hands the workspace's events to the channels. Its socket opens with the first channel that reads. */
export class Events {
  #fail!: (error: unknown) => void;
  /** Rejects when no more events come. */
  readonly failed = new Promise<never>((_, reject) => (this.#fail = reject));
  /** Resolves when no socket is open any more. */
  closed: Promise<void> | undefined;
  #opened: Promise<void> | undefined;
  #waiting = 0;
  readonly #readers = new Map<string, Reader>();
  /** For each channel that the bot has just been invited to, the `ts` of that. */
  readonly #invitations = new QuickLRU<string, string>({ maxSize: 1_000, maxAge: 60_000 });

  constructor(
    private readonly workspace: Workspace,
    private readonly appToken: string,
  ) {}

  /** Resolves once events come. */
  subscribe(reader: Reader): Promise<void> {
    // The reader of a stay that has failed is kept until now, so that its events stay unacknowledged.
    for (const [name, { id, channel }] of this.#readers) {
      if (id === reader.id && channel.signal.aborted) this.#readers.delete(name);
    }
    this.#readers.set(reader.channel.name, reader);
    this.#opened ??= new Promise((opened) => {
      this.closed = this.#listen(opened).catch(this.#fail);
    });
    return this.#opened;
  }

  takeInvitation(channel: string): string | undefined {
    const ts = this.#invitations.get(channel);
    this.#invitations.delete(channel);
    return ts;
  }

  async #listen(opened: () => void): Promise<void> {
    const { api, connection, directory } = this.workspace;
    // Slack repeats what it could not send as soon as there is a socket, so the other channels must know their ids.
    await directory.whenListed();
    const onEvent = (envelope: Envelope): void => void this.#take(envelope).catch(this.#fail);
    const catchUp = (): void => this.#readers.forEach((reader) => reader.onGap());
    for (let onOpen = opened; ; onOpen = catchUp) {
      await listen(api, this.appToken, { log: connection.log, onOpen, onEvent });
    }
  }

  async #take({ event, isRepeat, ack }: Envelope): Promise<void> {
    const { connection, self } = this.workspace;
    if (this.#waiting >= MOST_WAITING) return;
    if (event.subtype?.endsWith('_join') && self.includes(event.user ?? '')) {
      this.#invitations.set(event.channel ?? '', event.ts);
      connection.retry();
    }
    this.#waiting++;
    const readers = [...this.#readers.values()].filter(({ id }) => id === event.channel);
    const taken = await Promise.all(readers.map((reader) => reader.hear(event, isRepeat)));
    await connection.whenSafe();
    this.#waiting--;
    // If the socket is gone, the event comes again and is known as a repeat.
    if (taken.every(Boolean)) await ack().catch(() => undefined);
  }
}
