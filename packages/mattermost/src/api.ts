import { type HttpRequest, patiently, type Tools } from '@chat/api/channel';
import type { MattermostConfig } from './config.js';
import { failureOf } from './failures.js';
import type { Message } from './wire.js';

/** The most that the server gives on a page. */
export const PAGE = 200;

/** Mattermost's REST API, as one account. */
export class Api {
  readonly base: string;
  readonly headers: Record<string, string>;

  constructor(
    { server, token }: MattermostConfig,
    readonly tools: Pick<Tools, 'http' | 'signal'>,
  ) {
    this.base = `${server.replace(/\/+$/, '')}/api/v4`;
    this.headers = { authorization: `Bearer ${token}` };
  }

  async call<Answer>(path: string, request: HttpRequest): Promise<Answer> {
    const answer = await this.tools.http.request(this.base + path, { ...request, headers: this.headers });
    if (!answer.ok || answer.json === undefined) throw failureOf(answer);
    return answer.json as Answer;
  }

  /** Reads, and waits out rate limits. */
  get<Answer>(path: string, query?: HttpRequest['query']): Promise<Answer> {
    return patiently(this.tools.signal, () => this.call<Answer>(path, { query }));
  }

  /** A channel's posts, newest first, without the first posts of their threads that the server adds. */
  async posts(channel: string, query?: { since?: number; before?: string | undefined }): Promise<Message[]> {
    const { order, posts } = await this.get<{ order: string[]; posts: Record<string, Message> }>(
      `/channels/${channel}/posts`,
      { per_page: PAGE, skipFetchThreads: 'true', ...query },
    );
    return order.flatMap((id) => posts[id] ?? []);
  }
}
