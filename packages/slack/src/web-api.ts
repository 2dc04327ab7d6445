import { patiently, type Tools, TryAgain } from '@chat/api/channel';
import {
  type Logger,
  LogLevel,
  type WebAPICallResult,
  WebAPIPlatformError,
  WebClient,
  type WebClientOptions,
} from '@slack/web-api';
import type { SlackConfig } from './config.js';
import { explain, RATE_LIMIT } from './failures.js';

const TIMEOUT_MS = 20_000;
const MOST_PAGES = 500;
/** Not the lists of people: a mention must not hold up its message. */
const READING = /^(conversations\.(history|replies|list)|\w+\.info)$/;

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

/** Slack's Web API over the engine's HTTP. It fails with the engine's errors. */
export class WebApi extends WebClient {
  readonly options: WebClientOptions;
  /** The token's, as the last answer has named them. */
  #scopes: readonly string[] | undefined;

  constructor(
    readonly config: Pick<SlackConfig, 'token' | 'api'>,
    readonly tools: Pick<Tools, 'http' | 'signal'>,
    readonly timeoutMs = TIMEOUT_MS,
  ) {
    const options: WebClientOptions = {
      slackApiUrl: config.api,
      async fetch(url, init) {
        // Only the library's own uploads, which are not used, have another body than a form.
        const request = { method: 'POST', headers: init?.headers, body: init?.body as string, timeoutMs };
        const { status, text, headers, retryAfterMs } = await tools.http.request(url, request);
        if (status === 429) throw new TryAgain(RATE_LIMIT, retryAfterMs);
        const scopes = headers['x-oauth-scopes'];
        return new Response(text, { status, headers: scopes ? { 'x-oauth-scopes': String(scopes) } : {} });
      },
      logger: SILENT,
      // The library's own retries would put posts out of order.
      retryConfig: { retries: 0 },
    };
    super(config.token, options);
    this.options = options;
  }

  /** Every method goes through here. One that reads waits out a rate limit; for one that writes, the engine does. */
  override apiCall(method: string, options?: Record<string, unknown>): Promise<WebAPICallResult> {
    const call = (): Promise<WebAPICallResult> => this.callOnce(method, options);
    return READING.test(method) ? patiently(this.tools.signal, call) : call();
  }

  /** For what is not worth a wait. */
  async callOnce(method: string, options?: Record<string, unknown>): Promise<WebAPICallResult> {
    try {
      const answer = await super.apiCall(method, options);
      this.#scopes = answer.response_metadata?.scopes ?? this.#scopes;
      return answer;
    } catch (error) {
      if (error instanceof WebAPIPlatformError)
        this.#scopes = error.data.response_metadata?.scopes ?? this.#scopes;
      throw explain(error, 'token');
    }
  }

  lacks(scope: string): boolean {
    return this.#scopes?.includes(scope) === false;
  }

  /** The pages of a list, which are fetched as they are asked for. */
  async *pages<Item>(method: string, field: string, options: object): AsyncGenerator<Item[]> {
    let cursor: string | undefined;
    for (let count = 0; count < MOST_PAGES; count++) {
      const page = await this.apiCall(method, { ...options, cursor });
      yield (page as unknown as Record<string, Item[] | undefined>)[field] ?? [];
      cursor = page.response_metadata?.next_cursor;
      if (!cursor) return;
    }
    throw new Error(`Slack's answer to ${method} has more than ${MOST_PAGES} pages`);
  }
}
