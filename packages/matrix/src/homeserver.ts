import { type HttpAnswer, type HttpRequest, type Tools, TryAgain } from '@chat/api/channel';
import type { z } from 'zod';
import { type Content, contentSchema, errorSchema } from './schemas.js';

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

/** Requests to one homeserver. */
export class Homeserver {
  readonly #base: string;
  readonly #headers: Record<string, string> = {};

  constructor(
    url: string,
    private readonly tools: Tools,
    token?: string,
  ) {
    this.#base = `${url.replace(/\/+$/, '')}/_matrix`;
    if (token === undefined) return;
    tools.addSecret(token);
    this.#headers.authorization = `Bearer ${token}`;
  }

  async ask<T>(schema: z.ZodType<T>, path: string, request: HttpRequest = {}): Promise<T> {
    const headers = { ...this.#headers, ...request.headers };
    const answer = await this.tools.http.request(this.#base + path, { ...request, headers });
    if (!answer.ok) throw failureOf(answer);
    const { data } = schema.safeParse(answer.json);
    if (data === undefined) throw new Error('its answer is not that of a Matrix server (check server)');
    return data;
  }

  /** The content of a room's state of this type, if it has any. */
  state(room: string, type: string): Promise<Content | undefined> {
    return this.ask(contentSchema, v3`/rooms/${room}/state/${type}/`).catch(unless(404));
  }

  /** A server may keep its files on another host, which is not given the token. */
  download(path: string, signal: AbortSignal): Promise<Response> {
    const mayFollow = (url: URL): boolean => url.protocol === 'https:' || this.#base.startsWith('http:');
    return this.tools.http.download(this.#base + path, { headers: this.#headers, signal, mayFollow });
  }
}

function failureOf({ status, json, retryAfterMs }: HttpAnswer): Error {
  const { errcode, error, retry_after_ms: waitMs = retryAfterMs } = errorSchema.parse(json);
  if (status === 429) return new TryAgain('the server limits the rate of requests', waitMs);
  const advice = errcode === undefined && status < 500 ? ', not from a Matrix server (check server)' : '';
  const words = errcode === undefined ? `HTTP ${status}${advice}` : `${error ?? status} (${errcode})`;
  return new MatrixError(words, status, errcode);
}
