import type { Connection, Followed } from '@chat/api/channel';
import type { SlackConfig } from './config.js';
import { Directory } from './directory.js';
import { Events } from './events.js';
import { missingScopes } from './failures.js';
import { posterFor } from './poster.js';
import { Reader, type Workspace } from './reader.js';
import { WebApi } from './web-api.js';

/** Checked at the start, because without some of them Slack does not fail: it leaves out names or events. */
export const SCOPES = [
  'channels:history',
  'channels:read',
  'chat:write',
  'chat:write.customize',
  'files:read',
  'files:write',
  'groups:history',
  'groups:read',
  'users:read',
];
/** Slack allows about 50 calls for history a minute, and these use at most 20. */
const SWEEP_MS = { least: 60_000, perChannel: 3_000 };

/**
 * One connection: checks the token, and follows the channels until the socket fails.
 * `sweepMs` is the time between two looks into a channel's history.
 */
export async function connect(config: SlackConfig, connection: Connection, sweepMs?: number): Promise<void> {
  const api = new WebApi(config, connection);
  const directory = new Directory(api);
  const workspace: Workspace = { api, connection, directory, self: await logIn(api) };
  const events = new Events(workspace, config.appToken ?? '');

  async function stay(channel: Followed): Promise<void> {
    const { name, signal } = channel;
    const id = await directory.channelId(name);
    signal.throwIfAborted();
    connection.identify(name, id);
    const up = (): void => {
      signal.throwIfAborted();
      connection.up(name, posterFor(api, id, connection.memory));
    };
    const invitedAt = events.takeInvitation(id);
    if (channel.settings.direction === 'out') {
      // It fails if the bot is not in the channel.
      await api.conversations.history({ channel: id, limit: 1 });
      up();
      return channel.ended;
    }
    const reader = new Reader(channel, id, workspace, invitedAt);
    const usualMs = (): number => Math.max(SWEEP_MS.least, SWEEP_MS.perChannel * connection.channels.length);
    await reader.run(events.subscribe(reader), up, () => sweepMs ?? usualMs());
  }

  await Promise.race([connection.follow(stay), events.failed]);
  await events.closed;
}

/** Resolves to the hub's own ids. */
async function logIn(api: WebApi): Promise<string[]> {
  const { user_id, bot_id, response_metadata } = await api.auth.test();
  const missing = SCOPES.filter((scope) => response_metadata?.scopes?.includes(scope) === false);
  if (missing.length > 0) throw missingScopes(missing.join(', '));
  return [user_id, bot_id].filter((id) => id !== undefined);
}
