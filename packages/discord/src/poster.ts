import { buffer } from 'node:stream/consumers';
import { hasSpoiler, marked } from '@chat/api';
import {
  after,
  Gone,
  type Post,
  type Posted,
  type Poster,
  refuseAfter,
  Refused,
  unless,
} from '@chat/api/channel';
import { DISCORD_SPANS, mentionedIn, writeDiscord } from '@chat/api/markup';
import {
  type APIMessage,
  MessageFlags,
  type RESTPostAPIChannelMessageJSONBody as BotBody,
  type RESTPostAPIWebhookWithTokenJSONBody as WebhookBody,
} from 'discord-api-types/v10';
import { type Context, type Detail, detailOf, pathOf } from './context.js';
import { BAD_FORM, DENIED, GONE, NO_PERMISSION, WEBHOOK_GONE } from './failures.js';
import { LostAnswers } from './lost-answers.js';
import { membersOf } from './members.js';
import { react } from './reactions.js';

const LONGEST = 2_000;
const MOST_FILE_BYTES = 10 * 1024 * 1024;
/** Discord's default is to notify everybody whom a text names, also in an edit. */
const NO_PINGS = { parse: [] };
const BARRED_NAME = /discord|clyde|^(everyone|here)$|^.{81}/is;

/** A post, with its file if it has one. */
type Sending = Post & { readonly file?: File; readonly hidesFile?: boolean | undefined };

/** Writes to one channel: through its webhook under the speaker's name, and where that cannot be, as the bot. */
export function posterOf(context: Context): Poster {
  const { rest, guild, channel, webhook } = context;
  const lostAnswers = new LostAnswers(context);

  async function send(post: Sending): Promise<Posted> {
    const earlier = post.mayRepeat && (await lookUp(post.key));
    if (earlier) return earlier;
    const { thread } = detailOf(post.replyTo);
    if (thread === undefined) return (await byWebhook(post)) ?? asBot(post, channel);
    // The thread may be locked, gone or closed to the bot. Its channel will do.
    return asBot(post, thread).catch(after(DENIED, () => asBot({ ...post, replyTo: undefined }, channel)));
  }

  async function removeOriginal(target: Posted, need: string): Promise<void> {
    await change('DELETE', pathOf(target, context))
      .catch(refuseAfter(NO_PERMISSION, need))
      .catch(refuseAfter(DENIED));
  }

  async function lookUp(key: string): Promise<Posted | undefined> {
    const message = await lostAnswers.find(key);
    return message && postedOf(message);
  }

  /** Undefined if the bot has to make this post. A webhook cannot reply. */
  async function byWebhook(post: Sending): Promise<Posted | undefined> {
    const { name, avatar, replyTo, kind, file } = post;
    if (replyTo || kind === 'event' || name === undefined || BARRED_NAME.test(name)) return undefined;
    const hook = await webhook.get();
    if (!hook) return undefined;
    const body: WebhookBody = {
      content: file ? undefined : bodyOf(post),
      username: name,
      avatar_url: avatar,
      allowed_mentions: { ...NO_PINGS, users: mentionedIn(post.formattedBody) },
    };
    // Without `wait`, a post that is not saved gives no error. Discord bars more names than it lists.
    return create(post, channel, `${hook.path}?wait=true`, body)
      .catch(unless(BAD_FORM))
      .catch(after(WEBHOOK_GONE, () => void webhook.forget()));
  }

  /** A reply to a notice, such as "started a thread", is refused. The engine then quotes that. */
  function asBot(post: Sending, place: string): Promise<Posted> {
    const { formatted, key, replyTo } = post;
    const body: BotBody = {
      content: writeDiscord(formatted),
      allowed_mentions: { ...NO_PINGS, users: mentionedIn(formatted), replied_user: true },
      message_reference: replyTo && { message_id: replyTo.id, fail_if_not_exists: false },
      nonce: key,
      enforce_nonce: true,
    };
    return create(post, place, `/channels/${place}/messages`, body);
  }

  async function create(post: Sending, place: string, path: string, words: WebhookBody): Promise<Posted> {
    const { key, file, hidesFile, message } = post;
    // The preview of a link would show a hidden file that goes as one.
    const flags = hasSpoiler(message) ? MessageFlags.SuppressEmbeds : undefined;
    const attachments = file && [{ id: 0, filename: file.name, is_spoiler: hidesFile }];
    const look = { name: words.username, content: words.content ?? '', fileSize: file?.size };
    await lostAnswers.note(key, place, look);
    const made = await rest.call<APIMessage>('POST', path, { flags, attachments, ...words }, file);
    lostAnswers.answered = key;
    return postedOf(made);
  }

  /** The path by which its maker changes a post of the hub's. Undefined if that was a webhook which is gone. */
  async function ownPath(target: Posted): Promise<string | undefined> {
    const maker = detailOf(target).webhook;
    if (maker === undefined) return pathOf(target, context);
    const hook = await webhook.get();
    return hook?.id === maker ? `${hook.path}/messages/${target.id}` : undefined;
  }

  /** Resolves to whether the post was still there. */
  function change(method: 'PATCH' | 'DELETE', path: string, body?: object): Promise<true | undefined> {
    const tryAnew = (cause: Error): never => {
      webhook.forget();
      throw new Error('The webhook is gone.', { cause });
    };
    return rest
      .call(method, path, body)
      .then(() => true as const, unless(GONE))
      .catch(after(WEBHOOK_GONE, tryAnew));
  }

  function postedOf({ id, channel_id, webhook_id }: APIMessage): Posted {
    const thread = channel_id === channel ? undefined : channel_id;
    return { id, detail: JSON.stringify({ thread, webhook: webhook_id } satisfies Detail) };
  }

  return {
    maxLength: LONGEST,
    formatting: DISCORD_SPANS,
    hasReplies: true,
    hasSpoilerFiles: true,
    maxReactions: 20,
    ...membersOf(context),
    get ownNames() {
      return guild.ownNames;
    },
    lengthOf: (_, formatted) => Math.max(formatted.text.length, writeDiscord(formatted).length),
    post: send,
    async upload({ name, type, size, content, spoiler }, post) {
      if (size > MOST_FILE_BYTES) throw new Refused('Discord takes files of up to 10 MiB.');
      const file = new File([await buffer(content)], name, { type });
      // If it is not the file that is denied, its link is denied next.
      return send({ ...post, file, hidesFile: spoiler }).catch(refuseAfter(DENIED));
    },
    async edit(target, post) {
      const path = await ownPath(target);
      if (path === undefined) throw new Refused('The webhook that made the post is gone.');
      const content = detailOf(target).webhook === undefined ? writeDiscord(post.formatted) : bodyOf(post);
      if (!(await change('PATCH', path, { content, allowed_mentions: NO_PINGS })))
        throw new Gone('The post was removed.');
      return undefined;
    },
    async remove(target) {
      await lostAnswers.forgetAnswered();
      const path = await ownPath(target);
      const need = 'the webhook that made the post is gone, so the bot needs Manage Messages';
      await (path === undefined ? removeOriginal(target, need) : change('DELETE', path));
    },
    removeOriginal: (target) => removeOriginal(target, 'the bot needs Manage Messages'),
    lookUp,
    react: (target, reaction) => react(context, target, reaction),
  };
}

/** The text of a post that has the speaker's name above it. An action is in italics, if there is room for their marks. */
function bodyOf({ kind, formattedBody }: Post): string {
  const action = kind === 'action' && writeDiscord(marked(formattedBody, { type: 'italic' }));
  return action && action.length <= LONGEST ? action : writeDiscord(formattedBody);
}
