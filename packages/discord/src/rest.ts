import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { TryAgain, within } from '@chat/api/channel';
import type { DiscordConfig } from './config.js';
import { type Complaint, failureOf } from './failures.js';
import { Http } from './http.js';

const FILE_ORIGINS = ['https://cdn.discordapp.com', 'https://media.discordapp.net'];
/** Discord asks for this form. */
const USER_AGENT = 'DiscordBot (@chat/discord, 1)';
const TIMEOUT_MS = 15_000;
/** An upload gets a further millisecond for so many bytes. */
const SLOWEST_UPLOAD = 100;
const ALL_ROUTES = '*';

/** Discord's HTTP API. It never repeats a write: that is for the kit, which keeps the order and joins lines. */
export class Rest {
  readonly token: string;
  readonly #base: string;
  readonly #http = new Http();
  /** By route, the time until which its rate limit is used up. */
  readonly #limits = new Map<string, number>();

  constructor(
    { api, token }: Pick<DiscordConfig, 'api' | 'token'>,
    private readonly signal: AbortSignal,
    private readonly timeoutMs = TIMEOUT_MS,
  ) {
    this.token = token.replace(/^Bot /, '');
    this.#base = api.replace(/(\/v\d+)?\/*$/, '/v10');
  }

  /** Reads, and waits out rate limits. */
  async get<T>(path: string): Promise<T> {
    for (;;) {
      try {
        return await this.call<T>('GET', path);
      } catch (error) {
        if (!(error instanceof TryAgain)) throw error;
        await sleep(error.retryAfterMs, undefined, { signal: this.signal });
      }
    }
  }

  /** One attempt. A rate limit is a `TryAgain`, with no request if the last answer has announced it. */
  async call<T>(method: string, path: string, body?: object): Promise<T> {
    // Limits count for each channel, server or webhook: the first id of a path.
    const route = `${method} ${path.replace(/\?.*/, '').replace(/(?<=\d\/.+)\/\d+$/, '')}`;
    this.#throwIfLimited(route);
    const { status, headers, content } = await this.#exchange(method, path, body);
    if (headers['x-ratelimit-remaining'] === '0') this.#limit(route, headers['x-ratelimit-reset-after']);
    if (status < 300) return (content === '' ? undefined : JSON.parse(content)) as T;
    const complaint = complaintIn(content);
    if (status !== 429) throw failureOf(status, complaint);
    const ms = this.#limit(
      complaint.global ? ALL_ROUTES : route,
      complaint.retry_after ?? headers['retry-after'],
    );
    throw new TryAgain("Discord's rate limit is used up", ms);
  }

  /** Fetches an attachment, without the token, and only from Discord's file hosts or the origin of `api`. */
  async download(address: string, signal: AbortSignal): Promise<Response> {
    const url = new URL(address);
    if (![...FILE_ORIGINS, new URL(this.#base).origin].includes(url.origin)) {
      throw new Error('The file is not on a host of Discord.');
    }
    const answer = await this.#http.request(url, { signal, headers: { 'user-agent': USER_AGENT } });
    return new Response(Readable.toWeb(answer) as ReadableStream, { status: answer.statusCode });
  }

  close(): void {
    this.#http.close();
  }

  async #exchange(
    method: string,
    path: string,
    body: object | undefined,
  ): Promise<{ status: number; headers: NodeJS.Dict<string | string[]>; content: string }> {
    const { bytes, type } = body ? await encode(body) : {};
    const headers = {
      'user-agent': USER_AGENT,
      ...(type && { 'content-type': type }),
      // A webhook has a token of its own, in its path.
      ...(!path.startsWith('/webhooks/') && { authorization: `Bot ${this.token}` }),
    };
    return within(this.timeoutMs + (bytes?.length ?? 0) / SLOWEST_UPLOAD, this.signal, async (signal) => {
      try {
        const answer = await this.#http.request(
          new URL(this.#base + path),
          { method, headers, signal },
          bytes,
        );
        return { status: answer.statusCode ?? 0, headers: answer.headers, content: await text(answer) };
      } catch (error) {
        throw signal.aborted ? new Error('Discord did not answer in time') : error;
      }
    });
  }

  #limit(route: string, seconds: unknown): number {
    const ms = Math.ceil((Number(seconds ?? 1) || 0.05) * 1000);
    this.#limits.set(route, performance.now() + ms);
    return ms;
  }

  #throwIfLimited(route: string): void {
    const ms = Math.max(this.#limits.get(route) ?? 0, this.#limits.get(ALL_ROUTES) ?? 0) - performance.now();
    if (ms > 0) throw new TryAgain("Discord's rate limit is used up", Math.ceil(ms));
    this.#limits.delete(route);
  }
}

async function encode(body: object): Promise<{ bytes: Uint8Array; type: string }> {
  if (!(body instanceof FormData))
    return { bytes: Buffer.from(JSON.stringify(body)), type: 'application/json' };
  const form = new Response(body);
  return { bytes: Buffer.from(await form.arrayBuffer()), type: form.headers.get('content-type') ?? '' };
}

/** A proxy in front of Discord answers with a page. */
function complaintIn(content: string): Complaint {
  try {
    return Object(JSON.parse(content)) as Complaint;
  } catch {
    return {};
  }
}
