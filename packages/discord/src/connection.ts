import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@chat/api/channel';
import type { SessionInfo } from '@discordjs/ws';
import { type APIGatewayBotInfo, GatewayDispatchEvents as Event } from 'discord-api-types/v10';
import { accountOf, chooseGuild } from './account.js';
import type { DiscordConfig } from './config.js';
import { Gateway } from './gateway.js';
import { Guild } from './guild.js';
import { RelayedChannels } from './relayed-channels.js';
import { Rest } from './rest.js';

/** Discord resets a token that logs in 1,000 times a day. Below `few`, those left are spread over the rest of the day. */
const LOGINS = { few: 500, spare: 10 };
const RECONNECT_MS = 500;

/** After these, a name may mean another channel, or the bot may have other permissions. */
const CHANGES = [
  Event.GuildCreate,
  Event.ChannelCreate,
  Event.ChannelUpdate,
  Event.ChannelDelete,
  Event.GuildRoleCreate,
  Event.GuildRoleUpdate,
  Event.GuildRoleDelete,
  Event.GuildMemberUpdate,
];

/** One connection. Events wait while the history is read, so that all comes in order. */
export async function connect(config: DiscordConfig, connection: Connection): Promise<void> {
  const rest = new Rest(config, connection.signal);
  try {
    const account = await accountOf(rest);
    const guild = new Guild(rest, chooseGuild(account, config.guild), account.bot);
    const sessionKey = `session of ${account.bot} at ${config.api}`;
    const channels = new RelayedChannels({ rest, account, guild, connection });
    // Every few hours Discord asks for a new socket. That is no outage, and posting goes on.
    for (;;) {
      const gateway = await openGateway(rest, connection, sessionKey);
      try {
        await follow(gateway, guild.id, channels);
      } finally {
        gateway.close();
        await connection.memory.set(sessionKey, JSON.stringify(gateway.session));
      }
      await sleep(RECONNECT_MS, undefined, { signal: connection.signal });
    }
  } finally {
    rest.close();
  }
}

/** Resumes the last session if Discord still has it, which replays edits and deletions too. Otherwise it logs in. */
async function openGateway(rest: Rest, connection: Connection, sessionKey: string): Promise<Gateway> {
  const { memory, signal } = connection;
  const info = await rest.get<APIGatewayBotInfo>('/gateway/bot');
  const session = JSON.parse((await memory.get(sessionKey)) ?? 'null') as SessionInfo | null;
  if (session) {
    const resumed = new Gateway(rest.token, info, session, signal);
    if (await resumed.opened) return resumed;
  }
  const { remaining, reset_after } = info.session_start_limit;
  if (remaining < LOGINS.few) {
    const ms = reset_after / Math.max(1, remaining - LOGINS.spare);
    const reason = `the bot has only ${remaining} logins left today, so the next waits ${Math.ceil(ms / 1000)} s. Check whether another program uses its token`;
    for (const { name } of connection.channels) connection.down(name, reason);
    await sleep(ms, undefined, { signal });
  }
  const gateway = new Gateway(rest.token, info, null, signal);
  if (await gateway.opened) return gateway;
  throw gateway.failure ?? new Error('the gateway did not open');
}

async function follow(gateway: Gateway, guild: string, channels: RelayedChannels): Promise<void> {
  // One review covers all the changes that had arrived when it began.
  let reviewed = gateway.arrived;
  await channels.review({ hasMissedEvents: !gateway.resumes });
  for await (const [event, number] of gateway.events()) {
    const about = event.d as { readonly guild_id?: string; readonly id?: string } | null | undefined;
    if ((about?.guild_id ?? about?.id) !== guild) continue;
    if (event.t === Event.GuildDelete && number > reviewed) {
      throw new Error('the server is unavailable, or the bot was removed from it');
    } else if (CHANGES.includes(event.t) && number > reviewed) {
      reviewed = gateway.arrived;
      await channels.review();
    } else if (event.t === Event.MessageCreate) await (await channels.readerOf(event.d))?.created(event.d);
    else if (event.t === Event.MessageUpdate) await (await channels.readerOf(event.d))?.updated(event.d);
    else if (event.t === Event.MessageDelete) await (await channels.readerOf(event.d))?.deleted([event.d.id]);
    else if (event.t === Event.MessageDeleteBulk)
      await (await channels.readerOf(event.d))?.deleted(event.d.ids);
  }
}
