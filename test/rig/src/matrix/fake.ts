import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { FarSide } from '@chat/testkit';
import { later } from '../clean-up.js';
import { freePort } from '../ports.js';
import { ClientApi, MATRIX_PASSWORD, Media, rateLimit, type Request } from './client-api.js';
import { postsIn, STYLES } from './posts.js';
import { type Content, DOMAIN, Failure, Rooms } from './rooms.js';

export { MATRIX_PASSWORD } from './client-api.js';
export { Failure } from './rooms.js';

type Network = Required<NonNullable<FarSide['network']>>;

export const HUB = `@hub:${DOMAIN}`;
export const ALICE = `@alice:${DOMAIN}`;
export const BOB = `@bob:${DOMAIN}`;
export const LOBBY = `#lobby:${DOMAIN}`;

/** The HTML of a message with every kind of span. */
export const EVERY_SPAN =
  '<strong>bold</strong> <em>italic</em> <u>underline</u> <del>strike</del> <code>code</code> ' +
  '<a href="https://example.org/a">link</a> <span data-mx-spoiler>spoiler</span> ' +
  `<a href="https://matrix.to/#/${BOB}">bob</a>` +
  '<blockquote>quote</blockquote><pre><code class="language-js">pre</code></pre>';

/** A homeserver with the room `LOBBY`, which alice moderates and bob is in. */
export class FakeMatrix {
  readonly rooms = new Rooms();
  readonly api: ClientApi;
  readonly url: string;
  readonly settings: { server: string; token: string; channel: string[] };
  readonly network: Network;
  /** The method and path of the newest 10,000 requests. */
  readonly requests: string[] = [];
  /** Sees each request first, and may throw a `Failure` or hold it up. */
  intercept: ((request: Request) => unknown) | undefined;
  readonly #server = createServer((request, response) => void this.#serve(request, response));
  readonly #sockets = new Set<Socket>();
  readonly #faults = { limitsRate: false, losesAnswer: false, refused: [] as string[], hasPinged: false };

  constructor(
    private readonly port: number,
    timeScale: number,
  ) {
    this.api = new ClientApi(this.rooms, timeScale);
    this.url = `http://127.0.0.1:${port}`;
    this.settings = { server: this.url, token: this.api.issueToken(HUB), channel: [LOBBY] };
    this.rooms.join(this.rooms.create(ALICE, { alias: LOBBY }), BOB);
    this.network = this.networkOf(LOBBY);
    this.#server.on('connection', (socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
  }

  /** The room that `LOBBY` stands for now. */
  get room(): string {
    return this.rooms.aliases.get(LOBBY) ?? '';
  }

  readonly isConnected = (): boolean => this.#sockets.size > 0;

