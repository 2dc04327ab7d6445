import type { Logger } from '@chat/api';
import { EndpointDown } from '@chat/api/channel';
import { SocketModeClient } from '@slack/socket-mode';
import { explain, SET_UP_RETRY_MS } from './failures.js';
import type { SlackEvent } from './message.js';
import type { WebApi } from './web-api.js';

/** A connection that answers no ping for so long is dead. */
const SILENCE_MS = 30_000;
const EVENTS = ['message', 'reaction_added', 'reaction_removed'];

/** One delivery of an event. */
export interface Envelope {
  readonly event: SlackEvent;
  /** Slack has tried to send it before. */
  readonly isRepeat: boolean;
  /** Slack sends the event again unless this is called. */
  readonly ack: () => Promise<void>;
}

/** What a socket tells. */
export interface SocketListener {
  readonly log: Logger;
  readonly onOpen: () => void;
  readonly onEvent: (envelope: Envelope) => void;
}

/** An envelope as the library gives it. */
interface Delivery extends Pick<Envelope, 'ack'> {
  readonly body?: { readonly event?: SlackEvent };
  readonly retry_num?: number;
}

/** What Slack says about the socket itself. */
interface Notice {
  readonly type?: string;
  readonly reason?: string;
  readonly num_connections?: number;
}

/** The life of one socket of Socket Mode. Resolves if Slack asks for a fresh one, as it does every few hours. */
export async function listen(api: WebApi, appToken: string, listener: SocketListener): Promise<void> {
  const { options, tools, timeoutMs } = api;
  const dispatcher = await tools.http.dispatcher();
  tools.signal.throwIfAborted();
  const client = new SocketModeClient({
    appToken,
    dispatcher,
    logger: options.logger,
    clientOptions: { ...options },
    clientPingTimeout: SILENCE_MS,
    // When its own reconnecting fails, that ends the process.
    autoReconnectEnabled: false,
  });
  let reason: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  client.on('slack_event', ({ body, ack, retry_num }: Delivery) => {
    const { event } = body ?? {};
    if (event && EVENTS.includes(event.type)) listener.onEvent({ event, ack, isRepeat: Boolean(retry_num) });
    // Slack turns off the events of an app that leaves most of them unanswered.
    else ack().catch(() => undefined);
  });
  client.on('ws_message', (data: unknown) => {
    const notice = noticeIn(data);
    if (notice.type === 'disconnect') reason = notice.reason;
    if (notice.type !== 'hello') return;
    clearTimeout(timer);
    listener.onOpen();
    if ((notice.num_connections ?? 1) === 1) return;
    listener.log.warn(
      'Slack counts another connection of this app, which takes some of its events: those messages come late, ' +
        'and their deletions not at all. Stop the other program, or make an app for each at api.slack.com/apps.',
    );
  });
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, timeoutMs, new Error('Slack did not open the socket in time'));
      client.once('disconnected', resolve);
      client.start().catch((error: unknown) => reject(explain(error, 'appToken')));
    });
  } finally {
    clearTimeout(timer);
    await client.disconnect();
  }
  if (reason === 'link_disabled') {
    throw new EndpointDown(
      'Socket Mode is off; turn it on under "Socket Mode" at api.slack.com/apps',
      SET_UP_RETRY_MS,
    );
  }
  if (reason !== 'warning' && reason !== 'refresh_requested') throw new Error('the socket was closed');
}

function noticeIn(data: unknown): Notice {
  try {
    return Object(JSON.parse(String(data))) as Notice;
  } catch {
    return {};
  }
}
