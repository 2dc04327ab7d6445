import { patiently, type Tools, TryAgain } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import type { DiscordConfig } from './config.js';
import { type Complaint, failureOf } from './failures.js';

const FILE_ORIGINS = ['https://cdn.discordapp.com', 'https://media.discordapp.net'];
/** Discord asks for this form. */
const USER_AGENT = { 'user-agent': 'DiscordBot (@chat/discord, 1)' };
const TIMEOUT_MS = { call: 15_000, upload: 120_000 };
const ALL_ROUTES = '*';

/** Discord's HTTP API. It never repeats a write: that is for the engine, which keeps the order and joins lines. */
export class Rest {
  readonly token: string;
  readonly #base: string;
  /** By route, the time until which its rate limit is used up. */
  readonly #limits = new QuickLRU<string, number>({ maxSize: 2_000 });

  constructor(
    readonly config: DiscordConfig,
    private readonly tools: Tools,
  ) {
    this.token = config.token.replace(/^Bot /, '');
    this.#base = config.api.replace(/(\/v\d+)?\/*$/, '/v10');
    tools.addSecret(this.token);
  }

  /** Reads, and waits out rate limits. */
  get<T>(path: string): Promise<T> {
    return patiently(this.tools.signal, () => this.call<T>('GET', path));
  }

  /** One attempt. A rate limit is a `TryAgain`, with no request if the last answer has announced it. */
  async call<T>(method: string, path: string, body?: object, file?: File): Promise<T> {
    // Limits count for each channel, server or webhook: the first id of a path.
    const route = `${method} ${path.replace(/\?.*|(?<=\/reactions)\/.*/, '').replace(/(?<=\d\/.+)\/\d+/, '')}`;
    const ms = Math.max(this.#limits.get(route) ?? 0, this.#limits.get(ALL_ROUTES) ?? 0) - performance.now();
    if (ms > 0) throw rateLimit(ms);

    // A webhook has a token of its own, in its path.
    const authorization = path.startsWith('/webhooks/') ? undefined : `Bot ${this.token}`;
    const { ok, status, headers, json, retryAfterMs } = await this.tools.http.request(this.#base + path, {
      method,
      headers: { ...USER_AGENT, authorization },
      ...(file ? { form: { payload_json: body, 'files[0]': file } } : { json: body }),
      timeoutMs: file ? TIMEOUT_MS.upload : TIMEOUT_MS.call,
    });
    if (headers['x-ratelimit-remaining'] === '0')
      this.#limit(route, Number(headers['x-ratelimit-reset-after']) * 1000);
    if (ok) return json as T;
    const complaint = Object(json) as Complaint;
    if (status !== 429) throw failureOf(status, complaint);
    const asked = Number(complaint.retry_after) * 1000 || retryAfterMs;
    throw rateLimit(this.#limit(complaint.global ? ALL_ROUTES : route, asked));
  }

  /** Fetches an attachment, without the token, and only from Discord's file hosts or the origin of `api`. */
  async download(address: string, signal: AbortSignal): Promise<Response> {
    if (!this.isFileHost(URL.parse(address))) throw new Error('The file is not on a host of Discord.');
    return this.tools.http.download(address, { signal, headers: USER_AGENT, mayFollow: this.isFileHost });
  }

  readonly isFileHost = (url: URL | null): boolean =>
    url !== null && [...FILE_ORIGINS, new URL(this.#base).origin].includes(url.origin);

  #limit(route: string, askedMs = 0): number {
    const ms = askedMs > 0 ? Math.min(askedMs, 3_600_000) : 1_000;
    this.#limits.set(route, performance.now() + ms);
    return ms;
  }
}

function rateLimit(ms: number): TryAgain {
  return new TryAgain("Discord's rate limit is used up", Math.ceil(ms));
}
