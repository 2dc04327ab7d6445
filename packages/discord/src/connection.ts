import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@chat/api/channel';
import type { SessionInfo } from '@discordjs/ws';
import { type APIGatewayBotInfo, GatewayDispatchEvents as Event } from 'discord-api-types/v10';
import { accountOf, chooseGuild } from './account.js';
import type { DiscordConfig } from './config.js';
import { Gateway, INTENTS } from './gateway.js';
import { Guild, type Place } from './guild.js';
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

/** One connection, over as many sockets as Discord asks for: a new one every few hours is no outage, and posting goes on. */
export async function connect(config: DiscordConfig, connection: Connection): Promise<void> {
  const { positions, signal } = connection;
  const rest = new Rest(config, connection);
  const account = await accountOf(rest);
  const guild = new Guild(rest, chooseGuild(account, config.guild), account.bot);
  const channels = new RelayedChannels({ rest, account, guild, connection, hasEmbeds: config.embeds });
  // A session keeps the intents that it began with. As a position, it is saved when all before it is safe, and outlasts a crash.
  const sessionKey = `session of ${account.bot} with ${INTENTS} at ${config.api}`;
  for (let following: Promise<void> | undefined; ;) {
    const session = JSON.parse((await positions.get(sessionKey)) ?? 'null') as SessionInfo | null;
    const gateway = await openGateway(rest, connection, session);
    let sequence = gateway.resumes ? (session?.sequence ?? 0) : 0;
    const save = (): void =>
      positions.set(sessionKey, JSON.stringify(gateway.session && { ...gateway.session, sequence }));
    try {
      if (!gateway.resumes || !following) channels.told = gateway.resumes ? 'all' : 'nothing';
      following ??= connection.follow(channels.stay);
      for await (const { handled, isNews } of readEvents(gateway, guild, channels)) {
        sequence = handled;
        if (isNews) save();
      }
    } finally {
      gateway.close();
      // Before its first event, a new session has not looked back yet.
      if (sequence > 0) save();
    }
    await sleep(RECONNECT_MS, undefined, { signal });
  }
}

/** Resumes the last session if Discord still has it, which replays edits and deletions too. Otherwise it logs in. */
async function openGateway(
  rest: Rest,
  connection: Connection,
  session: SessionInfo | null,
): Promise<Gateway> {
  const { signal } = connection;
  const info = await rest.get<APIGatewayBotInfo>('/gateway/bot');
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

/** Deals with each event, and then yields its sequence number, and whether it is worth a write to the disk. */
async function* readEvents(
  gateway: Gateway,
  guild: Guild,
  channels: RelayedChannels,
): AsyncGenerator<{ handled: number; isNews: boolean }> {
  // One review covers all the changes that had arrived when it began.
  let reviewed = gateway.arrived;
  await channels.review();
  for await (const [event, number] of gateway.events()) {
    const about = Object(event.d) as Partial<Record<'guild_id' | 'channel_id' | 'parent_id' | 'id', string>>;
    const type = (about.guild_id ?? about.id) === guild.id ? event.t : undefined;
    const place =
      type === Event.ThreadDelete ? about.parent_id : type?.startsWith('MESSAGE_') && about.channel_id;
    if (type === Event.GuildDelete && number > reviewed) {
      throw new Error('the server is unavailable, or the bot was removed from it');
    } else if (type && CHANGES.includes(type) && number > reviewed) {
      reviewed = gateway.arrived;
      await channels.review();
    } else if (type === Event.ThreadCreate || type === Event.ThreadUpdate) guild.learn(event.d as Place);
    yield { handled: event.s, isNews: place ? await channels.read(place, event) : number === 1 };
  }
}
