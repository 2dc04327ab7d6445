import type { Connection } from '@chat/api/channel';
import type { MatrixConfig } from './config.js';
import { currentToken, Feed } from './feed.js';
import { logIn } from './login.js';
import { Room } from './room.js';

/** One connection: logs in, keeps each room joined, and rejects when the long poll fails. */
export async function connect(config: MatrixConfig, connection: Connection): Promise<void> {
  const account = await logIn(config, connection);
  const feed = new Feed(account.server, connection, await currentToken(account.server));
  void connection.follow((channel) => new Room(channel, account, feed, connection).stay());
  await feed.run();
}
