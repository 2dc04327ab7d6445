import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, followStays } from '@chat/api/channel';
import { accountOf, chooseGuild } from './account.js';
import type { DiscordConfig } from './config.js';
import { Gateway } from './gateway.js';
import { Guild } from './guild.js';
import { RelayedChannels } from './relayed-channels.js';
import { Rest } from './rest.js';

const RECONNECT_MS = 500;

/** One connection, over as many sockets as Discord asks for: a new one every few hours is no outage, and posting goes on. */
export async function connect(config: DiscordConfig, connection: Connection): Promise<void> {
  const rest = new Rest(config, connection);
  const account = await accountOf(rest);
  const channels = new RelayedChannels(new Guild(rest, chooseGuild(account, config.guild), account));
  for (let isFirst = true; ; isFirst = false) {
    const gateway = new Gateway(rest, connection, account.bot);
    await gateway.open();
    if (isFirst || !gateway.resumes) channels.told = gateway.resumes ? 'all' : 'nothing';
    if (isFirst) void followStays(connection, (stay) => channels.add(stay));
    await channels.review();
    await gateway.read((event) => channels.take(event));
    await sleep(RECONNECT_MS, undefined, { signal: connection.signal });
  }
}
