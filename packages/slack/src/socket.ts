import { EndpointDown, openSocket, type Socket } from '@chat/api/channel';
import { SET_UP_RETRY_MS } from './failures.js';
import type { WebApi } from './web-api.js';
import type { SlackEvent } from './wire.js';

const PING_MS = { every: 10_000, answer: 20_000 };
const SWITCHED_OFF = 'Socket Mode is off; turn it on under "Socket Mode" at api.slack.com/apps';

/** What a socket tells. */
export interface SocketListener {
  /** A rival is another connection of the app. Slack divides the events among them. */
  onOpen(isFirst: boolean, hasRival: boolean): void;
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

/** Listens by Socket Mode until that fails. Every few hours Slack asks for a fresh socket, and the old one serves until that is open. */
export async function listen(api: WebApi, listener: SocketListener): Promise<never> {
  for (let old: Socket | undefined; ;) {
    let refresh: () => void;
    const isDue = new Promise<void>((resolve) => (refresh = resolve));
    const { url = '' } = await api.call('apps.connections.open', {}, 'appToken');
    const socket = await openSocket<Frame>(api.tools, url, {
      greetingMs: api.timeoutMs,
      isGreeting: ({ type }) => type === 'hello',
      failureOf: () => new Error('the socket was closed'),
      take({ type, envelope_id, payload, retry_attempt, reason, num_connections = 1 }, socket) {
        const event = payload?.event;
        const ack = (): void => socket.send({ envelope_id });
        if (type === 'hello') listener.onOpen(!old, num_connections > (old ? 2 : 1));
        else if (reason === 'warning' || reason === 'refresh_requested') refresh();
        else if (type === 'disconnect') socket.end(failureOf(reason));
        else if (event && /^(message|reaction_(added|removed))$/.test(event.type))
          listener.onEvent(event, Boolean(retry_attempt), ack);
        // Slack turns off the events of an app that leaves most of them unanswered.
        else if (envelope_id) ack();
      },
    });
    old?.end();
    old = socket;
    socket.keepAlive(PING_MS.every, PING_MS.answer);
    await Promise.race([isDue, socket.ended]);
  }
}

function failureOf(reason: string | undefined): Error {
  return reason === 'link_disabled'
    ? new EndpointDown(SWITCHED_OFF, SET_UP_RETRY_MS)
    : new Error('the socket was closed');
}
