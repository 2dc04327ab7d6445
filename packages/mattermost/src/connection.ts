import { EventEmitter, once } from 'node:events';
import { type Connection, followStays, type Stay } from '@chat/api/channel';
import type { MattermostConfig } from './config.js';
import { posterFor } from './poster.js';
import { Reader } from './reader.js';
import { listen, type Pace } from './socket.js';
import { Team } from './team.js';
import type { ServerEvent } from './wire.js';

/** One connection: checks the token, and follows the channels until the socket ends. */
export async function connect(config: MattermostConfig, connection: Connection, pace?: Pace): Promise<void> {
  const team = await Team.open(config, connection);
  const news = new EventEmitter().on('event', ({ event, data = {} }: ServerEvent) => {
    if (event === 'config_changed' && data.config) team.options = { ...team.options, ...data.config };
    if (event === 'user_updated' && data.user) team.users.delete(data.user.id);
    if (/^(user_added|channel_(restored|updated))$/.test(event)) connection.retry();
  });
  const socket = await listen(team.api, news, pace);

  async function begin(stay: Stay): Promise<void> {
    const id = await team.channelId(stay.name);
    stay.identify(id);
    const up = (): void => stay.up(posterFor(team, id, stay));
    // The next stay finds out why, and says so.
    stay.on(news, 'event', (event: ServerEvent) => endsStay(event, team, id) && stay.end());
    if (stay.settings.direction === 'out') return up();

    const reader = new Reader(stay, id, team);
    stay.on(news, 'event', (event: ServerEvent) => {
      if (event.broadcast?.channel_id === id) void stay.inTurn(() => reader.hear(event));
    });
    stay.on(news, 'time', (time: number) => void stay.inTurn(() => reader.tick(time)));
    await stay.inTurn(async () => {
      socket.ping();
      const [now] = (await once(news, 'time', { signal: stay.signal })) as [number];
      await reader.catchUp(now, up);
    });
  }

  await Promise.race([followStays(connection, begin), socket.ended]);
}

/** Who is taken out of a team loses its channels, and no event tells of those. */
function endsStay({ event, data }: ServerEvent, team: Team, channel: string): boolean {
  if (event === 'leave_team') return data?.user_id === team.me.id && data.team_id === team.id;
  return /^(user_removed|channel_deleted)$/.test(event) && data?.channel_id === channel;
}
