import { once } from 'node:events';
import type { IncomingHttpHeaders } from 'node:http';
import { Devices, type Session } from './devices.js';
import { messages, sync } from './reading.js';
import { type Content, DOMAIN, Failure, randomId, type RoomEvent, type Rooms } from './rooms.js';

export const MATRIX_PASSWORD = 'a-matrix-password';
/** Synapse's defaults: so many at once, and then one in so many milliseconds. */
const LIMITS = { message: { burst: 10, everyMs: 5_000 }, login: { burst: 5, everyMs: 333_333 } };

export interface Request {
  readonly method: string;
  readonly url: URL;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  /** Aborts when the client has gone. */
  readonly signal: AbortSignal;
}

export class Media {
  constructor(
    readonly type: string,
    readonly bytes: Uint8Array,
  ) {}
}

type Route = (request: Request & Session, ...parts: string[]) => object | Promise<object>;

/** The part of the client-server API that a bridge and a simple client use. Everybody has the same password. */
export class ClientApi {
  readonly sessions = new Map<string, Session>();
  readonly media = new Map<string, Media>();
  readonly devices: Devices;
  /** By user and type, with a space between them. */
  readonly accountData = new Map<string, object>();
  /** Tokens that have expired. Their devices stay. */
  readonly expired = new Set<string>();
  /** They can read and delete, and nothing else. */
  readonly suspended = new Set<string>();
  mostUploadBytes = 50 * 1024 * 1024;
  /** As before version 1.11 of the API, when media had other paths. */
  hasOldMedia = false;
  readonly #transactions = new Map<string, string>();
  readonly #allowedAt = new Map<string, number>();

  /** `timeScale` multiplies the waits of rate limits. With 0 there are none. */
  constructor(
    private readonly rooms: Rooms,
    private readonly timeScale: number,
  ) {
    this.devices = new Devices(rooms.news);
  }

  issueToken(user: string, device = randomId()): string {
    const token = `syt_${randomId()}`;
    this.sessions.set(token, { user, device });
    return token;
  }

  /** Ends all of a user's sessions, and deletes their devices with their keys. */
  logOut(user: string): void {
    for (const [token, session] of this.sessions) {
      if (session.user === user && this.sessions.delete(token)) this.devices.remove(session);
    }
  }

  addMedia(type: string, bytes: Uint8Array): string {
    const uri = `mxc://${DOMAIN}/${randomId()}`;
    this.media.set(uri, new Media(type, bytes));
    return uri;
  }

