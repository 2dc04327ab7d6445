import type { Connection } from '@chat/api/channel';
import { isAfter, type Message } from './message.js';

/** As many as a page of history has. */
const MOST = 100;
/** A younger message may not be in the history yet. */
export const SETTLED_MS = 10_000;

/** The newest messages that were relayed from a channel. Its history has no deletions, but lacks what was deleted. */
export class Recent {
  /** The last history lacked a message that was too young to tell. */
  hasDoubts = false;
  readonly #key: string;

  constructor(
    private readonly positions: Connection['positions'],
    channel: string,
  ) {
    this.#key = `${channel} recent`;
  }

  /** Replies are left out, as the history does not list them. */
  async add({ ts, thread_ts: thread = ts }: Message): Promise<void> {
    const known = await this.#all();
    if (thread === ts && !known.includes(ts)) this.#save([...known, ts].slice(-MOST));
  }

  async remove(ts: string): Promise<void> {
    this.#save((await this.#all()).filter((other) => other !== ts));
  }

  /** Those that a history lacks. `listed` has all from its first message until `readAt`. */
  async missingFrom(listed: readonly Message[], readAt: number): Promise<string[]> {
    const shown = new Set(listed.filter(({ subtype }) => subtype !== 'tombstone').map(({ ts }) => ts));
    // What is older than the first may only be hidden, as in a workspace on the free plan.
    const isCovered = (ts: string): boolean => listed[0] !== undefined && !isAfter(listed[0].ts, ts);
    const missing = (await this.#all()).filter((ts) => isCovered(ts) && !shown.has(ts));
    const settled = missing.filter((ts) => Number(ts) * 1000 < readAt - SETTLED_MS);
    this.hasDoubts = settled.length < missing.length;
    return settled;
  }

  async #all(): Promise<string[]> {
    return (await this.positions.get(this.#key))?.split(' ').filter(Boolean) ?? [];
  }

  #save(all: readonly string[]): void {
    this.positions.set(this.#key, all.join(' '));
  }
}
