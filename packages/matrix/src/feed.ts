import { randomInt } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, patiently } from '@chat/api/channel';
import type { Keys } from './encryption/keys.js';
import { type Homeserver, v3 } from './homeserver.js';
import { type Sync, syncSchema } from './schemas.js';

const POLL_MS = 30_000;
/** The least time between two polls, if the first has brought nothing, or only a burst of the hub's own posts. */
const LEAST_POLL_MS = { nothing: 1_000, own: 20 };
const NONE = { types: [] };

/** What happened between two sync tokens, which are the server's marks in the stream of all events. */
export interface Batch extends Sync {
  readonly since?: string;
}

/** A sync of the rooms that `room` lets through. Without `since` it gives how things stand. */
export function sync(server: Homeserver, room: object, since?: string): Promise<Sync> {
  const filter = JSON.stringify({
    presence: NONE,
    account_data: NONE,
    room: { ephemeral: NONE, account_data: NONE, state: NONE, timeline: { limit: 1 }, ...room },
  });
  // Synapse answers a request that it has seen before from a cache, with a token that is minutes old.
  const timeout = POLL_MS - randomInt(5_000);
  return server.ask(syncSchema, v3`/sync`, { query: { since, filter, timeout, set_presence: 'offline' } });
}

/** Having no `since`, this request deletes no keys that wait for the hub. */
export async function currentToken(server: Homeserver): Promise<string> {
  return (await sync(server, { rooms: [] })).next_batch;
}

/**
 * The one long poll for all rooms. It keeps only the latest batch and waits for nobody: a room that has missed a batch
 * reads its own history, so a slow one never delays another.
 */
export class Feed {
  #latest: Batch = { next_batch: '' };
  readonly #news = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly server: Homeserver,
    private readonly connection: Connection,
    private readonly keys: Keys,
  ) {}

  /** Starts at the present. The keys that were sent while the hub was away come with the first answers. */
  async open(): Promise<void> {
    const first = await sync(this.server, { rooms: [] });
    await this.keys.receive(first);
    this.#latest = { next_batch: first.next_batch };
  }

  get token(): string {
    return this.#latest.next_batch;
  }

  /** Rejects when a poll fails. */
  async run(): Promise<never> {
    const { signal, retry } = this.connection;
    for (;;) {
      const [since, askedAt] = [this.token, performance.now()];
      const answer = await patiently(signal, () => sync(this.server, { timeline: { limit: 100 } }, since));
      await this.keys.receive(answer);
      const { join = {}, invite = {} } = answer.rooms ?? {};
      const events = Object.values(join).flatMap(({ timeline }) => timeline?.events ?? []);
      const isOwn = events.length > 0 && events.every((event) => event?.unsigned?.transaction_id);
      if (answer.next_batch !== since) {
        this.#latest = { ...answer, since };
        this.#news.emit('batch');
        if (Object.keys(invite).length > 0) retry();
      }
      const leastMs = this.token === since ? LEAST_POLL_MS.nothing : isOwn ? LEAST_POLL_MS.own : 0;
      const pauseMs = askedAt + leastMs - performance.now();
      if (pauseMs > 0) await sleep(pauseMs, undefined, { signal });
    }
  }

  /** The latest batch, as soon as that does not end at `token`. */
  async after(token: string, signal: AbortSignal): Promise<Batch> {
    if (token === this.token) await once(this.#news, 'batch', { signal });
    return this.#latest;
  }
}