  async answer(request: Request): Promise<object> {
    const path = request.url.pathname
      .replace(/^\/_matrix\/client\/(v3|r0)/, '')
      .replace(this.hasOldMedia ? '/_matrix/media/v3' : '/_matrix/client/v1/media', '/media')
      .replace(/^(\/_matrix\/media\/(v3|r0)|\/media)\/upload$/, '/upload');
    const line = `${request.method} ${path}`;
    if (line === 'POST /login') return this.#logIn(jsonOf(request));
    for (const [pattern, route] of Object.entries(this.#routes)) {
      const found = new RegExp(`^${pattern.replaceAll('*', '([^/]*)')}$`).exec(line);
      if (found)
        return route({ ...request, ...this.#sessionOf(request) }, ...found.slice(1).map(decodeURIComponent));
    }
    if (path.startsWith('/_matrix/media/v3/download')) throw new Failure(404, 'M_NOT_FOUND', 'Not found');
    throw new Failure(this.hasOldMedia ? 400 : 404, 'M_UNRECOGNIZED', 'Unrecognized request');
  }

  readonly #routes: Record<string, Route> = {
    'GET /account/whoami': ({ user, device }) => ({ user_id: user, is_guest: false, device_id: device }),
    'GET /directory/room/*': (_, alias) => ({ room_id: this.#resolve(alias), servers: [DOMAIN] }),
    'POST /join/*': ({ user }, name) => {
      const room = name.startsWith('#') ? this.#resolve(name) : name;
      this.#checkActive(user);
      this.#limit('message', user);
      this.rooms.join(room, user);
      return { room_id: room };
    },
    'GET /joined_rooms': ({ user }) => {
      const rooms = new Set(this.rooms.stream.map((event) => event.room_id));
      return { joined_rooms: [...rooms].filter((room) => this.rooms.membership(room, user) === 'join') };
    },
    'PUT /rooms/*/state/m.room.member/*': (request, room) => {
      this.#limit('message', request.user);
      const name = String(jsonOf(request).displayname);
      return { event_id: this.rooms.setMember(room, request.user, 'join', { name }).event_id };
    },
    'GET /_matrix/client/v1/rooms/*/relations/*/*': (_, __, id, type) => ({
      chunk: this.rooms.related(id, type).reverse(),
    }),
    'GET /user/*/account_data/*': ({ user }, _, type) =>
      this.accountData.get(`${user} ${type}`) ?? notFound('Account data not found'),
    'POST /keys/upload': (request) => this.devices.upload(request, jsonOf(request) as never),
    'POST /keys/query': (request) =>
      this.devices.query(request.user, Object.keys(jsonOf(request).device_keys as object)),
    'POST /keys/claim': (request) => this.devices.claim(jsonOf(request).one_time_keys as never),
    'POST /keys/signatures/upload': (request) => this.devices.sign(jsonOf(request) as never),
    'POST /keys/device_signing/upload': (request) => {
      const { auth, ...keys } = jsonOf(request) as { auth?: { password?: string } };
      this.devices.setIdentity(request.user, keys, auth?.password === MATRIX_PASSWORD);
      return {};
    },
    'PUT /sendToDevice/*/*': (request, type, id) => {
      this.devices.send(request, type, id, jsonOf(request).messages as never);
      return {};
    },
    'GET /sync': (request) => this.#poll(request),
    'GET /rooms/*/messages': ({ user, url }, room) => messages(this.rooms, user, room, url.searchParams),
    'GET /rooms/*/event/*': ({ user }, room, id) => {
      const seen = this.rooms.visible(room, user, 0, Infinity).find(([, event]) => event.event_id === id);
      const event = seen?.[1] ?? notFound('Event not found.');
      const edit = this.rooms.related(id, 'm.replace').findLast(({ sender }) => sender === event.sender);
      if (!edit || event.unsigned.redacted_because) return event;
      return { ...event, unsigned: { ...event.unsigned, 'm.relations': { 'm.replace': edit } } };
    },
    'GET /rooms/*/state/*/?*': ({ user }, room, type, key) => {
      return this.rooms.stateFor(user, room, type, key)?.content ?? notFound('Event not found.');
    },
    'GET /rooms/*/joined_members': ({ user }, room) => {
      this.rooms.checkJoined(room, user);
      const joined: Record<string, object> = {};
      for (const { content, state_key: id = '' } of this.rooms.allState(room)) {
        if (content.membership === 'join')
          joined[id] = { avatar_url: null, display_name: content.displayname };
      }
      return { joined };
    },
    'PUT /rooms/*/send/*/*': (request, room, type, id) =>
      this.#transact(request, id, () => {
        this.#checkActive(request.user);
        return this.rooms.send(room, request.user, jsonOf(request), type);
      }),
    'PUT /rooms/*/redact/*/*': (request, room, target, id) =>
      this.#transact(request, id, () => this.rooms.redact(room, request.user, target)),
    'GET /media/config': () => ({ 'm.upload.size': this.mostUploadBytes }),
    'GET /media/download/*/*': (_, server, id) =>
      this.media.get(`mxc://${server}/${id}`) ?? notFound('Not found'),
    'POST /upload': ({ headers, body }) => {
      if (!headers['content-length'])
        throw new Failure(400, 'M_UNKNOWN', 'Request must specify a Content-Length');
      if (body.length > this.mostUploadBytes) throw new Failure(413, 'M_TOO_LARGE', 'Upload is too large');
      return { content_uri: this.addMedia(headers['content-type'] ?? 'application/octet-stream', body) };
    },
  };

  #logIn(body: Content): object {
    const {
      identifier,
      password,
      device_id: device = randomId(),
    } = body as {
      identifier?: { user?: string };
      password?: string;
      device_id?: string;
    };
    const name = identifier?.user ?? '';
    const user = name.startsWith('@') ? name : `@${name}:${DOMAIN}`;
    this.#limit('login', user);
    if (password !== MATRIX_PASSWORD) throw new Failure(403, 'M_FORBIDDEN', 'Invalid username or password');
    return {
      user_id: user,
      access_token: this.issueToken(user, device),
      home_server: DOMAIN,
      device_id: device,
    };
  }

  #sessionOf({ headers, url }: Request): Session {
    const token = headers.authorization?.replace(/^Bearer /, '') ?? url.searchParams.get('access_token');
    if (!token) throw new Failure(401, 'M_MISSING_TOKEN', 'Missing access token');
    const session = this.sessions.get(token);
    if (this.expired.has(token))
      throw new Failure(401, 'M_UNKNOWN_TOKEN', 'Access token has expired', { soft_logout: true });
    if (session) return session;
    throw new Failure(401, 'M_UNKNOWN_TOKEN', 'Invalid access token passed.', { soft_logout: false });
  }

