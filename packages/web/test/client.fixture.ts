import { once } from 'node:events';
import { type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { createInterface } from 'node:readline';
import broker from '@chat/broker';
import { freePort, later } from '@chat/rig';
import { startHub, type TestHubOptions, until } from '@chat/testkit';
import { WebSocket } from 'ws';
import web from '../src/index.js';
import type { WireMessage } from '../src/reading/wire.js';

export const TOKEN = 'test-token';

interface Options {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

/** What a stream or a WebSocket has received. */
export class Following {
  readonly lines: WireMessage[] = [];
  isOpen = true;
  constructor(readonly close: () => void) {
    later(close);
  }

  get texts() {
    return this.lines.filter(({ id }) => id).map(({ text }) => text);
  }

  get events() {
    return this.lines.filter(({ id }) => !id).map(({ event }) => event);
  }

  /** Waits for a text, and returns all so far. */
  async upTo(text: string) {
    await until(() => this.texts.includes(text));
    return this.texts;
  }
}

/** A script's view of the API. Built on node:http, which unlike fetch sends any header. */
export class Client {
  constructor(
    readonly port: number,
    readonly token: string | null = TOKEN,
  ) {}

  named(name: string) {
    return new Client(this.port, `${this.token}:${name}`);
  }

  async open(path: string, { method, headers, body }: Options = {}): Promise<IncomingMessage> {
    const outgoing = request({
      host: '127.0.0.1',
      port: this.port,
      path,
      agent: false,
      method: method ?? (body === undefined ? 'GET' : 'POST'),
      headers: { ...this.#authorization, ...headers },
    });
    const [response] = await once(outgoing.end(body), 'response');
    outgoing.on('error', () => undefined);
    later(() => outgoing.destroy());
    return response;
  }

  async ask(path: string, options?: Options) {
    const response = await this.open(path, options);
    const text = Buffer.concat(await response.toArray()).toString();
    const headers: IncomingHttpHeaders = response.headers;
    const isJson = text && headers['content-type']?.includes('json');
    return { status: response.statusCode, headers, body: isJson ? JSON.parse(text) : text };
  }

  post(message: unknown, headers?: Record<string, string>) {
    return this.ask('/api/message', {
      body: JSON.stringify(message),
      headers: { 'content-type': 'application/json', ...headers },
    });
  }

  /** Posts a form with files, as the page and `curl -F` do. */
  async upload(
    fields: Record<string, string | File>,
    path = '/api/message',
    headers: Record<string, string> = {},
  ) {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) form.append(name, value);
    const encoded = new Response(form);
    const body = Buffer.from(await encoded.arrayBuffer());
    return this.ask(path, {
      body,
      headers: { 'content-type': encoded.headers.get('content-type')!, ...headers },
    });
  }

  edit(id: string, text: string) {
    return this.ask(`/api/message/${id}`, { method: 'PATCH', body: JSON.stringify({ text }) });
  }

  delete(id: string) {
    return this.ask(`/api/message/${id}`, { method: 'DELETE' });
  }

  async texts(path: string): Promise<string[]> {
    return (await this.ask(path)).body.map(({ text }: WireMessage) => text);
  }

  async stream(query = '') {
    const response = await this.open(`/api/stream${query}`);
    const following = new Following(() => response.destroy());
    response.on('close', () => (following.isOpen = false));
    createInterface({ input: response })
      .on('line', (line) => following.lines.push(JSON.parse(line)))
      .on('error', () => undefined);
    await until(() => following.lines.length > 0);
    return Object.assign(following, { response });
  }

  async socket(path = '/api/websocket', headers: Record<string, string> = {}) {
    const socket = new WebSocket(`ws://127.0.0.1:${this.port}${path}`, {
      headers: { ...this.#authorization, ...headers },
    });
    const following = new Following(() => socket.terminate());
    socket.on('message', (frame) => following.lines.push(JSON.parse(String(frame))));
    socket.on('close', () => (following.isOpen = false)).on('error', () => undefined);
    await once(socket, 'message');
    return Object.assign(following, { socket, say: (post: unknown) => socket.send(JSON.stringify(post)) });
  }

  get #authorization(): Record<string, string> {
    return this.token === null ? {} : { authorization: `Bearer ${this.token}` };
  }
}

/** A hub with a broker and the web channel, and a client that has its token. */
export async function startWeb(settings: object = {}, { bundles, ...options }: Partial<TestHubOptions> = {}) {
  const port = await freePort();
  const hub = await startHub({
    ...options,
    bundles: { broker, web, ...bundles },
    config: { ...options.config, web: { port, token: TOKEN, ...settings } },
  });
  /** Runs `web:invite` or `web:hook`, and gives a client with the token that it prints. */
  const grant = async (command: string) =>
    new Client(port, /(?:#token=|hook\/)(\S+)/.exec(await hub.run(command))![1]);
  return { hub, port, client: new Client(port), grant };
}
