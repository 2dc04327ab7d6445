import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { FarSide } from '@chat/testkit';
import type { ApiResponse, Chat, ReactionTypeEmoji, UserFromGetMe } from '@grammyjs/types';
import { later } from '../clean-up.js';
import { freePort } from '../ports.js';
import { ApiError } from './api-error.js';
import { everyStyle, STYLES } from './entities.js';
import { Group, type World } from './group.js';
import { createMethods, type Rules } from './methods.js';
import { readParameters } from './request-body.js';
import { UpdateQueue } from './update-queue.js';

const TOKEN = '4242424242:fake-token_of-the-test-bot';
const CHAT_ID = -1001234567890;

/** A Bot API server on loopback, with one bot that is a member of one supergroup. */
export class FakeTelegram implements World {
  readonly bot = {
    id: parseInt(TOKEN),
    is_bot: true,
    first_name: 'Hub',
    username: 'hub_bot',
    can_join_groups: true,
    can_read_all_group_messages: true,
  } as UserFromGetMe;
  readonly updates = new UpdateQueue();
  readonly files: World['files'] = new Map();
  readonly groups = new Map<number, Group>();
  readonly group = this.addGroup({ id: CHAT_ID, type: 'supergroup', title: 'Lobby' });
  /** Each call so far. */
  readonly calls: { readonly method: string; readonly parameters: Record<string, unknown> }[] = [];
  /** Calls of these methods get no answer. */
  readonly hanging = new Set<string>();
  readonly settings: { token: string; api: string; channel: string[] };
  readonly network: NonNullable<FarSide['network']> & { everything(): string } = {
    secrets: [TOKEN, TOKEN.slice(TOKEN.indexOf(':') + 1)],
    repeatsAfterLostAnswer: true,
    posts: () => this.group.posts(),
    post: (text, { replyTo, file } = {}) => {
      const content = file
        ? { ...this.group.attach(file, 'document'), caption: text || undefined }
        : { text };
      const place = replyTo === undefined ? {} : { replyTo: Number(replyTo) };
      return Promise.resolve(String(this.group.say(content, place).message_id));
    },
    edit: (id, text) => {
      const hasText = this.group.messages.get(Number(id))?.text !== undefined;
      this.group.edit(Number(id), hasText ? { text } : { caption: text });
      return Promise.resolve();
    },
    styles: STYLES,
    postStyled: () => Promise.resolve(this.group.say(everyStyle())),
    react: (id, emoji, isOn) => {
      const reaction = { type: 'emoji', emoji: emoji.replaceAll('\ufe0f', '') } as ReactionTypeEmoji;
      return Promise.resolve(this.group.react(Number(id), isOn ? reaction : undefined));
    },
    reactionsOn: (id) =>
      (this.group.reactions.get(Number(id)) ?? []).map((one) =>
        one.type === 'emoji' ? one.emoji : one.type,
      ),
    isThere: (id) => this.group.messages.has(Number(id)),
    // Telegram keeps no earlier versions, and a reply shows its parent as that is now.
    everything: () =>
      [...this.group.messages.values()]
        .flatMap(({ text, caption, entities, document, video, photo }) => {
          const file = this.files.get((document ?? video ?? photo?.at(-1))?.file_id ?? '');
          return [
            text,
            caption,
            JSON.stringify(entities),
            file?.name,
            file && Buffer.from(file.bytes).toString(),
          ];
        })
        .join('\n'),
    limitRate: () => (this.rules.nextRetryAfter = 0.3),
    loseAnswer: () => (this.#losesAnswer = true),
    refuse: (word) => (this.rules.refusedWord = word),
  };

  readonly #server = createServer({ noDelay: true, keepAliveTimeout: 60_000 }, (request, response) => {
    this.#serve(request, response).catch(() => response.destroy());
  }).on('connection', (socket) => this.#sockets.add(socket.on('close', () => this.#sockets.delete(socket))));
  readonly #sockets = new Set<Socket>();
  #losesAnswer = false;

  constructor(
    private readonly port: number,
    readonly rules: Rules,
  ) {
    this.settings = { token: TOKEN, api: `http://127.0.0.1:${port}`, channel: [String(CHAT_ID)] };
  }

  addGroup(chat: Chat): Group {
    const group = new Group(chat, this);
    this.groups.set(chat.id, group);
    return group;
  }

  /** Makes a supergroup of a group. Its messages are numbered anew. */
  upgrade(old: Group, id: number): Group {
    const group = this.addGroup({ id, type: 'supergroup', title: old.chat.title ?? '' });
    old.movedTo = id;
    old.say({ migrate_to_chat_id: id });
    group.say({ migrate_from_chat_id: old.chat.id });
    return group;
  }

  readonly isConnected = (): boolean => this.#sockets.size > 0;

  /** Members can still post, and their updates wait. */
  readonly goAway = async (): Promise<void> => {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), 'close');
    this.#server.closeAllConnections();
    await closed;
  };

  readonly comeBack = async (): Promise<void> => {
    if (!this.#server.listening) await once(this.#server.listen(this.port, '127.0.0.1'), 'listening');
  };

  readonly close = this.goAway;

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, isFile, token, method = ''] = /^(\/file)?\/bot([^/]*)\/(.*)$/.exec(request.url ?? '') ?? [];
    const file = isFile && token === TOKEN ? this.files.get(method.replace('documents/', '')) : undefined;
    if (file) return void response.end(file.bytes);
    const gone = new AbortController();
    response.on('close', () => gone.abort());
    const parameters = await readParameters(request);
    this.calls.push({ method, parameters });
    if (this.hanging.has(method)) return;
    const answer = await this.#answer(token, method, parameters, gone.signal);
    if (answer.ok && method.startsWith('send') && this.#losesAnswer) {
      this.#losesAnswer = false;
      return void response.destroy();
    }
    response.writeHead(answer.ok ? 200 : answer.error_code, { 'content-type': 'application/json' });
    response.end(JSON.stringify(answer));
  }

  async #answer(
    token: string | undefined,
    name: string,
    request: unknown,
    gone: AbortSignal,
  ): Promise<ApiResponse<unknown>> {
    const methods: Record<string, (request: never, gone: AbortSignal) => unknown> = createMethods(
      this,
      this.groups,
      this.rules,
    );
    try {
      const method = methods[name];
      if (token === undefined || !method) throw new ApiError(404, 'Not Found');
      if (token !== TOKEN) throw new ApiError(401, 'Unauthorized');
      return { ok: true, result: await method(request as never, gone) };
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return { ok: false, error_code: error.code, description: error.message, parameters: error.parameters };
    }
  }
}

/** `minuteMs` is the time in which a group takes 20 posts: 60,000 on Telegram. By default there is no limit. */
export async function startFakeTelegram({ minuteMs = 0 } = {}): Promise<FakeTelegram> {
  const fake = new FakeTelegram(await freePort(), { minuteMs });
  await fake.comeBack();
  later(fake.close);
  return fake;
}