  readonly comeBack = async (): Promise<void> => {
    if (!this.#server.listening) await once(this.#server.listen(this.port, '127.0.0.1'), 'listening');
  };

  readonly goAway = async (): Promise<void> => {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), 'close');
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  };

  readonly close = this.goAway;

  /** Switches encryption on, which cannot be undone. */
  encrypt(room = this.room): void {
    this.rooms.setState(room, ALICE, 'm.room.encryption', { algorithm: 'm.megolm.v1.aes-sha2' });
  }

  /** Alice posts in the lobby with formatting. Returns the event's id. */
  postHtml(html: string, body = html.replace(/<[^>]*>/g, '')): string {
    const content = { msgtype: 'm.text', body, format: 'org.matrix.custom.html', formatted_body: html };
    return this.rooms.send(this.room, ALICE, content).event_id;
  }

  /** The content that a post in the lobby has after its edits, with its `formatted_body` and `m.mentions`. */
  contentOf(id: string): Content | undefined {
    return (
      this.rooms.related(id, 'm.replace').at(-1)?.content['m.new_content'] ??
      this.rooms.find(this.room, id)?.content
    );
  }

  /** Somebody in the lobby puts an emoji on a post, or takes it off. */
  react(id: string, key: string, isOn = true, user = ALICE): void {
    const relation = { rel_type: 'm.annotation', event_id: id, key };
    const own = this.rooms
      .related(id, relation.rel_type)
      .find(({ sender, content }) => sender === user && content['m.relates_to']?.key === key);
    if (isOn) this.rooms.send(this.room, user, { 'm.relates_to': relation }, 'm.reaction');
    else if (own) this.rooms.redact(this.room, user, own.event_id);
  }

  /** The emoji that the hub has on a post. */
  reactionsOn(id: string): string[] {
    const own = this.rooms.related(id, 'm.annotation').filter(({ sender }) => sender === HUB);
    return own.map(({ content }) => content['m.relates_to']?.key ?? '');
  }

  /** A room, by alias or id, as alice sees it. */
  networkOf(name: string): Network {
    const { rooms, api } = this;
    const faults = this.#faults;
    const room = (): string => rooms.aliases.get(name) ?? name;
    const say = (user: string, content: Content): Promise<string> =>
      Promise.resolve(rooms.send(room(), user, { msgtype: 'm.text', ...content }).event_id);
    const editAs = (user: string) => (id: string, body: string) =>
      say(user, {
        body: `* ${body}`,
        'm.new_content': { msgtype: 'm.text', body },
        'm.relates_to': { rel_type: 'm.replace', event_id: id },
      });
    return {
      posts: () => postsIn(rooms, api, room(), HUB),
      post: (body, { replyTo, file } = {}) =>
        say(ALICE, {
          body,
          ...(replyTo !== undefined && { 'm.relates_to': { 'm.in_reply_to': { event_id: replyTo } } }),
          ...(file && {
            msgtype: file.type.startsWith('image/') ? 'm.image' : 'm.file',
            body: body || file.name,
            filename: file.name,
            url: api.addMedia(file.type, file.bytes),
            info: { mimetype: file.type, size: file.bytes.length },
          }),
        }),
      edit: editAs(ALICE),
      forgeEdit: editAs(BOB),
      remove: (id) => Promise.resolve(rooms.redact(room(), ALICE, id)),
      styles: STYLES,
      postStyled: () =>
        Promise.resolve(this.postHtml(EVERY_SPAN.replace(/<a href="https:..matrix.to.*?<.a>/, ''))),
      react: (id, emoji, isOn) => Promise.resolve(this.react(id, emoji, isOn)),
      reactionsOn: (id) => this.reactionsOn(id).map((emoji) => emoji.replaceAll('\uFE0F', '')),
      isThere: (id) => !rooms.find(room(), id)?.unsigned.redacted_because,
      limitRate: () => (faults.limitsRate = true),
      loseAnswer: () => (faults.losesAnswer = true),
      refuse: (word) => faults.refused.push(word),
      pingsCrowd: () => faults.hasPinged,
      repeatsAfterLostAnswer: false,
      get secrets() {
        return [MATRIX_PASSWORD, ...api.sessions.keys()];
      },
    };
  }

  async #serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const gone = new AbortController();
    response.once('close', () => gone.abort());
    const { method = '', headers } = incoming;
    const url = new URL(incoming.url ?? '', this.url);
    if (this.requests.push(`${method} ${decodeURIComponent(url.pathname)}`) > 10_000) this.requests.shift();
    const reply = (status: number, body: object): void =>
      void response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    try {
      const request = { method, url, headers, body: await buffer(incoming), signal: gone.signal };
      await this.intercept?.(request);
      const isPost = method === 'PUT' && url.pathname.includes('/send/');
      if (isPost) this.#screen(request.body.toString());
      const answer = await this.api.answer(request);
      if (isPost && this.#faults.losesAnswer) {
        this.#faults.losesAnswer = false;
        response.destroy();
      } else if (answer instanceof Media)
        response.writeHead(200, { 'content-type': answer.type }).end(answer.bytes);
      else reply(200, answer);
    } catch (error) {
      const { status, errcode, message, more } =
        error instanceof Failure ? error : new Failure(500, 'M_UNKNOWN', String(error));
      if (more.retry_after_ms) response.setHeader('retry-after', Math.ceil(more.retry_after_ms / 1000));
      reply(status, { errcode, error: message, ...more });
    }
  }

  #screen(json: string): void {
    const faults = this.#faults;
    if (faults.limitsRate) {
      faults.limitsRate = false;
      throw rateLimit(300);
    }
    if (faults.refused.some((word) => json.includes(word))) {
      throw new Failure(403, 'M_FORBIDDEN', 'This message has been rejected as probable spam');
    }
    const content = JSON.parse(json) as Content;
    faults.hasPinged ||= [content, content['m.new_content'] ?? {}].some((part) => {
      const mentions = part['m.mentions'] as { room?: boolean } | undefined;
      return mentions ? mentions.room : part.body?.includes('@room');
    });
  }
}

/** `timeScale` multiplies the waits of Synapse's default rate limits: 1 is real time, and with 0 there are none. */
export async function startFakeMatrix({ timeScale = 0 } = {}): Promise<FakeMatrix> {
  const fake = new FakeMatrix(await freePort(), timeScale);
  await fake.comeBack();
  later(fake.close);
  return fake;
}
