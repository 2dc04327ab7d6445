import { buffer } from 'node:stream/consumers';
import {
  CONCEALED,
  type Formatted,
  hasSpoiler,
  keepOnly,
  nested,
  sliceFormatted,
  SPAN_TYPES,
} from '@chat/api';
import {
  after,
  EndpointDown,
  Gone,
  type Post,
  type Posted,
  type Poster,
  Refused,
  splitText,
  unless,
} from '@chat/api/channel';
import type { Message, ReactionTypeEmoji, ReplyParameters, UserFromGetMe } from '@grammyjs/types';
import { ATTACHED, type BotApi } from './bot-api.js';
import { type Chat, messageIdIn, postId } from './chat.js';
import { MUTED } from './failures.js';
import { writeTelegram } from './formatting.js';
import { nameOf, personOf } from './incoming.js';
import { REACTIONS } from './reactions.js';

const MOST = { caption: 1024, photoBytes: 10e6, documentBytes: 50e6 };
const BLANK = '(deleted)';

type Words = ReturnType<typeof writeTelegram> & { link_preview_options?: { is_disabled: boolean } };

type Target = Record<'chat_id' | 'message_id', number>;

interface Place {
  readonly chat_id: number;
  readonly message_thread_id: number | undefined;
  readonly reply_parameters: ReplyParameters | undefined;
}

/** What a poster needs of its chat and its bot. */
export interface Desk {
  readonly chat: Chat;
  readonly api: BotApi;
  readonly me: UserFromGetMe;
  readonly allowedReactions: readonly string[] | undefined;
  readonly hint: (topic: string, text: string | undefined) => void;
}

