import { randomUUID } from 'node:crypto';
import type { Server } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';

/** An event is sent again if it is not acknowledged in 3 s: at once, after a minute and after five. */
const RETRY_MS = [3_000, 60_000, 300_000];

/** Slack's side of Socket Mode. */
export class SocketMode {
  /** The events that wait for their acknowledgement, by the id of their envelope. */
  readonly unacknowledged = new Map<string, { readonly event: object; readonly timer: NodeJS.Timeout }>();
  /** Other events are not sent. */
  subscriptions = ['message.channels', 'message.groups', 'reaction_added', 'reaction_removed'];
  /** While true, a new socket is not greeted. */
  isSilent = false;
  readonly #tickets = new Set<string>();
  readonly #server: WebSocketServer;
  #turn = 0;

  constructor(
    server: Server,
    private readonly timeScale: number,
  ) {
    const verifyClient = ({ req }: { req: { url?: string } }): boolean => this.#tickets.delete(req.url ?? '');
    this.#server = new WebSocketServer({ server, verifyClient }).on('error', () => undefined);
    this.#server.on('connection', (socket) => {
      socket.on('error', () => undefined);
      socket.on('message', (data: Buffer) =>
        this.#forget((JSON.parse(data.toString()) as { envelope_id: string }).envelope_id),
      );
      if (!this.isSilent)
        socket.send(JSON.stringify({ type: 'hello', num_connections: this.sockets.length }));
    });
  }

  get sockets(): WebSocket[] {
    return [...this.#server.clients].filter((socket) => socket.readyState === socket.OPEN);
  }

  /** The path of an address that works once. */
  ticket(): string {
    const path = `/link/?ticket=${randomUUID()}`;
    this.#tickets.add(path);
    return path;
  }

  /** Sends an event to one of the sockets. */
  send(event: object, attempt = 0): void {
    const { type = 'message', channel_type = 'channel' } = event as { type?: string; channel_type?: string };
    if (!this.subscriptions.includes(type === 'message' ? `message.${channel_type}s` : type)) return;
    const envelope_id = randomUUID();
    const payload = { type: 'event_callback', event };
    const { sockets } = this;
    const envelope = { type: 'events_api', envelope_id, payload, retry_attempt: attempt };
    sockets[this.#turn++ % sockets.length]?.send(JSON.stringify(envelope));
    const ms = RETRY_MS[attempt];
    if (ms === undefined) return;
    const again = (): void => {
      this.#forget(envelope_id);
      this.send(event, attempt + 1);
    };
    this.unacknowledged.set(envelope_id, { event, timer: setTimeout(again, ms * this.timeScale).unref() });
  }

  /** Asks the clients to leave: with `refresh_requested` every few hours, or with `link_disabled`. */
  disconnect(reason: string): void {
    for (const socket of this.sockets) socket.send(JSON.stringify({ type: 'disconnect', reason }));
  }

  close(): void {
    for (const id of this.unacknowledged.keys()) this.#forget(id);
    this.#server.close();
  }

  #forget(id: string): void {
    clearTimeout(this.unacknowledged.get(id)?.timer);
    this.unacknowledged.delete(id);
  }
}
