import type { Connection } from '@chat/api/channel';
import { Router } from './channel/router.js';
import type { IrcConfig } from './config.js';
import { Session } from './connection/session.js';
import { dial } from './connection/transport.js';
import type { IrcSettings } from './settings.js';

/** The life of one connection. It rejects with the reason for its end. */
export async function connect(config: IrcConfig, connection: Connection<IrcSettings>): Promise<void> {
  const { signal, channels, positions } = connection;
  // A bouncer plays back at once, so the positions must be at hand before it is dialled.
  const saved = await Promise.all(channels.map(({ name }) => positions.get(name)));
  const socket = await dial(config);
  if (signal.aborted) return void socket.destroy();
  const session = new Session(socket, config, connection);
  const router = new Router(session);
  channels.forEach((settings, index) => router.add(settings, saved[index]));
  void connection.follow((channel) => router.stay(channel));
  throw new Error(await session.transport.closed);
}
