import { MESSAGE_LIMITS } from '@chat/api';
import { reportUnread } from '../output/reasons.js';
import type { Report } from '../output/report.js';
import { isOff, isOn, isPlaceholder, type Table, textOf } from './table.js';

const KINDS = ['inout', 'in', 'out'] as const;
/** Its name may get a number behind it. */
const ROOM_BYTES = MESSAGE_LIMITS.room - 8;

/** One channel's place in one room. */
export interface Route {
  readonly gateway: string;
  readonly room: string;
  readonly kind: (typeof KINDS)[number];
  readonly account: string;
  readonly channel: string;
  /** The channel's password. */
  readonly key: string;
}

/** Makes a room of each gateway that is on, and of each channel of a `samechannelgateway`. Rooms are never merged. */
export function readRoutes(document: Table, report: Report): Route[] {
  const rooms = new Set<string>();
  const routes: Route[] = [];
  for (const [section, routesOf] of Object.entries({ gateway: ownRoutes, samechannelgateway: sameRoutes })) {
    for (const [index, gateway] of document.tables(section).entries()) {
      const name = gateway.text('name') || `${section}${index + 1}`;
      const [place, enable, before] = [`${section} ${name}`, gateway.get('enable'), routes.length];
      if (isOn(enable)) {
        for (const route of routesOf(gateway, name, rooms, report)) routes.push(route);
        if (routes.length === before) report.left.add(place, 'It has no channels.');
        leaveUnread(gateway, place, report);
      } else {
        report.left.add(place, 'It is off, as it has no enable=true.');
        if (!isOff(enable))
          report.gateway(name, 'Its enable is neither true nor false. Mend it, and migrate again.');
      }
    }
  }
  for (const { room, account, channel, key } of routes) {
    if (![room, channel.replace(/^(#|ID:)/, ''), key].some(isPlaceholder)) continue;
    report.toDo.add(
      `${account} in ${room}`,
      'Its gateway, channel or key looks like a placeholder. If a script fills that in, migrate the file that it makes.',
    );
  }
  return routes;
}

function* ownRoutes(gateway: Table, name: string, rooms: Set<string>, report: Report): Generator<Route> {
  const room = claim(rooms, roomName(name));
  if (room !== name) {
    const why = 'as rooms need distinct, short names without commas';
    report.toDo.add(`gateway ${name}`, `Its room is "${room}", ${why}. Give that name to its API clients.`);
  }
  for (const kind of KINDS) {
    for (const entry of gateway.tables(kind)) {
      const [account, channel] = [entry.text('account'), entry.text('channel')];
      yield { gateway: room, room, kind, account, channel, key: entry.text('options.key') };
      leaveUnread(entry, `gateway ${name}`, report);
    }
  }
}

function* sameRoutes(gateway: Table, name: string, rooms: Set<string>): Generator<Route> {
  const accounts = listOf(gateway.get('accounts'));
  for (const channel of new Set(listOf(gateway.get('channels')))) {
    const room = claim(rooms, roomName(`${name}-${channel.replace(/^#/, '')}`));
    for (const account of accounts)
      yield { gateway: `${name} (same channels)`, room, kind: 'inout', account, channel, key: '' };
  }
}

/** The name, or if that is taken, the name with a number. */
export function claim(taken: Set<string>, name: string): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name}-${number}`;
  taken.add(free);
  return free;
}

/** A name that can stand in a list of a `.cfg`. */
function roomName(name: string): string {
  const listable = name.replace(/[,\p{Cc}]|^["'\s]|\s$/gu, '_');
  return Buffer.from(listable).subarray(0, ROOM_BYTES).toString();
}

function listOf(value: unknown): string[] {
  return [value].flat().flatMap((item) => textOf(item) ?? []);
}

function leaveUnread(table: Table, place: string, report: Report): void {
  for (const [path, value] of table.takeUnread()) reportUnread(`${path} in ${place}`, path, value, report);
}
