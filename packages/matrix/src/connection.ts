import { type Connection, followStays } from '@chat/api/channel';
import type { MatrixConfig, MatrixSettings } from './config.js';
import { Keys } from './encryption/keys.js';
import { Feed } from './feed.js';
import { openAccount } from './login.js';
import { Room } from './room.js';

/** One connection: logs in, keeps each room joined, and rejects when the long poll fails or the login has lapsed. */
export async function connect(config: MatrixConfig, connection: Connection<MatrixSettings>): Promise<void> {
  let end: (error: unknown) => void = () => undefined;
  const ended = new Promise<never>((_, reject) => (end = reject));
  const account = await openAccount(config, connection, end);
  const keys = new Keys(config, account, connection);

  async function run(): Promise<never> {
    await keys.start();
    const feed = new Feed(account.server, connection, keys);
    await feed.open();
    void followStays(connection, (stay) => new Room(stay, account, feed, keys).follow());
    return feed.run();
  }
  await Promise.race([run(), ended]).finally(() => keys.close());
}
