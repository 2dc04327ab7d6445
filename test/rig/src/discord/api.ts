import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Rejection } from './limits.js';
import type { Draft } from './posts.js';
import { ANY, type Route } from './routes.js';
import type { World } from './world.js';

const MOST_NOTED = 10_000;

/** Discord's HTTP API and its file host. */
export class FakeApi {
  /** The newest requests, each as `STATUS METHOD PATH`. */
  readonly requests: string[] = [];
  losesAnswer = false;
  /** Each answers one request that matches `METHOD PATH`, in place of the API. */
  readonly faults: { readonly match: RegExp; readonly status: number; readonly body?: object }[] = [];

  constructor(
    private readonly world: World,
    private readonly routes: readonly Route[],
  ) {}

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(request.url ?? '', this.world.origin);
    const file = this.world.files.get(/^\/attachments\/(\d+)\//.exec(url.pathname)?.[1] ?? '');
    if (file && url.searchParams.has('hm')) return void response.end(file);
    const line = `${request.method ?? ''} ${url.pathname.replace('/api/v10', '')}`;
    const headers: Draft['headers'] = {};
    const { status, body } = await this.#answer(request, url, line, headers);
    if (this.requests.push(`${status} ${line}`) > MOST_NOTED) this.requests.shift();
    if (this.losesAnswer && status < 300 && /^POST (\/webhooks|.*\/messages$)/.test(line)) {
      this.losesAnswer = false;
      return void response.destroy();
    }
    if (body !== undefined) headers['content-type'] = 'application/json';
    response.writeHead(status, headers).end(JSON.stringify(body));
  }

  async #answer(
    request: IncomingMessage,
    { pathname, searchParams: query }: URL,
    line: string,
    headers: Draft['headers'],
  ): Promise<{ status: number; body?: unknown }> {
    const draft = await draftOf(request);
    const [fault] = this.faults.filter(({ match }) => match.test(line));
    if (fault) return this.faults.splice(this.faults.indexOf(fault), 1)[0] ?? fault;
    try {
      if (!request.headers['user-agent']?.startsWith('DiscordBot ('))
        throw new Rejection(403, 40333, 'Blocked');
      for (const [method, path, answer] of this.routes) {
        const pattern = new RegExp(`^/api/v10${decodeURIComponent(path).replaceAll(ANY, '([^/]+)')}$`);
        const [isMatch, ...ids] = pattern.exec(decodeURIComponent(pathname)) ?? [];
        if (method !== request.method || !isMatch) continue;
        if (!path.startsWith('/webhooks') && request.headers.authorization !== `Bot ${this.world.token}`) {
          throw new Rejection(401, 0, '401: Unauthorized');
        }
        const body = answer({ ...draft, ids, query, headers });
        return { status: body === undefined ? 204 : 200, body };
      }
      throw new Rejection(404, 0, '404: Not Found');
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      return { status: error.status, body: { code: error.code, message: error.message, ...error.more } };
    }
  }
}

async function draftOf(request: IncomingMessage): Promise<Pick<Draft, 'body' | 'file'>> {
  const type = request.headers['content-type'] ?? '';
  const bytes = await buffer(request);
  if (type === 'application/json') return { body: JSON.parse(bytes.toString()) as Draft['body'] };
  if (!type.startsWith('multipart/form-data')) return { body: {} };
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- it holds all in memory, as this fake does anyway
  const form = await new Response(bytes, { headers: { 'content-type': type } }).formData();
  const file = form.get('files[0]');
  if (file === null || typeof file === 'string') throw new Error('The form has no file.');
  return {
    body: JSON.parse(form.get('payload_json') as string) as Draft['body'],
    file: { name: file.name, type: file.type, bytes: Buffer.from(await file.arrayBuffer()) },
  };
}
