import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { rootCertificates } from 'node:tls';
import type { Agent, Dispatcher } from 'undici';
import { describeError } from '../error.js';
import type { Http, HttpAnswer, HttpRequest } from './contract/http.js';
import { readTls } from './settings/tls.js';

const TIMEOUT_MS = { call: 60_000, file: 300_000 };
const MOST_BYTES = 64 * 1024 * 1024;
const MOST_REDIRECTIONS = 5;

type Head = Pick<HttpAnswer, 'status' | 'headers'>;
type Content = { type?: string; body?: string | Buffer | Readable };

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

  return {
    dispatcher,
    async request(address, request = {}) {
      const { query = {}, signal, timeoutMs = TIMEOUT_MS[request.file ? 'file' : 'call'] } = request;
      const url = urlOf(address);
      for (const [key, value] of Object.entries(query)) {
        if (value !== undefined) url.searchParams.set(key, String(value));
      }
      const { body, type } = await contentOf(request);
      const { method = body === undefined ? 'GET' : 'POST', file } = request;
      const headers = { 'content-type': type, 'content-length': file?.size.toString(), ...request.headers };
      return exchange(await dispatcher(), { ...placeOf(url), method, headers, body }, timeoutMs, signal);
    },
    async download(address, { headers, signal, mayFollow, isTrusted }) {
      const first = urlOf(address);
      for (let url = first, left = MOST_REDIRECTIONS; ; left--) {
        const isOwn = url.origin === first.origin || isTrusted?.(url);
        if (!isOwn && !mayFollow?.(url)) throw new Error('the server points to another host for the file');
        const options = { ...placeOf(url), method: 'GET', headers: isOwn ? headers : {}, signal };
        const answer = await (await dispatcher()).request(options);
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

function placeOf({ origin, pathname, search }: URL): { origin: string; path: string } {
  return { origin, path: pathname + search };
}

async function contentOf({ json, form, file }: HttpRequest): Promise<Content> {
  if (json !== undefined) return { type: 'application/json', body: JSON.stringify(json) };
  if (file) return { type: file.type ?? 'application/octet-stream', body: Readable.from(file.content) };
  if (!form) return {};
  const fields = Object.entries(form as Record<string, unknown>).filter(([, value]) => value !== undefined);
  const parts = fields.some(([, value]) => value instanceof File) ? new FormData() : new URLSearchParams();
  for (const [key, value] of fields)
    parts.set(
      key,
      typeof value === 'string' || value instanceof File ? (value as string) : JSON.stringify(value),
    );
  if (parts instanceof URLSearchParams)
    return { type: 'application/x-www-form-urlencoded', body: String(parts) };
  // As bytes, so that the server is told its length.
  const whole = new Response(parts);
  return { type: whole.headers.get('content-type') ?? '', body: Buffer.from(await whole.arrayBuffer()) };
}

/** One request and its whole answer. undici's `request` would make a stream and need a signal, which costs a third more. */
function exchange(
  agent: Agent,
  options: Dispatcher.DispatchOptions,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<HttpAnswer> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const chunks: Buffer[] = [];
    let bytes = 0;
    let head: Head;
    let running: Dispatcher.DispatchController | undefined;
    let failure: Error | undefined;
    const timer = setTimeout(() => fail(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
    const onAbort = (): void => fail(signal?.reason);

    function finish(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    }
    function fail(error: unknown): void {
      if (failure) return;
      finish();
      reject((failure = new Error(describeError(error), { cause: error })));
      running?.abort(failure);
    }

    signal?.addEventListener('abort', onAbort);
    agent.dispatch(options, {
      // It may have failed while it waited for a socket.
      onRequestStart: (controller) => (failure ? controller.abort(failure) : void (running = controller)),
      onResponseStart: (_, status, headers) => void (head = { status, headers }),
      onResponseData(_, chunk) {
        if ((bytes += chunk.length) > MOST_BYTES) fail(new Error('its answer has more than 64 MiB'));
        else chunks.push(chunk);
      },
      onResponseEnd() {
        finish();
        resolve(answerOf(head, Buffer.concat(chunks).toString()));
      },
      onResponseError: (_, error) => fail(error),
    });
  });
}

function answerOf({ status, headers }: Head, text: string): HttpAnswer {
  const wait = headers['retry-after']?.toString();
  const waitMs = wait ? Number(wait) * 1000 || Date.parse(wait) - Date.now() : 0;
  const ok = status >= 200 && status < 300;
  return { status, ok, headers, text, json: jsonIn(text), retryAfterMs: waitMs > 0 ? waitMs : undefined };
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
