import { type Command, membersOf } from '@chat/api';
import { commandsOf } from '../arguments.js';
import { oneLine, table } from '../layout.js';
import type { Needs } from './needs.js';

/** The rooms that endpoints name. */
export function roomsInUse({ broker }: Needs): string[] {
  return broker.current?.status().endpoints.flatMap(({ rooms }) => rooms ?? []) ?? [];
}

/** `rooms` and `who`. */
export function roomCommands(needs: Needs): Command[] {
  const { hub, broker, history, members: sources } = needs;
  return commandsOf('chat', {
    rooms: {
      summary: 'Lists the rooms and who listens there',
      async run(_, print, { room: own }) {
        const known = [own, ...roomsInUse(needs), ...((await history.current?.rooms()) ?? [])];
        const endpoints = broker.current?.status().endpoints ?? [];
        const rows = [...new Set(known)].sort().map((room) => {
          const listeners = endpoints.filter(({ rooms }) => rooms?.includes(room) ?? true);
          const ids = listeners.map(({ id }) => id).sort();
          return [room === own ? '*' : '', room, ids.join(', ')];
        });
        print(table([['', 'Room', 'Listeners'], ...rows]));
      },
    },
    who: {
      usage: '[ROOM]',
      summary: 'Lists who is in your room, or in ROOM',
      complete: () => roomsInUse(needs),
      async run([typed], print, caller) {
        const room = typed?.trim() ?? caller.room;
        const lists = await membersOf(sources.current, room);
        const lines = lists.map(({ network, channel, members, incomplete }) => {
          const names = members.map(({ name }) => name).sort(new Intl.Collator().compare);
          const doubt = incomplete === undefined ? '' : ` (${hub.mask(incomplete)})`;
          return `${network}${channel ? ` ${channel}` : ''}: ${names.join(', ') || 'nobody'}${doubt}`;
        });
        print(lines.map(oneLine).sort().join('\n') || `No channel has people in the room ${oneLine(room)}.`);
      },
    },
  });
}
