import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { ChatNetwork } from '@chat/testkit';
import { later } from '../clean-up.js';
import { Outages } from '../outages.js';
import { freePort } from '../ports.js';
import type { Member } from './member.js';
import { type Arguments, Failure, methodsFor } from './methods.js';
import { SocketMode } from './socket-mode.js';
import { Workspace } from './workspace.js';

export { ALICE, BOT } from './member.js';
export { GENERAL } from './workspace.js';

const TOKEN = 'xoxb-fake-bot-secret';
const APP_TOKEN = 'xapp-fake-app-secret';
const SCOPES =
  'channels:history channels:read chat:write chat:write.customize files:read files:write groups:history groups:read reactions:read reactions:write users:read';
/** A channel takes one post a second, after a burst of so many. */
const BURST = 5;

export interface FakeSlackOptions {
  /** Turns on the limit of one post a second, and scales all of Slack's times: with 0.01, a second lasts 10 ms. */
  readonly timeScale?: number;
}

/** What a call meets: `rate limit`, `hang`, `lost answer`, the name of one of Slack's errors, or an HTTP status. */
export type Fault = string | number;

/** A Slack workspace on loopback, with the Web API, Socket Mode and files, written from Slack's documentation. */
export class FakeSlack {
  readonly settings: { token: string; appToken: string; api: string; channel: string[] };
  /** The channel `general`. */
  readonly network: Required<Omit<ChatNetwork, 'forgeEdit' | 'repeatsAfterLostAnswer'>> & Member;
  readonly workspace: Workspace;
  readonly events: SocketMode;
  readonly scopes = new Set(SCOPES.split(' '));
  readonly usedScopes = new Set<string>();
  /** How often each method was called. */
  readonly calls = new Map<string, number>();
  readonly origin: string;
  readonly #server = createServer(
    (request, response) => void this.#serve(request, response).catch(() => response.destroy()),
  );
  readonly #outages: Outages;
  readonly #methods: ReturnType<typeof methodsFor>;
  readonly #faults = new Map<string, Fault[]>();
  readonly #refused: string[] = [];
  /** For each channel, when its posts so far will have used up their seconds. */
  readonly #busyUntil = new Map<string | undefined, number>();

  constructor(
    readonly port: number,
    private readonly options: FakeSlackOptions,
  ) {
    const origin = (this.origin = `http://127.0.0.1:${port}`);
    this.settings = { token: TOKEN, appToken: APP_TOKEN, api: `${origin}/api/`, channel: ['general'] };
    this.events = new SocketMode(this.#server, options.timeScale ?? 1);
    this.workspace = new Workspace(origin, (event) => {
      if (!('reaction' in event) || this.scopes.has('reactions:read')) this.events.send(event);
    });
    const need = (scope: string): void => {
      this.usedScopes.add(scope);
      if (!this.scopes.has(scope)) throw new Failure('missing_scope', scope);
    };
    this.#methods = methodsFor({ workspace: this.workspace, origin, need });
    this.#methods['apps.connections.open'] = () => ({ url: `ws://127.0.0.1:${port}${this.events.ticket()}` });
    this.network = {
      ...this.workspace.network(this.workspace.general),
      limitRate: () => this.failNext('chat.postMessage', 'rate limit'),
      loseAnswer: () => this.failNext('chat.postMessage', 'lost answer'),
      refuse: (word) => this.#refused.push(word),
      secrets: [TOKEN, APP_TOKEN],
    };
    this.#outages = new Outages(this.#server, port);
    // So that a socket which a client forgets stays to be seen.
    this.#server.keepAliveTimeout = 120_000;
  }

  failNext(method: string, ...faults: Fault[]): void {
    this.#faults.set(method, [...(this.#faults.get(method) ?? []), ...faults]);
  }

  readonly isConnected = (): boolean => this.#outages.isConnected;

  /** Cuts all connections and refuses new ones. Members can still post. */
  readonly goAway = (): Promise<void> => this.#outages.begin();

  readonly comeBack = (): Promise<void> => this.#outages.end();

  readonly close = (): Promise<void> => {
    this.events.close();
    return this.goAway();
  };

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const [, area, name = ''] = (request.url ?? '').split('/');
    const body = await buffer(request);
    const token = request.headers.authorization?.replace('Bearer ', '');
    if (area === 'api')
      return this.#call(name, Object.fromEntries(new URLSearchParams(body.toString())), token, response);
    if (area === 'moved') return response.writeHead(302, { location: decodeURIComponent(name) }).end();
    const file = this.workspace.files.get(name);
    if (file && area === 'upload') return response.end(`OK - ${(file.bytes = body).length}`);
    if (area !== 'files-pri') return response.writeHead(404).end();
    if (!file || token !== TOKEN || !this.scopes.has('files:read')) {
      return response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>Sign in</h1>');
    }
    return response.writeHead(200, { 'content-type': file.mimetype }).end(file.bytes);
  }

  #call(method: string, args: Arguments, token: string | undefined, response: ServerResponse): unknown {
    this.calls.set(method, (this.calls.get(method) ?? 0) + 1);
    const fault = this.#faults.get(method)?.shift();
    if (fault === 'hang') return undefined;
    if (typeof fault === 'number') return response.writeHead(fault).end('<h1>Trouble</h1>');
    if (fault === 'rate limit' || (method === 'chat.postMessage' && this.#isTooFast(args.channel))) {
      // Slack names whole seconds. A client takes 0 for the shortest wait that it allows itself.
      const seconds = Math.round(this.options.timeScale ?? 0);
      return response
        .writeHead(429, { 'retry-after': String(seconds) })
        .end('{"ok":false,"error":"ratelimited"}');
    }
    const answer =
      fault && fault !== 'lost answer' ? { ok: false, error: fault } : this.#answer(method, args, token);
    if (fault === 'lost answer') return response.destroy();
    const headers = { 'content-type': 'application/json', 'x-oauth-scopes': [...this.scopes].join() };
    return response.writeHead(200, headers).end(JSON.stringify(answer));
  }

  #answer(method: string, args: Arguments, token: string | undefined): object {
    try {
      if (token !== TOKEN && token !== APP_TOKEN) throw new Failure(token ? 'invalid_auth' : 'not_authed');
      if ((token === APP_TOKEN) !== method.startsWith('apps.')) throw new Failure('not_allowed_token_type');
      if (this.#refused.some((word) => args.text?.includes(word)))
        throw new Failure('slack_connect_file_link_sharing_blocked');
      const run = this.#methods[method];
      if (!run) throw new Failure('unknown_method');
      return { ok: true, ...run(args) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return { ok: false, error: error.message, needed: error.needed };
    }
  }

  #isTooFast(channel: string | undefined): boolean {
    const second = 1000 * (this.options.timeScale ?? 0);
    const now = performance.now();
    const until = Math.max(now, this.#busyUntil.get(channel) ?? 0);
    if (until - now > (BURST - 1) * second) return true;
    this.#busyUntil.set(channel, until + second);
    return false;
  }
}

export async function startFakeSlack(options: FakeSlackOptions = {}): Promise<FakeSlack> {
  const slack = new FakeSlack(await freePort(), options);
  await slack.comeBack();
  later(slack.close);
  return slack;
}
