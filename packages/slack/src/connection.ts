import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@chat/api/channel';
import { Channel } from './channel.js';
import type { SlackConfig } from './config.js';
import { Directory } from './directory.js';
import { missingScopes } from './failures.js';
import type { Message } from './message.js';
import { listen, type SocketListener } from './socket.js';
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
/** Further events are left unacknowledged, for Slack to repeat or the history to bring. */
const MOST_EVENTS = 5_000;

/**
 * One connection: checks the token, listens, keeps each channel up, and rejects with the reason for its end.
 * `sweepMs` is the time between two looks into the history.
 */
export async function connect(config: SlackConfig, connection: Connection, sweepMs?: number): Promise<void> {
  const { signal, log } = connection;
  const listens = connection.channels.some(({ direction }) => direction !== 'out');
  const appToken = listens ? config.appToken : undefined;
  const api = new WebApi(config, signal);
  const workspace = { api, connection, directory: new Directory(api), self: await logIn(api) };
  const channels = connection.channels.map((settings) => new Channel(settings, workspace));
  await Promise.all(channels.map((channel) => channel.locate()));

  const check = (isGap: boolean): Promise<unknown> =>
    Promise.all(channels.map((channel) => channel.check(isGap)));
  const pauseMs = sweepMs ?? Math.max(SWEEP_MS.least, SWEEP_MS.perChannel * channels.length);
  let waiting = 0;

  async function take(event: Message, ack: () => Promise<void>): Promise<void> {
    if (waiting >= MOST_EVENTS) return;
    waiting++;
    await Promise.all(channels.map((channel) => channel.hear(event)));
    await connection.whenSafe();
    waiting--;
    // If the socket is gone, the event comes again and is known as a repeat.
    await ack().catch(() => undefined);
  }

  let listening: Promise<void> | undefined;
  await new Promise((_, fail) => {
    const onOpen = (): void => void check(true).catch(fail);
    const onMessage: SocketListener['onMessage'] = (event, ack) => void take(event, ack).catch(fail);
    forever(() => sleep(pauseMs, undefined, { signal }).then(() => check(false))).catch(fail);
    if (appToken) listening = forever(() => listen(api, appToken, { log, onOpen, onMessage })).catch(fail);
    else onOpen();
    signal.addEventListener('abort', fail);
  }).finally(() => (signal.aborted ? listening : undefined));
}

/** Resolves to the hub's own ids. */
async function logIn(api: WebApi): Promise<string[]> {
  const { user_id, bot_id, response_metadata } = await api.auth.test();
  const missing = SCOPES.filter((scope) => response_metadata?.scopes?.includes(scope) === false);
  if (missing.length > 0) throw missingScopes(missing.join(', '));
  return [user_id, bot_id].filter((id) => id !== undefined);
}

async function forever(step: () => Promise<unknown>): Promise<never> {
  for (;;) await step();
}
