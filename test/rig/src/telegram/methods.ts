import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { ApiMethods, ChatFullInfo, Message, MessageEntity, Opts } from '@grammyjs/types';
import { ApiError, badRequest } from './api-error.js';
import { checkEntities, notifies } from './entities.js';
import { ALICE, type Group, type SeenFile, type World } from './group.js';

type Name =
  | 'getMe'
  | 'getUpdates'
  | 'getChat'
  | 'getChatMember'
  | 'getFile'
  | `send${'Message' | 'Photo' | 'Video' | 'Document'}`
  | `editMessage${'Text' | 'Media'}`
  | 'getChatAdministrators'
  | 'setMessageReaction'
  | 'deleteMessage';
type Result<M extends Name> = ReturnType<ApiMethods<SeenFile>[M]>;
type Methods = {
  [M in Name]: (request: Opts<SeenFile>[M], gone: AbortSignal) => Result<M> | Promise<Result<M>>;
};
type Sending = Pick<
  Opts<SeenFile>['sendMessage'],
  'chat_id' | 'message_thread_id' | 'reply_parameters' | 'parse_mode'
>;

/** What a test can turn. */
export interface Rules {
  /** The length of the minute in which a group takes 20 posts. 0 turns the limit off. */
  minuteMs: number;
  /** The next post meets a limit of so many seconds. */
  nextRetryAfter?: number | undefined;
  refusedWord?: string;
  refusesPhotos?: boolean;
  /** How long the server takes to fetch a file. */
  getFileMs?: number;
}

const OWNER = { id: 1000, is_bot: false, first_name: 'olga' };
const POSTS_A_MINUTE = 20;
/** Some of the 73 emoji that Telegram takes as reactions. */
const REACTIONS = ['👍', '👎', '❤', '🔥', '🎉', '😁', '🤔', '👀'];
const DELETABLE_SECONDS = 48 * 3600;

