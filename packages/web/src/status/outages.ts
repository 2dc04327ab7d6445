import { type Caller, mayUse } from '../access/caller.js';
import type { System } from './system.js';

/** A place that messages do not reach now. */
export interface Outage {
  readonly name: string;
  /** Absent if the count could include messages of rooms that are not the caller's. */
  readonly waiting: number | undefined;
  /** Absent for all rooms. */
  readonly rooms: readonly string[] | undefined;
  /** Only the owner is told. */
  readonly reason: string | undefined;
}

/** The endpoints of a caller's rooms that are away. One that is not running counts only while something waits for it. */
export function outagesOf({ endpoints }: System, caller: Caller): Outage[] {
  const isOwner = caller.role === 'owner';
  return endpoints
    .filter(({ state, waiting }) => state === 'down' || (state !== 'up' && waiting > 0))
    .map(({ id, waiting, rooms, reason }) => ({
      // `irc://host:6667/#dev` is `irc #dev` to those who chat there.
      name: id.replace(/:\/\/[^/]*\/?/, ' ').trim(),
      waiting:
        (rooms?.every((room) => mayUse(caller, room)) ?? caller.rooms === undefined) ? waiting : undefined,
      rooms: rooms?.filter((room) => mayUse(caller, room)),
      reason: isOwner ? reason : undefined,
    }))
    .filter(({ rooms }) => rooms?.length !== 0);
}