  #checkActive(user: string): void {
    if (this.suspended.has(user))
      throw new Failure(403, 'M_USER_SUSPENDED', 'This is not allowed while the account is suspended.');
  }

  async #poll({ user, device, url: { searchParams: query }, signal }: Request & Session): Promise<object> {
    const { news } = this.rooms;
    const end = performance.now() + (query.has('since') ? Number(query.get('timeout')) : 0);
    for (;;) {
      const answer = sync(this.rooms, this.devices, { user, device }, query);
      if ((answer.rooms ?? answer.to_device ?? answer.device_lists) || performance.now() >= end)
        return answer;
      const timer = setTimeout(() => news.emit('event'), end - performance.now());
      await once(news, 'event', { signal }).finally(() => clearTimeout(timer));
    }
  }

  /** The same device and path get the same event, whatever the content. */
  #transact({ user, device, url }: Request & Session, id: string, make: () => RoomEvent): object {
    const key = `${user} ${device} ${url.pathname}`;
    if (!this.#transactions.has(key)) {
      this.#limit('message', user);
      const event = make();
      event.unsigned.transaction_id = id;
      this.#transactions.set(key, event.event_id);
    }
    return { event_id: this.#transactions.get(key) };
  }

  #limit(kind: keyof typeof LIMITS, user: string): void {
    const everyMs = LIMITS[kind].everyMs * this.timeScale;
    const now = performance.now();
    const due = Math.max(
      this.#allowedAt.get(kind + user) ?? -Infinity,
      now - (LIMITS[kind].burst - 1) * everyMs,
    );
    if (due > now) throw rateLimit(Math.ceil(due - now));
    this.#allowedAt.set(kind + user, due + everyMs);
  }

  #resolve(alias: string): string {
    return this.rooms.aliases.get(alias) ?? notFound(`Room alias ${alias} not found`);
  }
}

export function rateLimit(ms: number): Failure {
  return new Failure(429, 'M_LIMIT_EXCEEDED', 'Too Many Requests', { retry_after_ms: ms });
}

function notFound(what: string): never {
  throw new Failure(404, 'M_NOT_FOUND', what);
}

function jsonOf({ body }: Request): Content {
  try {
    return JSON.parse(body.toString()) as Content;
  } catch {
    throw new Failure(400, 'M_NOT_JSON', 'Content not JSON.');
  }
}
