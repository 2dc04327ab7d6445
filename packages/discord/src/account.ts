import { EndpointDown, type Tools } from '@chat/api/channel';
import type { APIApplication, APIPartialGuild, APIUser } from 'discord-api-types/v10';
import { type DiscordConfig, plainName } from './config.js';
import { type Bot, Guild } from './guild.js';
import { invitationFor } from './permissions.js';
import { Rest } from './rest.js';

/** Whose token it is, and the servers that the bot is in: at most 200 of them. */
export interface Account extends Bot {
  readonly guilds: readonly APIPartialGuild[];
}

export async function accountOf(rest: Rest): Promise<Account> {
  // One after the other, so that a bad token costs one request.
  const { id: bot } = await rest.get<APIUser>('/users/@me');
  const { id: application } = await rest.get<APIApplication>('/applications/@me');
  const guilds = await rest.get<APIPartialGuild[]>('/users/@me/guilds');
  if (guilds.length === 0) {
    throw new EndpointDown(`the bot is in no server yet. Invite it at ${invitationFor(application)}`);
  }
  return { bot, application, guilds };
}

/** The id of the server that `guild` means. */
export function chooseGuild({ guilds, application }: Account, wanted: string | undefined): string {
  const [found, another] = guilds.filter(
    ({ id, name }) => wanted === undefined || [id, plainName(name)].includes(plainName(wanted)),
  );
  if (found && !another) return found.id;
  const known = guilds.slice(0, 10).map(({ id, name }) => `${name} (${id})`);
  const choice = `Set "guild" to the id of one of its servers: ${known.join(', ')}`;
  throw new EndpointDown(
    found
      ? `the bot is in several servers. ${choice}`
      : `the bot is not in this server. ${choice}. Or invite it at ${invitationFor(application)}`,
  );
}

/** Each server that the bot is in, and under it the channels that it can see. */
export async function listChannels(config: DiscordConfig, tools: Tools): Promise<string[]> {
  const rest = new Rest(config, tools);
  const account = await accountOf(rest);
  const lines: string[] = [];
  for (const { id, name } of account.guilds) {
    const guild = new Guild(rest, id, account);
    await guild.load();
    lines.push(`${id}  ${name} (server)`, ...guild.textChannels.map((one) => `  ${one.id}  ${one.path}`));
  }
  return lines;
}
