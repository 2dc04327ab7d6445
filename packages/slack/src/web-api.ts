import { patiently, type Tools, TryAgain } from '@chat/api/channel';
import type { SlackConfig } from './config.js';
import { failureOf, RATE_LIMIT, type TokenKey } from './failures.js';
import type { Answer } from './wire.js';

const MOST_PAGES = 500;

/** Slack's Web API. It fails with the engine's errors. */
export class WebApi {
  /** The token's, as the last answer has named them. */
  #scopes: string | undefined;

  constructor(
    readonly config: Pick<SlackConfig, TokenKey | 'api'>,
    readonly tools: Pick<Tools, 'http' | 'signal'>,
    readonly timeoutMs = 20_000,
  ) {}

  /** One attempt, with the token that the settings have under `key`. */
  async call(method: string, form: object = {}, key: TokenKey = 'token'): Promise<Answer> {
    const { config, tools, timeoutMs } = this;
    const url = `${(config.api ?? 'https://slack.com/api').replace(/\/$/, '')}/${method}`;
    const request = { form, headers: { authorization: `Bearer ${config[key] ?? ''}` }, timeoutMs };
    const { status, json, headers, retryAfterMs } = await tools.http.request(url, request).catch(noAnswer);
    if (status === 429) throw new TryAgain(RATE_LIMIT, retryAfterMs);
    if (status !== 200) throw new Error(`Slack is in trouble (HTTP ${status})`);
    if (key === 'token') this.#scopes = headers['x-oauth-scopes']?.toString() ?? this.#scopes;
    const answer = Object(json) as Answer;
    if (answer.ok) return answer;
    throw failureOf(answer, key);
  }

  /** Reads, and waits out rate limits. */
  get(method: string, form: object): Promise<Answer> {
    return patiently(this.tools.signal, () => this.call(method, form));
  }

  /** The pages of a list, which are fetched as they are asked for. */
  async *pages(method: string, form: object, how: 'get' | 'call' = 'get'): AsyncGenerator<Answer> {
    let cursor: string | undefined;
    for (let count = 0; count < MOST_PAGES; count++) {
      const page = await this[how](method, { ...form, cursor });
      yield page;
      cursor = page.response_metadata?.next_cursor;
      if (!cursor) return;
    }
    throw new Error(`Slack's answer to ${method} has more than ${MOST_PAGES} pages`);
  }

  lacks(scope: string): boolean {
    return this.#scopes?.split(/\s*,\s*/).includes(scope) === false;
  }
}

function noAnswer(cause: unknown): never {
  throw new Error(`no answer from Slack: ${(cause as Error).message}`, { cause });
}
