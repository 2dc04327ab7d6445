import type { EndpointStatus } from '@chat/api';
import QuickLRU from 'quick-lru';
import { type Caller, mayUse } from '../access/caller.js';
import type { Host } from '../host.js';
import type { System } from './system.js';

/** A place that messages do not reach now. */
export interface Outage {
  readonly name: string;
  /** It is the broker, so nothing is relayed at all. */
  readonly isBroker?: true;
  /** In the caller's rooms. Absent if the journal cannot say. */
  readonly waiting?: number | undefined;
  /** Absent for all rooms. */
  readonly rooms?: readonly string[] | undefined;
  /** Only the owner is told. */
  readonly reason?: string | undefined;
}

/** Tells each caller of the outages in their own rooms, and nothing about other rooms. */
export class Outages {
  /** Counting reads a backlog, so all pages share each count until the backlog changes. */
  readonly #counts = new QuickLRU<string, Promise<number | undefined> | undefined>({ maxSize: 1_000 });

  constructor(private readonly host: Pick<Host, 'countWaiting'>) {}

  /** An endpoint that is not running counts only while something of the caller's waits for it. */
  async of({ endpoints, journal }: System, caller: Caller): Promise<Outage[]> {
    if (!journal) return [{ name: 'broker', isBroker: true }];
    const outages: Outage[] = [];
    for (const endpoint of endpoints) {
      const rooms = endpoint.rooms?.filter((room) => mayUse(caller, room));
      if (endpoint.state === 'up' || rooms?.length === 0) continue;
      const waiting = caller.rooms ? await this.#count(endpoint, caller.rooms) : endpoint.waiting;
      if (endpoint.state !== 'down' && !waiting) continue;
      const name = nameOf(endpoint, endpoints);
      outages.push({ name, waiting, rooms, reason: caller.role === 'owner' ? endpoint.reason : undefined });
    }
    return outages;
  }

  async #count(
    { id, accepted, waiting }: EndpointStatus,
    rooms: readonly string[],
  ): Promise<number | undefined> {
    const key = JSON.stringify([id, accepted, waiting, rooms]);
    if (!this.#counts.has(key))
      this.#counts.set(
        key,
        this.host.countWaiting?.(id, rooms)?.catch(() => undefined),
      );
    return this.#counts.get(key);
  }
}

/** `irc://host:6667/#dev` is `libera #dev` to those who chat there. One that is not running has no label, and may need its host. */
function nameOf({ id, network }: EndpointStatus, all: readonly EndpointStatus[]): string {
  const short = (address: string, label = '$1'): string =>
    address.replace(/^(.*?):\/\/[^/]*\/?/, `${label} `).trim();
  if (network !== undefined) return short(id, network.replaceAll('$', '$$$$'));
  return all.some((other) => other.id !== id && short(other.id) === short(id)) ? id : short(id);
}
