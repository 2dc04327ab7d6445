import type { Connection, Followed } from '@chat/api/channel';
import type { SlackConfig } from './config.js';
import { Events } from './events.js';
import { posterFor } from './poster.js';
import { hintAtScopes } from './reactions.js';
import { Reader } from './reader.js';
import { WebApi } from './web-api.js';
import { logIn } from './workspace.js';

/** Slack allows about 50 calls for history a minute, and these use at most 20. */
const SWEEP_MS = { least: 60_000, perChannel: 3_000 };

/**
 * One connection: checks the token, and follows the channels until the socket fails.
 * `sweepMs` is the time between two looks into a channel's history.
 */
export async function connect(config: SlackConfig, connection: Connection, sweepMs?: number): Promise<void> {
  const workspace = await logIn(new WebApi(config, connection), connection);
  const { api, directory } = workspace;
  const events = new Events(workspace, config.appToken ?? '');
  const pauseMs = (): number =>
    sweepMs ?? Math.max(SWEEP_MS.least, SWEEP_MS.perChannel * connection.channels.length);

  async function stay(channel: Followed): Promise<void> {
    const { name, signal } = channel;
    const id = await directory.channelId(name);
    signal.throwIfAborted();
    connection.identify(name, id);
    const up = (): void => {
      signal.throwIfAborted();
      connection.up(name, posterFor(workspace, channel, id));
      hintAtScopes(workspace, channel);
      // Scopes and the key `reactions` change without a new stay.
      const timer = setInterval(hintAtScopes, pauseMs(), workspace, channel);
      signal.addEventListener('abort', () => clearInterval(timer));
    };
    const invitedAt = events.takeInvitation(id);
    if (channel.settings.direction === 'out') {
      // It fails if the bot is not in the channel.
      await api.conversations.history({ channel: id, limit: 1 });
      up();
      return channel.ended;
    }
    const reader = new Reader(channel, id, workspace, invitedAt);
    await reader.run(events.subscribe(reader), up, pauseMs);
  }

  await Promise.race([connection.follow(stay), events.failed]);
  await events.closed;
}
