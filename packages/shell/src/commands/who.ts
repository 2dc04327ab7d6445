import { type Command, membersOf } from '@chat/api';
import { oneLine } from '../layout.js';
import { roomsInUse } from './rooms.js';
import type { Needs } from './needs.js';

/** `who`: a line for each channel of a room. */
export function whoCommand({ members: sources, broker, hub }: Needs): Command {
  return {
    scope: 'chat',
    name: 'who',
    usage: '[ROOM]',
    summary: 'Lists who is in your room, or in ROOM',
    complete: () => roomsInUse(broker.current),
    async run(rest, print, caller) {
      const room = rest.trim() || caller.room;
      const lines = (await membersOf(sources.current, room)).map(
        ({ network, channel, members, incomplete }) => {
          const names = members.map(({ name }) => name).sort(new Intl.Collator().compare);
          const doubt = incomplete === undefined ? '' : ` (${hub.mask(incomplete)})`;
          return oneLine(
            `${network}${channel ? ` ${channel}` : ''}: ${names.join(', ') || 'nobody'}${doubt}`,
          );
        },
      );
      print(lines.sort().join('\n') || `No channel has people in the room ${oneLine(room)}.`);
    },
  };
}
