import type { EventEmitter } from 'node:events';
import { openSocket, type Socket } from '@chat/api/channel';
import type { Api } from './api.js';
import type { ServerEvent } from './wire.js';

/** The pause between two pings, and how long an answer may take. */
export type Pace = Readonly<Record<'pingMs' | 'answerMs', number>>;

/**
 * Opens the socket on which the server tells what happens. `news` emits each `event`, and the server's `time` in answer to
 * each ping, behind all events that were sent before that.
 */
export async function listen(
  { base, headers, tools }: Api,
  news: EventEmitter,
  { pingMs, answerMs }: Pace = { pingMs: 30_000, answerMs: 30_000 },
): Promise<Socket & { ping(): void }> {
  let [events, pings] = [0, 0];
  const socket = await openSocket<Partial<ServerEvent>>(tools, `${base}/websocket`, {
    headers,
    isGreeting: ({ event }) => event === 'hello',
    failureOf: () => new Error('the server closed the connection'),
    take(frame, socket) {
      const { event, seq, data } = frame;
      if (event !== undefined && seq !== events++) throw new RangeError('an event is missing');
      if (event !== undefined) news.emit('event', frame);
      else if (data?.server_time) news.emit('time', data.server_time);
      // The server leaves the socket of a revoked token open.
      else socket.end(new Error('the server has ended the session'));
    },
  });
  const ping = (): void => socket.send({ seq: ++pings, action: 'ping' });
  socket.keepAlive(pingMs, answerMs, ping);
  return { ...socket, ping };
}
