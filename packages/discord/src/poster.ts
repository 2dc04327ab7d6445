import { buffer } from 'node:stream/consumers';
import type { FileContent } from '@chat/api';
import { type Abilities, type Post, type Posted, type Poster, Refused } from '@chat/api/channel';
import {
  type APIMessage,
  RESTJSONErrorCodes as Code,
  type RESTPostAPIChannelMessageJSONBody as BotBody,
  type RESTPostAPIWebhookWithTokenJSONBody as WebhookBody,
} from 'discord-api-types/v10';
import type { Context, Whereabouts } from './context.js';
import { hasCode, isDenial } from './failures.js';
import { escapeMarkdown, inItalics } from './markdown.js';
import type { Webhook } from './webhook.js';

/** Two characters are kept free for an action's italics. */
const ABILITIES: Abilities = { maxLength: 1_998, hasReplies: true };
const MOST_FILE_BYTES = 10 * 1024 * 1024;
/** Discord's default is to notify everybody whom a text names, also in an edit. */
const NO_PINGS = { parse: [] };
const BARRED_NAME = /discord|clyde|^(everyone|here)$|^.{81}/is;
const WEBHOOK_GONE = [Code.UnknownWebhook, Code.InvalidWebhookToken];

export function posterOf(...where: ConstructorParameters<typeof Calls>): Poster {
  return Object.assign(new Calls(...where), ABILITIES);
}