/** The Bot API's methods, with their documented limits. */
export function createMethods(world: World, groups: ReadonlyMap<number, Group>, rules: Rules): Methods {
  function groupOf(id: number | string): Group {
    const group = groups.get(Number(id));
    if (!group) throw badRequest('chat not found');
    if (group.movedTo !== undefined) {
      throw badRequest('group chat was upgraded to a supergroup chat', { migrate_to_chat_id: group.movedTo });
    }
    if (group.botStatus === 'kicked')
      throw new ApiError(403, `Forbidden: bot was kicked from the ${group.chat.type} chat`);
    return group;
  }

  function countPost(group: Group): void {
    const now = performance.now();
    group.postTimes = group.postTimes.filter((time) => now - time < rules.minuteMs);
    const oldest = group.postTimes.at(-POSTS_A_MINUTE);
    // Whole seconds, unless time is scaled.
    const due =
      oldest === undefined ? undefined : Math.ceil(((oldest + rules.minuteMs - now) / rules.minuteMs) * 60);
    const retry_after = rules.nextRetryAfter ?? (due && (due * rules.minuteMs) / 60_000);
    rules.nextRetryAfter = undefined;
    if (retry_after)
      throw new ApiError(429, `Too Many Requests: retry after ${retry_after}`, { retry_after });
    group.postTimes.push(now);
  }

  function checkText(text: string, entities: readonly MessageEntity[] = [], most = 4096): void {
    if (/\p{Cs}/u.test(text)) throw badRequest('strings must be encoded in UTF-8');
    if (text.trim() === '' && most === 4096) throw badRequest('message text is empty');
    if (text.length > most)
      throw badRequest(most === 4096 ? 'message is too long' : 'message caption is too long');
    checkEntities(text, entities, ALICE);
    if (rules.refusedWord && text.includes(rules.refusedWord)) throw badRequest('MESSAGE_REFUSED');
  }

  function send(request: Sending, content: (group: Group) => Partial<Message>): Message {
    const { message_thread_id: topic, reply_parameters: reply } = request;
    const group = groupOf(request.chat_id);
    if (request.parse_mode) throw badRequest('this fake parses no markup');
    if (group.botStatus === 'restricted')
      throw badRequest('not enough rights to send text messages to the chat');
    if (topic !== undefined && !group.topics.has(topic)) throw badRequest('message thread not found');
    if (group.topics.get(topic ?? 0)?.isClosed) throw badRequest('TOPIC_CLOSED');
    const replyTo = reply && group.messages.get(reply.message_id ?? 0)?.message_id;
    if (reply && !replyTo && !reply.allow_sending_without_reply)
      throw badRequest('message to be replied not found');
    countPost(group);
    const message = group.add({ ...content(group), from: world.bot }, { topic, replyTo });
    if (notifies(message.text ?? '', message.entities ?? [], ALICE))
      group.notified.set(message.message_id, [String(ALICE.id)]);
    return message;
  }

  function ownMessage(group: Group, id: number): Message {
    const message = group.messages.get(id);
    if (!message) throw badRequest('message to edit not found');
    if (message.from?.id !== world.bot.id) throw badRequest("message can't be edited");
    return message;
  }

  function sendFile(
    request: Sending & Pick<Message, 'caption' | 'caption_entities'> & { has_spoiler?: boolean },
    file: SeenFile | string,
    as: 'photo' | 'video' | 'document',
  ): Message {
    const { caption, caption_entities } = request;
    if (typeof file === 'string') throw badRequest('wrong file identifier/HTTP URL specified');
    if (file.bytes.length === 0) throw badRequest('file must be non-empty');
    if (file.bytes.length > 50 * 2 ** 20) throw new ApiError(413, 'Request Entity Too Large');
    if (as === 'photo' && (rules.refusesPhotos || file.bytes.length > 10 * 2 ** 20))
      throw badRequest('PHOTO_INVALID_DIMENSIONS');
    checkText(caption ?? '', caption_entities, 1024);
    const has_media_spoiler = (as !== 'document' && request.has_spoiler) || undefined;
    return send(request, (group) => ({
      ...group.attach(file, as),
      caption,
      caption_entities,
      has_media_spoiler,
    }));
  }

  return {
    getMe: () => world.bot,
    getUpdates: (request, gone) => world.updates.get(request, gone),
    getChat: ({ chat_id }) => groupOf(chat_id).chat as ChatFullInfo,
    getChatMember: ({ chat_id }) => groupOf(chat_id).botMember,
    getChatAdministrators: () => [{ status: 'creator', user: OWNER, is_anonymous: false }],
    async getFile({ file_id }, gone) {
      await sleep(rules.getFileMs ?? 0, undefined, { signal: gone });
      const file_size = world.files.get(file_id)?.bytes.length;
      if (file_size === undefined) throw badRequest('invalid file_id');
      if (file_size > 20 * 2 ** 20) throw badRequest('file is too big');
      return { file_id, file_unique_id: file_id, file_size, file_path: `documents/${file_id}` };
    },
    sendMessage(request) {
      const { text, entities, link_preview_options } = request;
      checkText(text, entities);
      return send(request, () => ({
        text: text.trim(),
        entities,
        link_preview_options,
      })) as Result<'sendMessage'>;
    },
    sendPhoto: (request) => sendFile(request, request.photo, 'photo') as Result<'sendPhoto'>,
    sendVideo: (request) => sendFile(request, request.video, 'video') as Result<'sendVideo'>,
    sendDocument: (request) => sendFile(request, request.document, 'document') as Result<'sendDocument'>,
    editMessageText({ chat_id = 0, message_id = 0, text = '', entities }) {
      const group = groupOf(chat_id);
      const message = ownMessage(group, message_id);
      if (message.text === undefined) throw badRequest('there is no text in the message to edit');
      if (message.text === text.trim() && isDeepStrictEqual(message.entities ?? [], entities ?? []))
        throw badRequest('message is not modified');
      checkText(text, entities);
      countPost(group);
      const edit_date = Math.floor(Date.now() / 1000);
      return Object.assign(message, { text: text.trim(), entities, edit_date });
    },
    editMessageMedia({ chat_id = 0, message_id = 0, media }) {
      const group = groupOf(chat_id);
      if (typeof media.media === 'string') throw badRequest('wrong file identifier/HTTP URL specified');
      const content = { photo: undefined, video: undefined, ...group.attach(media.media, 'document') };
      return Object.assign(ownMessage(group, message_id), content, { caption: media.caption, edit_date: 1 });
    },
    setMessageReaction({ chat_id, message_id, reaction = [] }) {
      const group = groupOf(chat_id);
      if (!group.messages.has(message_id)) throw badRequest('message to react not found');
      if (reaction.length > 1) throw badRequest('REACTIONS_TOO_MANY');
      const narrowed = (group.chat as ChatFullInfo).available_reactions;
      const allowed = narrowed ?? REACTIONS.map((emoji) => ({ type: 'emoji', emoji }));
      if (!reaction.every((one) => allowed.some((other) => isDeepStrictEqual(one, other))))
        throw badRequest('REACTION_INVALID');
      group.reactions.set(message_id, reaction);
      return true;
    },
    deleteMessage({ chat_id, message_id }) {
      const { messages, botStatus } = groupOf(chat_id);
      const message = messages.get(message_id);
      if (!message) throw badRequest('message to delete not found');
      const mayDelete = message.from?.id === world.bot.id || botStatus === 'administrator';
      if (!mayDelete || Date.now() / 1000 - message.date > DELETABLE_SECONDS)
        throw badRequest("message can't be deleted");
      messages.delete(message_id);
      return true;
    },
  };
}
