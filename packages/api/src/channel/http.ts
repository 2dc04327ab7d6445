import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { rootCertificates } from 'node:tls';
import type { Agent, Dispatcher } from 'undici';
import { describeError } from '../error.js';
import type { Http, HttpAnswer, HttpRequest } from './contract/http.js';
import { readTls } from './settings/tls.js';
import { within } from './within.js';

const TIMEOUT_MS = 60_000;
const MOST_BYTES = 64 * 1024 * 1024;
const MOST_REDIRECTIONS = 5;

/** Makes the HTTP of one connection. Node's own `fetch` has one pool for the process, whose sockets would outlast the bundle. */
export function createHttp(tls: Parameters<typeof readTls>[0], closed: AbortSignal): Http {
  let pool: Promise<Agent> | undefined;

  async function openPool(): Promise<Agent> {
    const [{ Agent, buildConnector }, { ca, cert, key }] = await Promise.all([
      import('undici'),
      readTls(tls),
    ]);
    closed.throwIfAborted();
    // A network's files may be on a host with an ordinary certificate.
    const open = buildConnector({ ca: ca && [ca, ...rootCertificates], cert, key });
    // The agent does not end those that still connect. A `signal` would, but on Node 20 it keeps every socket that it ever had.
    const sockets = new Set<Socket>();
    const agent = new Agent({
      connect(...request) {
        const socket = open(...request) as unknown as Socket;
        sockets.add(socket.once('close', () => sockets.delete(socket)));
      },
    });
    closed.addEventListener('abort', () => {
      void agent.destroy();
      for (const socket of sockets) socket.destroy(new Error('the connection was closed'));
    });
    return agent;
  }
  const dispatcher = (): Promise<Agent> => (pool ??= openPool());

  async function send(
    url: URL,
    request: HttpRequest,
    signal?: AbortSignal,
  ): Promise<Dispatcher.ResponseData> {
    const { body, type } = await bodyOf(request);
    const { method = body === undefined ? 'GET' : 'POST', headers } = request;
    return (await dispatcher()).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method,
      headers: { 'content-type': type, ...headers },
      body,
      signal,
    });
  }

  return {
    dispatcher,
    async request(address, request = {}) {
      const url = urlOf(address);
      for (const [key, value] of Object.entries(request.query ?? {})) {
        if (value !== undefined) url.searchParams.set(key, String(value));
      }
      return within(request.timeoutMs ?? TIMEOUT_MS, request.signal ?? closed, async (signal) =>
        answerOf(await send(url, request, signal)),
      ).catch((error: unknown) => {
        throw new Error(describeError(error), { cause: error });
      });
    },
    async download(address, { headers, signal, mayFollow, isTrusted }) {
      const first = urlOf(address);
      for (let url = first, left = MOST_REDIRECTIONS; ; left--) {
        const isOwn = url.origin === first.origin || isTrusted?.(url);
        if (!isOwn && !mayFollow?.(url)) throw new Error('the server points to another host for the file');
        const answer = await send(url, { headers: isOwn ? headers : {} }, signal);
        const { location, 'content-type': type } = answer.headers;
        if (answer.statusCode < 300 || answer.statusCode >= 400 || typeof location !== 'string') {
          const init = { status: answer.statusCode, headers: type ? [['content-type', String(type)]] : [] };
          // Not `Readable.toWeb`, which on Node 20 throws out of the process if its stream is cancelled.
          return new Response(ReadableStream.from<Uint8Array>(answer.body), init);
        }
        await answer.body.dump();
        if (left === 0) throw new Error('the server redirects too often');
        url = urlOf(location, url);
      }
    },
  };
}

/** Node's error would quote the address, which may have a token in it. */
function urlOf(address: string | URL, base?: URL): URL {
  const url = URL.parse(String(address), base?.href);
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new Error('the address is not one of http or https');
}

async function bodyOf({
  json,
  body,
}: HttpRequest): Promise<{ body?: string | Uint8Array | Readable; type?: string }> {
  if (json !== undefined) return { body: JSON.stringify(json), type: 'application/json' };
  if (body === undefined) return {};
  if (typeof body === 'string' || body instanceof Uint8Array) return { body };
  if (Symbol.asyncIterator in body) return { body: Readable.from(body) };
  // As bytes, so that the server is told its length.
  const form = new Response(body);
  return { body: Buffer.from(await form.arrayBuffer()), type: form.headers.get('content-type') ?? '' };
}

async function answerOf({ statusCode: status, headers, body }: Dispatcher.ResponseData): Promise<HttpAnswer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > MOST_BYTES) throw new Error('its answer has more than 64 MiB');
    chunks.push(chunk);
  }
  const text = Buffer.concat(chunks).toString();
  const wait = String(headers['retry-after']);
  const retryAfterMs = Number(wait) * 1000 || Date.parse(wait) - Date.now();
  return {
    status,
    ok: status >= 200 && status < 300,
    headers,
    text,
    json: jsonIn(text),
    retryAfterMs: retryAfterMs > 0 ? retryAfterMs : undefined,
  };
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
