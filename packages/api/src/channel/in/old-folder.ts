import { stat } from 'node:fs/promises';
import type { History } from '../contract/incoming.js';
import type { Shared } from '../shared.js';

/** So many missed items are looked through before the first is passed on. */
const LOOK_AHEAD = 10_000;

interface Channel {
  readonly id: string;
}

/** When a run ended, and in which folder. */
interface Stop {
  readonly time: number;
  readonly folder: string;
}

/**
 * Notices a data folder that was put back by hand. It is a copy of the one in which the hub stopped, and the network has a later
 * post of the hub's that it does not know. So the hub has run since, and has relayed what was said before that post.
 */
export class OldFolder {
  readonly #connectedAt = Date.now();
  readonly #relayedUpTo = new Map<string, number>();

  constructor(private readonly shared: Shared) {}

  async noteStop(channels: readonly Channel[]): Promise<void> {
    const stop: Stop = { time: Date.now(), folder: await this.#folder() };
    await Promise.all(channels.map(({ id }) => this.shared.memory.set(`stop ${id}`, JSON.stringify(stop))));
  }

  wasRelayed(channel: Channel | undefined, time: number | undefined): boolean {
    return time !== undefined && time <= (this.#relayedUpTo.get(channel?.id ?? '') ?? -Infinity);
  }

  /** Passes on all items, as deletions among them still count. `gap` is told if talk will be left out. */
  async *lookThrough<Item>(
    { id: endpoint }: Channel,
    missed: AsyncIterable<Item>,
    ownPost: NonNullable<History<Item>['ownPost']>,
    gap: (reason: string) => Promise<void>,
  ): AsyncGenerator<Item> {
    const { memory, links } = this.shared;
    const saved = await memory.get(`stop ${endpoint}`).catch(() => undefined);
    const stop = saved === undefined ? undefined : (JSON.parse(saved) as Stop);
    const isCopy = stop !== undefined && stop.folder !== (await this.#folder());
    const wasAway = (time: number): boolean => time > (stop?.time ?? 0) && time < this.#connectedAt;
    const held: Item[] = [];
    for await (const item of missed) {
      const own = isCopy ? ownPost(item) : undefined;
      if (own && wasAway(own.time) && (await links.of(endpoint, { remoteId: own.id })).length === 0) {
        if (!this.#relayedUpTo.has(endpoint))
          await gap("the hub's data is from a backup, so it leaves out what it has relayed since");
        this.#relayedUpTo.set(endpoint, own.time);
      }
      if (held.push(item) > (isCopy ? LOOK_AHEAD : 0)) yield* held.splice(0, 1);
    }
    yield* held;
    if (stop) await memory.set(`stop ${endpoint}`, undefined);
  }

  /** A copy differs in this. Without it, another program that posts from the hub's account would look the same. */
  async #folder(): Promise<string> {
    const found = await stat(this.shared.host.component?.dataDir ?? '').catch(() => undefined);
    return found ? `${found.ino} ${found.birthtimeMs}` : '';
  }
}
