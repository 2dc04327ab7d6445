import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import type { ChatNetwork } from '@chat/testkit';
import type { KeyPair } from '../certificates.js';
import { later } from '../clean-up.js';
import { Outages } from '../outages.js';
import { freePort } from '../ports.js';
import { Events } from './events.js';
import { type Member, memberOf } from './member.js';
import { routesOf, Setup } from './routes.js';
import { AppError, BOT, Store, TEAM, TOWN_SQUARE } from './store.js';

export { ALICE, BOT, TEAM, TOWN_SQUARE } from './store.js';

const TOKEN = 'fakemattermostsecret000000';

/** A server's port, the sub-path that it stands under, and its certificate. */
export interface Site {
  readonly port?: number;
  readonly path?: string;
  readonly tls?: KeyPair;
}

/** What a call meets: a rate limit, a lost answer, or a proxy's page with this status. */
export type Fault = 'rate limit' | 'lost answer' | number;

/** A Mattermost server on loopback, with one team and a bot, written from its API reference and its source. */
export class FakeMattermost {
  readonly settings: { server: string; token: string; team: string; channel: string[] };
  /** The channel `town-square`. */
  readonly network: Required<Omit<ChatNetwork, 'forgeEdit' | 'repeatsAfterLostAnswer'>> & Member;
  readonly setup = new Setup();
  readonly store = new Store((event, channel_id, data) => {
    if (this.store.channels.get(channel_id)?.members.has(BOT)) this.events.send(event, { channel_id }, data);
  });
  readonly events: Events;
  isRevoked = false;
  readonly #server: Server;
  readonly #api: string;
  readonly #outages: Outages;
  readonly #routes = Object.entries(routesOf(this.store, this.setup)).map(([name, run]) => {
    const pattern = new RegExp(`^${name.replaceAll('ID', '([a-z\\d]{26})').replace('NAME', '([\\w+-]+)')}$`);
    return { name, pattern, run };
  });
  readonly #faults = new Map<string, Fault[]>();

  constructor(
    readonly port: number,
    { path = '', tls }: Site = {},
  ) {
    this.#api = `${path}/api/v4`;
    this.#server = tls
      ? createTlsServer({ cert: readFileSync(tls.cert), key: readFileSync(tls.key) })
      : createServer();
    this.#server.on(
      'request',
      (request, response) => void this.#serve(request, response).catch(() => response.destroy()),
    );
    this.settings = {
      server: `${tls ? 'https' : 'http'}://127.0.0.1:${port}${path}`,
      token: TOKEN,
      team: TEAM.name,
      channel: ['town-square'],
    };
    this.events = new Events(this.#server, this.#api, this.#isValid, () => this.store.now());
    this.network = {
      ...this.member(TOWN_SQUARE),
      limitRate: () => this.failNext('POST /posts', 'rate limit'),
      loseAnswer: () => this.failNext('POST /posts', 'lost answer'),
      refuse: (word) => this.setup.rejected.push(word),
      secrets: [TOKEN],
    };
    this.#outages = new Outages(this.#server, port);
    // So that a socket which a client forgets stays to be seen.
    this.#server.keepAliveTimeout = 120_000;
  }

  member(channel: string): Member {
    return memberOf(this.store, this.setup, channel);
  }

  /** `route` is as `routesOf` names it. */
  failNext(route: string, ...faults: Fault[]): void {
    this.#faults.set(route, [...(this.#faults.get(route) ?? []), ...faults]);
  }

  /** Adds the bot to a channel, or removes it. */
  setMember(channel_id: string, isMember: boolean): void {
    this.store.channels.get(channel_id)?.members[isMember ? 'add' : 'delete'](BOT);
    if (isMember) this.events.send('user_added', { channel_id }, { user_id: BOT });
    else this.events.send('user_removed', { user_id: BOT }, { channel_id });
    const notice = isMember
      ? { type: 'system_add_to_channel', props: { addedUserId: BOT, addedUsername: 'hub' } }
      : { type: 'system_remove_from_channel', props: { removedUserId: BOT, removedUsername: 'hub' } };
    this.store.create({ channel_id, ...notice });
  }

  /** The bot loses its channels too, with no event for those. */
  removeFromTeam(): void {
    for (const { members } of this.store.channels.values()) members.delete(BOT);
    this.setup.denied.add('view_team');
    this.events.send('leave_team', { user_id: BOT }, { user_id: BOT, team_id: TEAM.id });
  }

  readonly isConnected = (): boolean => this.#outages.isConnected;

  /** Cuts all connections and refuses new ones. Members can still post. */
  readonly goAway = (): Promise<void> => this.#outages.begin();

  readonly comeBack = (): Promise<void> => this.#outages.end();

  readonly #isValid = (token: string | undefined): boolean => token === TOKEN && !this.isRevoked;

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const { pathname, searchParams: query } = new URL(request.url ?? '', this.settings.server);
    const { authorization, 'content-type': type = '' } = request.headers;
    const body = await buffer(request);
    const json = (status: number, value: unknown): unknown =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
    // Every other path gives the web app.
    if (!pathname.startsWith(`${this.#api}/`))
      return response.end('<!doctype html><title>Mattermost</title>');
    const call = `${request.method} ${pathname.slice(this.#api.length)}`;
    const route = this.#routes.find(({ pattern }) => pattern.test(call));
    const fault = this.#faults.get(route?.name ?? '')?.shift();
    if (typeof fault === 'number') return response.writeHead(fault).end('<h1>Trouble</h1>');
    if (fault === 'rate limit')
      return response.writeHead(429, { 'retry-after': '1' }).end('limit exceeded\n');
    try {
      if (!route) throw new AppError(404, 'api.context.404.app_error');
      if (!this.#isValid(authorization?.replace(/^bearer /i, '')))
        throw new AppError(401, 'api.context.session_expired.app_error');
      const answer = await route.run({ query, type, body }, ...(route.pattern.exec(call)?.slice(1) ?? []));
      if (fault === 'lost answer') return response.destroy();
      if (answer instanceof Uint8Array) return response.end(answer);
      return json(/^POST \/(posts|files)$/.test(call) ? 201 : 200, answer ?? { status: 'OK' });
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      return json(error.status, { id: error.message, message: 'It has failed.', status_code: error.status });
    }
  }
}

export async function startFakeMattermost(site?: Site): Promise<FakeMattermost> {
  const mattermost = new FakeMattermost(site?.port ?? (await freePort()), site);
  await mattermost.comeBack();
  later(mattermost.goAway);
  return mattermost;
}
