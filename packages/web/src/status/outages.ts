import type { EndpointStatus } from '@chat/api';
import QuickLRU from 'quick-lru';
import { type Caller, mayUse } from '../access/caller.js';
import type { Host } from '../host.js';
import { describeSystem, type System } from './system.js';

/** Every open page asks, so they share one look at the hub for this long. */
const SHARED_MS = 250;

/** A place that messages do not reach now. */
interface Outage {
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
export function outagesOf(host: Host): (caller: Caller) => Promise<Outage[]> {
  let look: { system: System; at: number } | undefined;
  /** Counting reads a backlog, so all pages share each count until the backlog changes. */
  const counts = new QuickLRU<string, Promise<number | undefined> | undefined>({ maxSize: 1_000 });

  return async (caller) => {
    if (!look || performance.now() - look.at > SHARED_MS)
      look = { system: describeSystem(host), at: performance.now() };
    const { endpoints, journal } = look.system;
    if (!journal) return [{ name: 'broker', isBroker: true }];
    const outages: Outage[] = [];
    for (const endpoint of endpoints) {
      const { id, state, accepted, reason } = endpoint;
      const rooms = endpoint.rooms?.filter((room) => mayUse(caller, room));
      if (state === 'up' || rooms?.length === 0) continue;
      const key = JSON.stringify([id, accepted, endpoint.waiting, caller.rooms]);
      if (caller.rooms && !counts.has(key))
        counts.set(
          key,
          host.broker?.countWaiting?.(id, caller.rooms).catch(() => undefined),
        );
      const waiting = caller.rooms ? await counts.get(key) : endpoint.waiting;
      // An endpoint that is not running counts only while something of the caller's waits for it.
      if (state !== 'down' && !waiting) continue;
      const name = nameOf(endpoint, endpoints);
      outages.push({ name, waiting, rooms, reason: caller.role === 'owner' ? reason : undefined });
    }
    return outages;
  };
}

/** `irc://host:6667/#dev` is `libera #dev` to those who chat there. One that is not running has no label, and may need its host. */
function nameOf({ id, network }: EndpointStatus, all: readonly EndpointStatus[]): string {
  const short = (address: string, label = '$1'): string =>
    address.replace(/^(.*?):\/\/[^/]*\/?/, `${label} `).trim();
  if (network !== undefined) return short(id, network.replaceAll('$', '$$$$'));
  return all.some((other) => other.id !== id && short(other.id) === short(id)) ? id : short(id);
}
