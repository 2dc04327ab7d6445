import { type HttpRequest, isFailure, type Tools, unless } from '@chat/api/channel';
import type { z } from 'zod';
import { failureOf, status } from './errors.js';
import { type Content, contentSchema, membersSchema } from './schemas.js';

/** A path of the client API, with each value escaped. */
export function v3(parts: TemplateStringsArray, ...values: string[]): string {
  return `/client/v3${String.raw(parts, ...values.map(encodeURIComponent))}`;
}

/** Requests to one homeserver. */
export class Homeserver {
  /** Is told when the token has expired or was logged out. */
  onLapse: ((error: Error) => void) | undefined;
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
    const answer = await this.tools.http.request(this.#base + path, { ...request, headers: this.#headers });
    if (!answer.ok) {
      const error = failureOf(answer);
      if (isFailure(error, /^\d+ M_UNKNOWN_TOKEN /)) this.onLapse?.(error);
      throw error;
    }
    const { data } = schema.safeParse(answer.json);
    if (data === undefined) throw new Error('its answer is not that of a Matrix server (check server)');
    return data;
  }

  /** The content of a room's state of this type, if it has any. */
  state(room: string, type: string): Promise<Content | undefined> {
    return this.ask(contentSchema, v3`/rooms/${room}/state/${type}/`).catch(unless(status(404)));
  }

  /** Who is in a room now, by their ids. */
  async members(room: string): Promise<z.output<typeof membersSchema>['joined']> {
    return (await this.ask(membersSchema, v3`/rooms/${room}/joined_members`)).joined;
  }

  /** A server may keep its files on another host, which is not given the token. */
  download(path: string, signal: AbortSignal): Promise<Response> {
    const mayFollow = (url: URL): boolean => url.protocol === 'https:' || this.#base.startsWith('http:');
    return this.tools.http.download(this.#base + path, { headers: this.#headers, signal, mayFollow });
  }
}
