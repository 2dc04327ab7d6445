import QuickLRU from 'quick-lru';
import type { Reader } from './reader.js';
import { listen } from './socket.js';
import type { SlackEvent } from './wire.js';
import { ownMoveIn, type Workspace } from './workspace.js';

/** Further events are left unacknowledged, for Slack to repeat or the history to bring. */
const MOST_WAITING = { messages: 5_000, reactions: 2_500 };
const RIVAL =
  'Slack counts another connection of this app, which takes some of its events: those messages come late, ' +
  'and their deletions not at all. Stop the other program, or make an app for each at api.slack.com/apps.';

/** Hands the workspace's events to the channels. Its socket opens with the first channel that reads. */
export class Events {
  #fail!: (error: unknown) => void;
  /** Rejects when no more events come. */
  readonly failed = new Promise<never>((_, reject) => (this.#fail = reject));
  /** For each channel that the bot has just been invited to, the `ts` of that. */
  readonly invitations = new QuickLRU<string, string>({ maxSize: 1_000, maxAge: 60_000 });
  #opened: Promise<void> | undefined;
  #waiting = 0;
  readonly #readers = new Map<string, Reader>();

  constructor(private readonly workspace: Workspace) {}

  /** Resolves once events come. */
  subscribe(reader: Reader): Promise<void> {
    // The reader of a stay that has failed is kept until now, so that its events stay unacknowledged.
    for (const [name, { id, stay }] of this.#readers) {
      if (id === reader.id && stay.signal.aborted) this.#readers.delete(name);
    }
    this.#readers.set(reader.stay.name, reader);
    return (this.#opened ??= new Promise((opened) => void this.#listen(opened).catch(this.#fail)));
  }

  async #listen(opened: () => void): Promise<never> {
    const { api, connection, directory } = this.workspace;
    // Slack repeats what it could not send as soon as there is a socket, so the other channels must know their ids.
    await directory.listing?.catch(() => undefined);
    return listen(api, {
      onEvent: (...delivery) => void this.#take(...delivery).catch(this.#fail),
      onOpen: (isFirst, hasRival) => {
        if (hasRival) connection.log.warn(RIVAL);
        if (isFirst) opened();
        else for (const reader of this.#readers.values()) void reader.stay.inTurn(() => reader.catchUp());
      },
    });
  }

  async #take(event: SlackEvent, isRepeat: boolean, ack: () => void): Promise<void> {
    const { connection } = this.workspace;
    if (this.#waiting >= MOST_WAITING[event.type === 'message' ? 'messages' : 'reactions']) return;
    const channel = (event.type === 'message' ? event : event.item).channel ?? '';
    if (event.type === 'message' && ownMoveIn(event, this.workspace) === 'join') {
      this.invitations.set(channel, event.ts);
      connection.retry();
    }
    this.#waiting++;
    const readers = [...this.#readers.values()].filter(({ id }) => id === channel);
    const taken = await Promise.all(readers.map((reader) => reader.hear(event, isRepeat)));
    await connection.whenSafe();
    this.#waiting--;
    // If the socket is gone, the event comes again and is known as a repeat.
    if (taken.every(Boolean)) ack();
  }
}
