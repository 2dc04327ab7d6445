import { EndpointDown, openSocket } from '@chat/api/channel';
import { SET_UP_RETRY_MS } from './failures.js';
import type { WebApi } from './web-api.js';
import type { SlackEvent } from './wire.js';

const PING_MS = { every: 10_000, answer: 20_000 };
const SWITCHED_OFF = 'Socket Mode is off; turn it on under "Socket Mode" at api.slack.com/apps';

/** What a socket tells. */
export interface SocketListener {
  /** `connections` counts those of the app, among which Slack divides the events. */
  onOpen(connections: number): void;
  /** Slack sends the event again unless `ack` is called. */
  onEvent(event: SlackEvent, isRepeat: boolean, ack: () => void): void;
}

/** An envelope, or what Slack says about the socket itself. */
interface Frame {
  readonly type?: string;
  readonly envelope_id?: string;
  readonly payload?: { readonly event?: SlackEvent };
  readonly retry_attempt?: number;
  readonly reason?: string;
  readonly num_connections?: number;
}

/** The life of one socket of Socket Mode. Resolves if Slack asks for a fresh one, as it does every few hours. */
export async function listen(api: WebApi, listener: SocketListener): Promise<void> {
  const { url = '' } = await api.call('apps.connections.open', {}, 'appToken');
  const socket = await openSocket<Frame>(api.tools, url, {
    greetingMs: api.timeoutMs,
    isGreeting: ({ type }) => type === 'hello',
    failureOf: () => new Error('the socket was closed'),
    take({ type, envelope_id, payload, retry_attempt, reason, num_connections = 1 }, socket) {
      const event = payload?.event;
      const ack = (): void => socket.send({ envelope_id });
      if (type === 'hello') listener.onOpen(num_connections);
      else if (type === 'disconnect') socket.end(failureOf(reason));
      else if (event && /^(message|reaction_(added|removed))$/.test(event.type))
        listener.onEvent(event, Boolean(retry_attempt), ack);
      // Slack turns off the events of an app that leaves most of them unanswered.
      else if (envelope_id) ack();
    },
  });
  socket.keepAlive(PING_MS.every, PING_MS.answer);
  return socket.ended;
}

function failureOf(reason: string | undefined): Error | undefined {
  if (reason === 'link_disabled') return new EndpointDown(SWITCHED_OFF, SET_UP_RETRY_MS);
  return reason === 'warning' || reason === 'refresh_requested'
    ? undefined
    : new Error('the socket was closed');
}