/** Writes to one channel: through its webhook under the speaker's name, and where that cannot be, as the bot. */
class Calls {
  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly channel: string,
    private readonly webhook: Webhook,
  ) {}

  lengthOf(text: string): number {
    return escapeMarkdown(text).length;
  }

  async post(post: Post, file?: File): Promise<Posted> {
    const { thread } = whereaboutsOf(post.replyTo);
    if (thread !== undefined) {
      try {
        return (await this.#madeBefore(post, thread, file)) ?? (await this.#asBot(post, thread, file));
      } catch (error) {
        // The thread is locked, gone or closed to the bot. Its channel will do.
        if (!isDenial(error)) throw error;
      }
    }
    return (
      (await this.#madeBefore(post, this.channel, file)) ??
      (await this.#byWebhook(post, file)) ??
      (await this.#asBot(thread === undefined ? post : { ...post, replyTo: undefined }, this.channel, file))
    );
  }

  async upload(file: FileContent & { readonly size: number }, post: Post): Promise<Posted> {
    if (file.size > MOST_FILE_BYTES) throw new Refused('Discord takes files of up to 10 MiB.');
    try {
      return await this.post(post, new File([await buffer(file.content)], file.name, { type: file.type }));
    } catch (error) {
      throw hasCode(error, Code.MissingPermissions) ? new Refused('The bot may not attach files.') : error;
    }
  }

  async edit(target: Posted, post: Post): Promise<undefined> {
    const isNamed = whereaboutsOf(target).webhook !== undefined;
    const content = isNamed ? bodyOf(post) : escapeMarkdown(post.text);
    await this.#change('PATCH', target, { content, allowed_mentions: NO_PINGS });
  }

  remove(target: Posted): Promise<void> {
    return this.#change('DELETE', target);
  }

  /** Undefined if the bot has to make this post. A webhook cannot reply. */
  async #byWebhook(post: Post, file: File | undefined): Promise<Posted | undefined> {
    const { name, avatar, replyTo, kind } = post;
    if (replyTo || kind === 'event' || name === undefined || BARRED_NAME.test(name)) return undefined;
    const webhook = await this.webhook.get();
    if (!webhook) return undefined;
    const content = file ? undefined : bodyOf(post);
    const body: WebhookBody = { content, username: name, avatar_url: avatar, allowed_mentions: NO_PINGS };
    try {
      // Without `wait`, a post that is not saved gives no error.
      return await this.#create(`${webhook.path}?wait=true`, body, file);
    } catch (error) {
      if (hasCode(error, ...WEBHOOK_GONE)) this.webhook.forget();
      // Discord bars more names than it lists.
      else if (!hasCode(error, Code.InvalidFormBodyOrContentType)) throw error;
      return undefined;
    }
  }

  #asBot({ text, key, replyTo }: Post, place: string, file: File | undefined): Promise<Posted> {
    const body: BotBody = {
      content: escapeMarkdown(text),
      allowed_mentions: { ...NO_PINGS, replied_user: true },
      message_reference: replyTo && { message_id: replyTo.id, fail_if_not_exists: false },
      nonce: key,
      enforce_nonce: true,
    };
    return this.#create(`/channels/${place}/messages`, body, file);
  }

  async #create(path: string, body: BotBody | WebhookBody, file: File | undefined): Promise<Posted> {
    return this.#postedOf(await this.context.rest.call('POST', path, file ? formOf(body, file) : body));
  }

  /** Posts go one at a time, so one whose answer was lost is the hub's newest, and the engine does not know it. */
  async #madeBefore(post: Post, place: string, file: File | undefined): Promise<Posted | undefined> {
    if (!post.mayRepeat) return undefined;
    const { rest, connection } = this.context;
    const recent = await rest.call<APIMessage[]>('GET', `/channels/${place}/messages?limit=100`);
    const newest = recent.find((message) => this.webhook.isOwn(message));
    if (!newest || (await connection.find(this.name, newest.id))) return undefined;
    const [seen, meant] =
      newest.webhook_id === undefined
        ? [[newest.content], [post.text]]
        : [
            [newest.author.username, newest.content],
            [post.name ?? '', file ? '' : post.body],
          ];
    const isSame = gistOf(seen) === gistOf(meant) && newest.attachments[0]?.size === file?.size;
    return isSame ? this.#postedOf(newest) : undefined;
  }

  async #change(method: 'PATCH' | 'DELETE', target: Posted, body?: object): Promise<void> {
    const { thread = this.channel, webhook: maker } = whereaboutsOf(target);
    const webhook = maker === undefined ? undefined : await this.webhook.get();
    const isOrphan = webhook?.id !== maker;
    if (isOrphan && method === 'PATCH') throw new Refused('The webhook that made the post is gone.');
    const owner = webhook && !isOrphan ? webhook.path : `/channels/${thread}`;
    try {
      await this.context.rest.call(method, `${owner}/messages/${target.id}`, body);
    } catch (error) {
      // Also for an edit, whose short form would bring back what a moderator has removed.
      if (hasCode(error, Code.UnknownMessage, Code.UnknownChannel)) return;
      if (isOrphan && hasCode(error, Code.MissingPermissions)) {
        throw new Refused('The webhook that made the post is gone, and the bot lacks Manage Messages.');
      }
      if (!hasCode(error, ...WEBHOOK_GONE)) throw error;
      this.webhook.forget();
      throw new Error('The webhook is gone.', { cause: error });
    }
  }

  #postedOf({ id, channel_id, webhook_id }: APIMessage): Posted {
    const thread = channel_id === this.channel ? undefined : channel_id;
    return { id, detail: JSON.stringify({ thread, webhook: webhook_id } satisfies Whereabouts) };
  }
}

function whereaboutsOf(post: Posted | undefined): Whereabouts {
  return JSON.parse(post?.detail ?? '{}') as Whereabouts;
}

/** The text of a post that has the speaker's name above it. */
function bodyOf({ kind, body }: Post): string {
  return kind === 'action' ? inItalics(body) : escapeMarkdown(body);
}

/** Without what may differ between attempts: the characters that Discord strips, escapes, and a late message's time. */
function gistOf(texts: readonly string[]): string {
  return texts.map((text) => text.replace(/\[[\d: -]+\] |[\s\p{C}\\_]/gu, '')).join('\n');
}

function formOf(body: object, file: File): FormData {
  const form = new FormData();
  form.set('payload_json', JSON.stringify({ ...body, attachments: [{ id: 0, filename: file.name }] }));
  form.set('files[0]', file);
  return form;
}
