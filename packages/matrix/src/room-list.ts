import type { Tools } from '@chat/api/channel';
import type { MatrixConfig } from './config.js';
import { sync } from './feed.js';
import { logIn } from './login.js';

/** A line for each room that the account is in or is invited to. */
export async function listRooms(config: MatrixConfig, tools: Tools): Promise<string[]> {
  const { server } = await logIn(config, tools);
  const types = ['m.room.canonical_alias', 'm.room.name', 'm.room.encryption', 'm.room.tombstone'];
  const { rooms } = await sync(server, { state: { types }, timeline: { limit: 1, types } });
  return Object.entries({ ...rooms?.invite, ...rooms?.join }).map(([id, room]) => {
    const events = [room.invite_state, room.state, room.timeline].flatMap((part) => part?.events ?? []);
    const [address, title, encryption, tombstone] = types.map(
      (type) => events.findLast((event) => event?.type === type)?.content,
    );
    const notes = [room.invite_state && '(invited)', encryption && '(encrypted)', tombstone && '(upgraded)'];
    return [id, address?.alias, title?.name, ...notes]
      .filter(Boolean)
      .join('  ')
      .replace(/\p{Cc}/gu, ' ');
  });
}
