import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { within } from '@chat/api/channel';
import { WebSocket } from 'undici';
import type { Api } from './api.js';
import type { ServerEvent } from './wire.js';

/** The pause between two pings, and how long an answer may take. */
export type Pace = Readonly<Record<'pingMs' | 'answerMs', number>>;

interface Frame extends Partial<ServerEvent> {
  readonly seq?: number;
  readonly seq_reply?: number;
  readonly data?: ServerEvent['data'] & { readonly server_time?: number };
}

/** The WebSocket on which the server tells what happens. It is never resumed, as the history has all that was missed. */
export class Socket extends EventEmitter<{ event: [ServerEvent]; time: [number] }> {
  readonly #stop = new AbortController();
  /** Emits `hello`, and the answer to each ping under its number. */
  readonly #answers = new EventEmitter();
  #socket: WebSocket | undefined;
  #events = 0;
  #pings = 0;

  constructor(private readonly pace: Pace = { pingMs: 30_000, answerMs: 30_000 }) {
    super();
    this.setMaxListeners(0);
  }

  /** Resolves once events come. The socket ends with the connection's other sockets. */
  async open({ base, headers, tools }: Api): Promise<void> {
    const dispatcher = await tools.http.dispatcher();
    tools.signal.throwIfAborted();
    const end = (reason: string): void => this.#stop.abort(new Error(reason));
    tools.signal.addEventListener('abort', () => end('the connection was closed'));
    const socket = (this.#socket = new WebSocket(`${base}/websocket`, { headers, dispatcher }));
    socket.addEventListener('close', () =>
      end(
        this.#events > 0
          ? 'the server closed the connection'
          : 'no WebSocket opens; a proxy must pass Upgrade on',
      ),
    );
    socket.addEventListener('message', ({ data }) => {
      try {
        if (!this.#stop.signal.aborted) this.#take(JSON.parse(String(data)) as Frame);
      } catch {
        // Not the parser's words, which quote the frame.
        end('an event of the server is missing or cannot be read');
      }
    });
    await this.#answer('hello');
  }

  /** Emits the server's time now and then, and rejects when the socket has ended or gone silent. */
  async watch(): Promise<never> {
    const { signal } = this.#stop;
    for (;;) {
      await sleep(this.pace.pingMs, undefined, { signal }).catch(() => signal.throwIfAborted());
      this.emit('time', await this.now());
    }
  }

  /** The server's time. The answer comes behind all events that were sent before it. */
  async now(): Promise<number> {
    this.#socket?.send(JSON.stringify({ seq: ++this.#pings, action: 'ping' }));
    const time = (await this.#answer(String(this.#pings))).data?.server_time;
    // The server leaves the socket of a revoked token open.
    if (time === undefined) throw new Error('the server has ended the session');
    return time;
  }

  #answer(name: string): Promise<Frame> {
    return within(this.pace.answerMs, this.#stop.signal, async (signal) => {
      const [frame] = (await once(this.#answers, name, { signal }).catch(() => signal.throwIfAborted())) as [
        Frame,
      ];
      return frame;
    });
  }

  #take(frame: Frame): void {
    const { event, seq, seq_reply: reply } = frame;
    if (event === undefined) return void this.#answers.emit(String(reply), frame);
    if (seq !== this.#events++) throw new RangeError('an event is missing');
    if (event === 'hello') this.#answers.emit(event, frame);
    this.emit('event', { ...frame, event });
  }
}
