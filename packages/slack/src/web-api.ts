import { setTimeout as sleep } from 'node:timers/promises';
import { TryAgain } from '@chat/api/channel';
import {
  type Logger,
  LogLevel,
  type WebAPICallResult,
  WebClient,
  type WebClientOptions,
} from '@slack/web-api';
import { Agent, fetch, type RequestInit, type Response } from 'undici';
import type { SlackConfig } from './config.js';
import { explain } from './failures.js';

const TIMEOUT_MS = 20_000;
const LONGEST_WAIT_MS = 3_600_000;
const READING = /\.(history|replies|list|info)$/;

const ignore = (): void => undefined;
/** The library would write to the console, and its lines can hold tokens. */
const SILENT: Logger = {
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  setLevel: ignore,
  setName: ignore,
  getLevel: () => LogLevel.ERROR,
};

/** Slack's Web API for one connection. It fails with the kit's errors, and all its sockets end with `signal`. */
export class WebApi extends WebClient {
  readonly options: WebClientOptions;
  readonly dispatcher: Agent;
  readonly request: (url: string | URL, init: RequestInit) => Promise<Response>;

  constructor(
    readonly config: Pick<SlackConfig, 'token' | 'api'>,
    readonly signal: AbortSignal,
    timeout = TIMEOUT_MS,
  ) {
    signal.throwIfAborted();
    const dispatcher = new Agent({ connect: { signal } });
    const request: WebApi['request'] = (url, init) => fetch(url, { ...init, dispatcher });
    const options: WebClientOptions = {
      slackApiUrl: config.api,
      fetch: (url, init) => request(url, init as RequestInit),
      logger: SILENT,
      timeout,
      // The library's own retries would put posts out of order.
      retryConfig: { retries: 0 },
      rejectRateLimitedCalls: true,
    };
    super(config.token, options);
    this.options = options;
    this.dispatcher = dispatcher;
    this.request = request;
    signal.addEventListener('abort', () => void dispatcher.destroy());
  }

  /** Every method goes through here. One that reads waits out a rate limit; for one that writes, the kit does. */
  override async apiCall(method: string, options?: Record<string, unknown>): Promise<WebAPICallResult> {
    for (;;) {
      try {
        return await super.apiCall(method, options);
      } catch (error) {
        const failure = explain(error, 'token');
        if (!(failure instanceof TryAgain && READING.test(method))) throw failure;
        await sleep(Math.min(failure.retryAfterMs ?? 1_000, LONGEST_WAIT_MS), undefined, {
          signal: this.signal,
        });
      }
    }
  }

  /** The pages of a list, which are fetched as they are asked for. */
  async *pages<Item>(method: string, field: string, options: object): AsyncGenerator<Item[]> {
    let cursor: string | undefined;
    do {
      const page = await this.apiCall(method, { ...options, cursor });
      yield (page as unknown as Record<string, Item[] | undefined>)[field] ?? [];
      cursor = page.response_metadata?.next_cursor;
    } while (cursor);
  }
}
