import { describeError } from '@chat/api';
import { TryAgain, within } from '@chat/api/channel';
import { Agent, fetch, type RequestInit, type Response } from 'undici';
import type { z } from 'zod';
import { type Content, contentSchema, errorSchema } from './schemas.js';

const TIMEOUT_MS = 60_000;
const MOST_BYTES = 64 * 1024 * 1024;
const RATE_LIMIT_MS = 5_000;

/** The server's "no". */
export class MatrixError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly errcode: string | undefined,
  ) {
    super(message);
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): error is MatrixError {
  return error instanceof MatrixError && statuses.includes(error.status);
}

/** For `catch`: makes undefined of these answers. */
export function unless(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasStatus(error, ...statuses)) throw error;
  };
}

/** A path of the client API, with each value escaped. */
export function v3(parts: TemplateStringsArray, ...values: string[]): string {
  return `/client/v3${String.raw(parts, ...values.map(encodeURIComponent))}`;
}

type Init = Omit<RequestInit, 'headers'> & { readonly headers?: Record<string, string> };

interface Call {
  readonly method?: 'POST' | 'PUT';
  readonly query?: Readonly<Record<string, string | number | undefined>>;
  readonly json?: object;
  readonly init?: Init;
  readonly timeoutMs?: number;
}

const pools = new WeakMap<AbortSignal, Agent>();

/** Sockets that end with `signal`. Node's own `fetch` has one pool for the process, where they would outlast the bundle. */
function poolOf(signal: AbortSignal): Agent {
  signal.throwIfAborted();
  const known = pools.get(signal);
  if (known) return known;
  const pool = new Agent({ connect: { signal } });
  signal.addEventListener('abort', () => void pool.destroy());
  pools.set(signal, pool);
  return pool;
}

/** Requests to one homeserver. Each ends by a timeout or with `signal`, and no error shows the token. */
export class Homeserver {
  constructor(
    private readonly url: string,
    private readonly signal: AbortSignal,
    private readonly token?: string,
  ) {}

  async ask<T>(schema: z.ZodType<T>, path: string, call: Call = {}): Promise<T> {
    const { response, body } = await this.#exchange(path, call);
    if (!response.ok) throw this.#failure(response, body);
    const { data } = schema.safeParse(body);
    if (data === undefined) throw new Error('its answer is not that of a Matrix server (check server)');
    return data;
  }

  /** The content of a room's state of this type, if it has any. */
  state(room: string, type: string): Promise<Content | undefined> {
    return this.ask(contentSchema, v3`/rooms/${room}/state/${type}/`).catch(unless(404));
  }

  /** A bare request. `fetch` does not pass the token on when it follows a redirection to another host. */
  fetch(path: string, init: Init): Promise<Response> {
    return fetch(`${this.url.replace(/\/+$/, '')}/_matrix${path}`, {
      ...init,
      dispatcher: poolOf(this.signal),
      headers: {
        ...(this.token !== undefined && { authorization: `Bearer ${this.token}` }),
        ...init.headers,
      },
    });
  }

  async #exchange(path: string, call: Call): Promise<{ response: Response; body: unknown }> {
    const { method = 'GET', query = {}, json, init, timeoutMs = TIMEOUT_MS } = call;
    const search = new URLSearchParams();
    for (const [key, value] of Object.entries(query)) if (value !== undefined) search.set(key, String(value));
    try {
      return await within(timeoutMs, this.signal, async (signal) => {
        const response = await this.fetch(search.size > 0 ? `${path}?${search.toString()}` : path, {
          method,
          signal,
          redirect: 'manual',
          ...(json && { body: JSON.stringify(json), headers: { 'content-type': 'application/json' } }),
          ...init,
        });
        return { response, body: await readJson(response) };
      });
    } catch (error) {
      // `fetch` says only "fetch failed", and keeps the reason in `cause`.
      // eslint-disable-next-line preserve-caught-error -- the cause is not masked
      throw new Error(this.#masked(describeError((error as Error).cause ?? error)));
    }
  }

  #failure({ status, headers }: Response, body: unknown): Error {
    const { errcode, error, retry_after_ms: waitMs } = errorSchema.parse(body);
    if (status === 429) {
      const named = waitMs ?? Number(headers.get('retry-after')) * 1000;
      return new TryAgain('the server limits the rate of requests', named > 0 ? named : RATE_LIMIT_MS);
    }
    const advice = errcode === undefined && status < 500 ? ', not from a Matrix server (check server)' : '';
    const words = errcode === undefined ? `HTTP ${status}${advice}` : `${error ?? status} (${errcode})`;
    return new MatrixError(this.#masked(words).slice(0, 300), status, errcode);
  }

  /** The kit masks the secrets of the settings, and the token of a login is not among them. */
  #masked(text: string): string {
    return this.token === undefined ? text : text.replaceAll(this.token, '********');
  }
}

/** Undefined for what is not JSON, such as a proxy's error page. */
async function readJson({ body }: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    bytes += chunk.length;
    if (bytes > MOST_BYTES) throw new Error('its answer has more than 64 MiB');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}
