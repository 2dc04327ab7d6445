import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, followStays, type Stay } from '@chat/api/channel';
import type { SlackConfig } from './config.js';
import { Events } from './events.js';
import { NOT_A_MEMBER } from './failures.js';
import { hintAtScopes, posterFor } from './poster.js';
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
  const events = new Events(workspace);

  async function begin(stay: Stay): Promise<never> {
    const id = await directory.channelId(stay.name);
    stay.identify(id);
    const up = (): void => stay.up(posterFor(workspace, stay, id));
    const reader = stay.settings.direction === 'out' ? undefined : new Reader(stay, id, workspace);
    const invitedAt = events.invitations.get(id);
    events.invitations.delete(id);
    hintAtScopes(api, stay);
    if (reader) await reader.begin(events.subscribe(reader), invitedAt, up);
    // It fails if the bot is not in the channel.
    else await api.get('conversations.history', { channel: id, limit: 1 }).then(up);
    for (;;) {
      const usualMs = sweepMs ?? Math.max(SWEEP_MS.least, SWEEP_MS.perChannel * connection.channels.length);
      await sleep(Math.min(usualMs, reader?.patienceMs ?? Infinity), undefined, { signal: stay.signal });
      await reader?.sweep();
      // Scopes and the key `reactions` change without a new stay.
      hintAtScopes(api, stay);
    }
  }

  await Promise.race([followStays(connection, begin, NOT_A_MEMBER), events.failed]);
}
