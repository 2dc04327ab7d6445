import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Tools } from '../contract/driver.js';

const GREETING_MS = 20_000;
const PONGS = 'undici:websocket:pong';

/** A WebSocket whose frames are JSON. It is never opened again: the engine dials, and the history has what was missed. */
export interface Socket {
  /** Rejects with the reason when the socket is over, unless the driver has ended it without one. */
  readonly ended: Promise<void>;
  /** Does nothing once the socket is over. */
  send(frame: object): void;
  end(failure?: Error): void;
  /** Sends a `beat`, or else a ping, every so often. The socket fails if it stays silent for `answerMs` longer than that. */
  keepAlive(everyMs: number, answerMs: number, beat?: () => void): void;
}

/** What is particular to one network's socket. */
export interface SocketOptions<Frame> {
  readonly headers?: Record<string, string>;
  readonly greetingMs?: number | undefined;
  /** With which the hub closes it. The default is the usual one, 1000. */
  readonly closeCode?: number;
  /** Whether the server says with this frame that events will come. */
  isGreeting(frame: Frame): boolean;
  /** Is given each frame. If it throws, the socket fails. */
  take(frame: Frame, socket: Socket): void;
  /** What it means that the server has closed the socket. */
  failureOf(code: number): Error;
}

/** Resolves once the server has greeted. The socket ends with the connection at the latest. */
export async function openSocket<Frame>(
  { http, signal }: Pick<Tools, 'http' | 'signal'>,
  url: string,
  options: SocketOptions<Frame>,
): Promise<Socket> {
  const [{ ping, WebSocket }, pool] = await Promise.all([import('undici'), http.dispatcher()]);
  signal.throwIfAborted();
  const { host, protocol } = new URL(url);
  // Like a browser, undici refuses some ports, such as 10080. So only the pool is told which it is.
  const origin = `${protocol.replace('ws', 'http')}//${host}`;
  const dispatcher = pool.compose((next) => (request, handler) => next({ ...request, origin }, handler));
  const portless = Object.assign(new URL(url), { port: '' });
  const wire = new WebSocket(portless, { headers: options.headers, dispatcher });
  const timers: Partial<Record<'greeting' | 'beats' | 'silence', NodeJS.Timeout>> = {};
  const failAfter = (ms: number, reason: string): NodeJS.Timeout =>
    setTimeout(() => socket.end(new Error(reason)), ms);
  const onAbort = (): void => socket.end(new Error('the connection was closed'));
  const onPong = (pong: unknown): void => {
    if ((pong as { websocket: unknown }).websocket === wire) timers.silence?.refresh();
  };
  let settle: ((failure?: Error) => void) | undefined;

  const socket: Socket = {
    ended: new Promise((resolve, reject) => (settle = (failure) => (failure ? reject(failure) : resolve()))),
    send: (frame) => settle && wire.send(JSON.stringify(frame)),
    end(failure) {
      settle?.(failure);
      settle = undefined;
      Object.values(timers).forEach(clearTimeout);
      signal.removeEventListener('abort', onAbort);
      unsubscribe(PONGS, onPong);
      wire.close(options.closeCode ?? 1000);
    },
    keepAlive(everyMs, answerMs, beat = () => ping(wire)) {
      if (!settle || timers.beats) return;
      timers.beats = setInterval(beat, everyMs);
      timers.silence = failAfter(everyMs + answerMs, 'the server no longer answers on its socket');
    },
  };
  timers.greeting = failAfter(
    options.greetingMs ?? GREETING_MS,
    'the server did not open its socket in time',
  );
  signal.addEventListener('abort', onAbort);
  subscribe(PONGS, onPong);

  return new Promise((resolve, reject) => {
    let wasOpen = false;
    // undici does not tell why. The rest of the address may hold a ticket.
    const unopened = `no WebSocket opens to ${host}; a firewall must allow that, and a proxy must pass Upgrade on`;
    socket.ended.then(() => reject(new Error('the server did not open its socket')), reject);
    wire.addEventListener('open', () => (wasOpen = true));
    wire.addEventListener('close', ({ code }) =>
      socket.end(wasOpen ? options.failureOf(code) : new Error(unopened)),
    );
    wire.addEventListener('message', ({ data }) => {
      if (!settle) return;
      timers.silence?.refresh();
      // The networks' own clients pass over such a frame too.
      if (!String(data).startsWith('{')) return;
      try {
        const frame = JSON.parse(String(data)) as Frame;
        options.take(frame, socket);
        if (!options.isGreeting(frame)) return;
        clearTimeout(timers.greeting);
        resolve(socket);
      } catch {
        // Not the parser's words, which quote the frame.
        socket.end(new Error('an event of the server is missing or cannot be read'));
      }
    });
  });
}
