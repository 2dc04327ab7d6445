import type { Server } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import { BOT, newId } from './store.js';

/** The server's side of `/api/v4/websocket`. It resumes nothing, as after a restart. */
export class Events {
  /** `lost` events use up their numbers. `held` ones wait in `held`, for a test to send in any order. */
  mode: 'sent' | 'lost' | 'held' = 'sent';
  readonly held: (() => void)[] = [];
  /** As behind a proxy that does not pass an upgrade on. */
  isBlocked = false;
  /** Sockets that stay open and carry nothing, as after a router has forgotten them. */
  readonly #silent = new WeakSet<WebSocket>();
  /** The sockets that have logged in, each with the number of its next event. */
  readonly #sessions = new Map<WebSocket, number>();

  constructor(
    server: Server,
    api: string,
    isValid: (token: string | undefined) => boolean,
    now: () => number,
  ) {
    // The server refuses an origin that is not its site's address, which a client cannot know.
    const verifyClient = ({ origin }: { origin?: string }): boolean => !this.isBlocked && !origin;
    const sockets = new WebSocketServer({ server, path: `${api}/websocket`, verifyClient });
    sockets.on('error', () => undefined);
    sockets.on('connection', (socket, { headers }) => {
      let token = headers.authorization?.replace(/^bearer /i, '');
      const greet = (): void => {
        if (!isValid(token) || this.#sessions.has(socket)) return;
        this.#sessions.set(socket, 0);
        this.#write(socket, 'hello', { user_id: BOT }, { connection_id: newId() });
      };
      socket.on('error', () => undefined).on('close', () => this.#sessions.delete(socket));
      socket.on('message', (frame: Buffer) => {
        if (this.#silent.has(socket)) return;
        const { seq, action, data } = JSON.parse(frame.toString()) as {
          seq: number;
          action: string;
          data?: { token: string };
        };
        const reply = (answer: object): void => socket.send(JSON.stringify({ seq_reply: seq, ...answer }));
        const fail = (id: string): void =>
          reply({ status: 'FAIL', error: { id: `api.web_socket_router.${id}.app_error` } });
        if (action === 'authentication_challenge') token = data?.token;
        greet();
        if (!(seq > 0)) fail('bad_seq');
        else if (!isValid(token)) fail('not_authenticated');
        else if (action === 'ping') reply({ status: 'OK', data: { text: 'pong', server_time: now() } });
        else if (action === 'authentication_challenge') reply({ status: 'OK' });
        else fail('bad_action');
      });
      greet();
    });
  }

  silence(): void {
    for (const socket of this.#sessions.keys()) this.#silent.add(socket);
  }

  send(event: string, broadcast: { channel_id?: string; user_id?: string }, data: object): void {
    const send = (): void =>
      this.#sessions.forEach((_, socket) => this.#write(socket, event, broadcast, data));
    if (this.mode === 'held') this.held.push(send);
    else send();
  }

  #write(socket: WebSocket, event: string, to: object, data: object): void {
    const seq = this.#sessions.get(socket) ?? 0;
    this.#sessions.set(socket, seq + 1);
    const broadcast = { omit_users: null, user_id: '', channel_id: '', team_id: '', ...to };
    if (this.mode !== 'lost' && !this.#silent.has(socket))
      socket.send(JSON.stringify({ event, data, broadcast, seq }));
  }
}