/** Writes to one chat. It sets no `parse_mode`, so no name or text can become markup. */
export function createPoster({ chat, api, me, allowedReactions = REACTIONS, hint }: Desk): Poster {
  function send({ replyTo }: Post, call: (place: Place) => Promise<Message>): Promise<Posted> {
    return chat.withId(async (chat_id) => {
      const parent = replyTo && messageIdIn(chat_id, replyTo.id);
      const reply_parameters = parent ? { message_id: parent, allow_sending_without_reply: true } : undefined;
      const { message_id } = await call({ chat_id, message_thread_id: chat.topic, reply_parameters });
      return { id: postId(chat_id, message_id) };
    });
  }

  /** What is so already is no failure. */
  async function change(target: Posted, call: (message: Target) => Promise<unknown>): Promise<undefined> {
    const inChat = async (chat_id: number): Promise<unknown> => {
      const message_id = messageIdIn(chat_id, target.id);
      if (!message_id) throw new Refused('The post is from before the group became a supergroup.');
      return call({ chat_id, message_id });
    };
    await chat.withId(inChat).catch(unless(/^400 .*not.modified/i));
  }

  const remove = (target: Posted): Promise<void> =>
    change(target, (message) => api.call('deleteMessage', message)).catch(unless(Gone));

  /** After 48 hours a bot can no longer delete its post, but it can still replace the words or the file. */
  function blank(target: Posted): Promise<void> {
    const media = { type: 'document', media: ATTACHED, caption: BLANK } as const;
    const file = new File([BLANK], 'deleted.txt');
    return change(target, (message) =>
      api
        .call('editMessageText', { ...message, text: BLANK })
        .catch(after(/^400 .*no text/, () => api.call('editMessageMedia', { ...message, media }, { file }))),
    );
  }

  const upload: Poster['upload'] = async ({ name, type, size, content, spoiler: has_spoiler }, post) => {
    if (size > MOST.documentBytes) throw new Refused('Telegram takes no file over 50 MB.');
    const file = new File([await buffer(content)], name.replace(/[";\\\p{C}]/gu, '_'), { type });
    const { text: caption, entities: caption_entities } = writeTelegram(captionOf(post));
    const words = { caption, caption_entities, has_spoiler };
    const asOther = (): Promise<Posted> =>
      send(post, (place) => {
        if (!has_spoiler)
          return api.call('sendDocument', { ...place, ...words, document: ATTACHED }, { file });
        if (type !== 'video/mp4') throw new Refused('Telegram hides only photos and videos.');
        return api.call('sendVideo', { ...place, ...words, video: ATTACHED }, { file });
      });
    if (!/^image\/(jpeg|png|webp)$/.test(type) || size > MOST.photoBytes) return asOther();
    // Telegram may refuse a photo for its shape.
    return send(post, (place) =>
      api.call('sendPhoto', { ...place, ...words, photo: ATTACHED }, { file }),
    ).catch(after(Refused, asOther));
  };

  const react: Poster['react'] = async (target, { all }) => {
    const reaction = all
      .slice(-1)
      .map((emoji) => ({ type: 'emoji', emoji: emoji.replaceAll('\ufe0f', '') }) as ReactionTypeEmoji);
    try {
      await change(target, (message) => api.call('setMessageReaction', { ...message, reaction }));
      hint('adding reactions', undefined);
    } catch (error) {
      if (!lacksRight(error)) throw error;
      const advice = "The bot may not react here. Allow that in the chat's settings, or set reactions=false";
      hint('adding reactions', advice);
      throw new Refused(advice);
    }
  };

  const members: Poster['members'] = async () => {
    const administrators = await chat.withId((chat_id) => api.call('getChatAdministrators', { chat_id }));
    const people = administrators
      .filter(({ user, is_anonymous }) => !is_anonymous && user.id !== me.id)
      .map(({ user }) => ({ ...personOf(user), name: nameOf(user), author: String(user.id) }));
    return { people, incomplete: 'only administrators and those who spoke lately' };
  };

  return {
    maxLength: 4096,
    formatting: SPAN_TYPES,
    hasReplies: true,
    hasSpoilerFiles: true,
    maxReactions: 1,
    allowedReactions,
    ownNames: [me.username, me.first_name].filter(Boolean),
    lengthOf: (_, formatted) => writeTelegram(formatted).text.length,
    post: (post) =>
      write(post, (words) => send(post, (place) => api.call('sendMessage', { ...place, ...words }))),
    edit: (target, post) =>
      write(post, (words) =>
        change(target, (message) => api.call('editMessageText', { ...message, ...words })),
      ),
    remove: (target) => remove(target).catch(after(Refused, () => blank(target))),
    removeOriginal: (target) =>
      remove(target).catch((error: unknown) => {
        if (!(error instanceof Refused || lacksRight(error))) throw error;
        throw new Refused(
          'the bot must be an administrator who may delete messages, and the post under 48 hours old',
        );
      }),
    upload,
    react,
    members,
  };
}

/** The same answers that stop posting must not stop the chat when they are to a reaction or a deletion. */
function lacksRight(error: unknown): boolean {
  if (error instanceof EndpointDown) return error.message === MUTED;
  return error instanceof Refused && /rights|FORBIDDEN|REACTION_INVALID|isn't available/.test(error.message);
}

/** A bot cannot post under another name, so the speaker's stands out in the text. */
function named({ formatted, name, kind }: Post): Formatted {
  const { text, spans } = formatted;
  if (name === undefined || kind === 'action' || kind === 'event' || !text.includes(name)) return formatted;
  const start = text.indexOf(name);
  return nested({ text, spans: [{ type: 'bold', start, end: start + name.length }, ...spans] });
}

/** As much as fits, with room for what `writeTelegram` adds to each `@`. */
function captionOf(post: Post): Formatted {
  const [first = ''] = splitText(post.formatted.text, MOST.caption / 2, (text) => text.length);
  return sliceFormatted(named(post), 0, first.length);
}

/** One link or mention that Telegram does not take fails the post. The engine's plain form would then show what is hidden. */
function write<T>(post: Post, call: (words: Words) => Promise<T>): Promise<T> {
  // Telegram shows the preview of a link even if that is hidden. An edit has only the label of a hidden file.
  const hides = hasSpoiler(post.message) || post.text.includes(CONCEALED);
  const attempt = (formatted: Formatted): Promise<T> =>
    call({ ...writeTelegram(formatted), ...(hides && { link_preview_options: { is_disabled: true } }) });
  const first = attempt(named(post));
  return hides ? first.catch(after(Refused, () => attempt(keepOnly(post.formatted, ['spoiler'])))) : first;
}
