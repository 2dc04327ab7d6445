import type { Connection } from '@chat/api/channel';
import type { MatrixConfig } from './config.js';
import { currentToken, Feed } from './feed.js';
import { logIn } from './login.js';
import { Room } from './room.js';

/** One connection: logs in, keeps each room joined, and rejects when the long poll fails. */
export async function connect(config: MatrixConfig, connection: Connection): Promise<void> {
  const account = await logIn(config, connection);
  const feed = new Feed(account.server, connection.signal, await currentToken(account.server));
  const rooms = connection.channels.map(({ name }) => new Room(name, account, feed, connection));
  await Promise.all([feed.run(), ...rooms.map((room) => room.stay())]);
}
