import type { Devices, Session } from './devices.js';
import { Failure, type RoomEvent, type Rooms } from './rooms.js';

const MOST_IN_TIMELINE = 100;
const MOST_IN_PAGE = 1_000;

interface Filter {
  room?: { rooms?: string[]; state?: { types?: string[] }; timeline?: { limit?: number; types?: string[] } };
}

function tokenOf(position: number, ofDevices = 0): string {
  return `s${position}_${ofDevices}_1`;
}

/** One from the future is accepted. Those that `/messages` gives begin with `t`. */
function positionOf(token: string | null): number | undefined {
  if (token === null) return undefined;
  const found = /^(?:s|t\d+-)(\d+)_\d+_1$/.exec(token);
  if (!found) throw new Failure(400, 'M_UNKNOWN', 'Invalid stream token');
  return Number(found[1]);
}

/** The answer to `/sync` as things stand. It has no `rooms`, `to_device` or `device_lists` if there is nothing new in them. */
export function sync(
  rooms: Rooms,
  devices: Devices,
  session: Session,
  query: URLSearchParams,
): { next_batch: string; rooms?: object; to_device?: object; device_lists?: object } {
  const { user } = session;
  const since = positionOf(query.get('since'));
  const { room: filter = {} } = JSON.parse(query.get('filter') ?? '{}') as Filter;
  const limit = Math.min(filter.timeline?.limit ?? 10, MOST_IN_TIMELINE);
  const now = rooms.stream.length;
  const sections: Partial<Record<'invite' | 'join' | 'leave', Record<string, object>>> = {};
  const passes = (event: RoomEvent, types?: string[]): boolean => types?.includes(event.type) ?? true;
  for (const room of new Set(rooms.stream.slice(since).map((event) => event.room_id))) {
    if (filter.rooms?.includes(room) === false) continue;
    const membership = rooms.membership(room, user);
    const before = rooms.membership(room, user, since ?? 0);
    if (membership === 'invite' && before !== 'invite') {
      const events = rooms.allState(room).map(({ type, state_key, content, sender }) => {
        return { type, state_key, content, sender };
      });
      (sections.invite ??= {})[room] = { invite_state: { events } };
    } else if (membership === 'join' || before === 'join') {
      // A room that was joined since, or joined again, comes with its history.
      const hasJoined = rooms.stream
        .slice(since)
        .some((event) => event.room_id === room && event.state_key === user && isJoin(event));
      const all = rooms
        .visible(room, user, hasJoined ? 0 : (since ?? 0), now)
        .filter(([, event]) => passes(event, filter.timeline?.types));
      const shown = all.slice(Math.max(0, all.length - limit));
      const start = shown[0]?.[0] ?? now;
      const limited = shown.length < all.length;
      const state = hasJoined || limited ? rooms.allState(room, start) : [];
      (sections[membership === 'join' ? 'join' : 'leave'] ??= {})[room] = {
        timeline: { events: shown.map(([, event]) => inSync(event)), prev_batch: tokenOf(start), limited },
        state: { events: state.filter((event) => passes(event, filter.state?.types)).map(inSync) },
      };
    }
  }
  const sinceOfDevices = since === undefined ? undefined : Number(query.get('since')?.split('_')[1]);
  const { position, events, changed, counts } = devices.sync(session, sinceOfDevices);
  return {
    next_batch: tokenOf(now, position),
    ...counts,
    ...(Object.keys(sections).length > 0 && { rooms: sections }),
    ...(events.length > 0 && { to_device: { events } }),
    ...(changed.length > 0 && { device_lists: { changed } }),
  };
}

/** The answer to `/messages`. The last page with events still has an `end`. */
export function messages(rooms: Rooms, user: string, room: string, query: URLSearchParams): object {
  if (!/^(join|leave)$/.test(String(rooms.membership(room, user)))) rooms.checkJoined(room, user);
  const dir = query.get('dir');
  if (dir !== 'f' && dir !== 'b') throw new Failure(400, 'M_INVALID_PARAM', "'dir' must be 'b' or 'f'");
  const [from, to] = [positionOf(query.get('from')), positionOf(query.get('to'))];
  const now = rooms.stream.length;
  const found =
    dir === 'f'
      ? rooms.visible(room, user, from ?? 0, to ?? now)
      : rooms.visible(room, user, to ?? 0, from ?? now).reverse();
  const { senders } = JSON.parse(query.get('filter') ?? '{}') as { senders?: string[] };
  const page = found
    .filter(([, { sender }]) => senders?.includes(sender) ?? true)
    .slice(0, Math.min(Number(query.get('limit') ?? 10), MOST_IN_PAGE));
  const last = page.at(-1)?.[0];
  return {
    chunk: page.map(([, event]) => event),
    start: tokenOf(from ?? (dir === 'f' ? 0 : now)),
    ...(last !== undefined && { end: `t${page.length}-${dir === 'f' ? last + 1 : last}_0_1` }),
  };
}

function isJoin({ content, unsigned }: RoomEvent): boolean {
  return content.membership === 'join' && unsigned.prev_content?.membership !== 'join';
}

function inSync(event: RoomEvent): object {
  return { ...event, room_id: undefined };
}
