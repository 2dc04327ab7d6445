import type { Connection, Followed } from '@chat/api/channel';
import type { MattermostConfig } from './config.js';
import { posterFor } from './poster.js';
import { Reader } from './reader.js';
import { type Pace, Socket } from './socket.js';
import { Team } from './team.js';
import type { ServerEvent } from './wire.js';

/** One connection: checks the token, and follows the channels until the socket ends. */
export async function connect(config: MattermostConfig, connection: Connection, pace?: Pace): Promise<void> {
  const team = await Team.open(config, connection);
  const socket = new Socket(pace).on('event', ({ event, data = {} }) => {
    if (event === 'config_changed' && data.config) team.options = { ...team.options, ...data.config };
    if (event === 'user_updated' && data.user) team.users.delete(data.user.id);
    if (/^(user_added|channel_(restored|updated))$/.test(event)) connection.retry();
  });
  await socket.open(team.api);

  async function stay(channel: Followed): Promise<void> {
    const { name, signal, settings } = channel;
    const id = await team.channelId(name);
    signal.throwIfAborted();
    connection.identify(name, id);
    const up = (): void => {
      signal.throwIfAborted();
      connection.up(
        name,
        posterFor(team, id, (text) => connection.hint(name, 'reactions', text)),
      );
    };
    return new Promise((leave, fail) => {
      const reader =
        settings.direction === 'out' ? undefined : new Reader(channel, id, team, connection, fail);
      const hear = (event: ServerEvent): void => {
        // The next stay finds out why, and says so.
        if (endsStay(event, team, id)) leave();
        else if (event.broadcast?.channel_id === id) reader?.hear(event);
      };
      const tick = (time: number): void => reader?.tick(time);
      socket.on('event', hear).on('time', tick);
      signal.addEventListener('abort', () => socket.off('event', hear).off('time', tick));
      if (reader) reader.catchUp(() => socket.now(), up);
      else up();
    });
  }

  await Promise.race([connection.follow(stay), socket.watch()]);
}

/** Who is taken out of a team loses its channels, and no event tells of those. */
function endsStay({ event, data }: ServerEvent, team: Team, channel: string): boolean {
  if (event === 'leave_team') return data?.user_id === team.me.id && data.team_id === team.id;
  return /^(user_removed|channel_deleted)$/.test(event) && data?.channel_id === channel;
}
