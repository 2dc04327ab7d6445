import { joinFormatted, sliceFormatted, trimFormatted } from '@chat/api';
import { chosenName, type Incoming, type IncomingFile, type NameChoice } from '@chat/api/channel';
import type { Chat, Message, MessageOrigin, Update, User } from '@grammyjs/types';
import type { BotApi } from './bot-api.js';
import { postId } from './chat.js';
import { readTelegram } from './formatting.js';
import { textOf } from './message-text.js';

/** Telegram's times are whole seconds, so for a message that is not late the hub's clock is the better one. */
const LATE_MS = 5_000;

type Speaker = Pick<Incoming, 'sender' | 'handle' | 'nickname' | 'author'>;

export function messageOf(update: Update): Message | undefined {
  return update.message ?? update.channel_post ?? update.edited_message ?? update.edited_channel_post;
}

/** A chain of replies has a thread id too, and is no topic. */
export function topicOf(message: Message): number | undefined {
  return message.is_topic_message ? message.message_thread_id : undefined;
}

export function nameOf(who: User | Chat): string {
  return ('title' in who ? who.title : undefined) ?? [who.first_name, who.last_name].join(' ').trim();
}

export function personOf(who: User | Chat): Speaker {
  return { sender: nameOf(who), handle: who.username, nickname: who.first_name, author: String(who.id) };
}

/** What the hub should hear of the message in an update. `own` has the ids of the bot and of the chats that it posts in. */
export function incomingOf(
  update: Update,
  message: Message,
  api: Pick<BotApi, 'download'>,
  names?: NameChoice,
  own: readonly number[] = [],
): Incoming[] {
  const id = postId(message.chat.id, message.message_id);
  const time = (message.edit_date ?? message.date) * 1000;
  const said = { ...speakerOf(message), time: Date.now() - time > LATE_MS ? time : undefined };
  const events = eventsOf(message);
  if (events.length > 0)
    return events.map((event, index) => ({ ...said, ...event, kind: 'event', id: `${id}#${index}` }));

  const file = fileOf(message);
  const files = file
    ? [{ ...file, download: (signal: AbortSignal) => api.download(file.fileId, signal) }]
    : [];
  const content = { ...said, ...wordsOf(message, names), files };
  if (!update.edited_message && !update.edited_channel_post)
    return [{ ...content, ...contextOf(message, names, own), id }];
  // A live location is edited with each step that its owner takes.
  if (message.location) return [];
  // Two edits can share their second. A first reaction comes as an edit too.
  return [{ ...content, id: `${id}@${update.update_id}`, replaces: id, mayBeUnchanged: true }];
}

/** For a channel or an anonymous administrator, `from` is a dummy. */
function speakerOf(message: Message): Speaker {
  return personOf(message.sender_chat ?? message.from ?? message.chat);
}

function eventsOf(message: Message): (Partial<Speaker> & Pick<Incoming, 'text'>)[] {
  const { new_chat_members: joined = [], left_chat_member: left, new_chat_title: title } = message;
  if (left) return [{ ...personOf(left), text: 'left' }];
  if (title !== undefined) return [{ text: `renamed the chat: ${title}` }];
  return joined.map((user) => ({ ...personOf(user), text: 'joined' }));
}

function wordsOf(message: Message, names: NameChoice | undefined): Pick<Incoming, 'text' | 'kind'> {
  const words = textOf(message);
  if (message.forward_origin && !message.is_automatic_forward) {
    const author = sourceOf(message.forward_origin);
    const source = chosenName(names, author.sender, author);
    return { text: trimFormatted(joinFormatted([`(forwarded from ${source}) `, words])) };
  }
  const [command] = /^\/me(?:@\w+)? (?=.)/s.exec(words.text) ?? [];
  return command ? { text: sliceFormatted(words, command.length), kind: 'action' } : { text: words };
}

/** What a message answers, which may be in another chat or topic. */
function contextOf(
  message: Message,
  names: NameChoice | undefined,
  own: readonly number[],
): Pick<Incoming, 'replyTo' | 'quote'> {
  const { reply_to_message: parent, external_reply: external, quote: part } = message;
  // In a channel, the bot's posts have the channel's name like any. In a group, only administrators post as that.
  const isAnonymous = parent?.sender_chat?.type === 'supergroup';
  const quoteOf = (speaker: Speaker, words: Incoming['text'], file?: IncomingFile): Incoming['quote'] => ({
    ...speaker,
    text: part ? readTelegram(part.text, part.entities) : words,
    files: file && [file],
    isChosen: part?.is_manual,
    isOwn: !isAnonymous && own.includes(Number(speaker.author)),
  });
  if (external) {
    const { origin, ...content } = external;
    return { quote: quoteOf(sourceOf(origin), textOf(content), fileOf(content)) };
  }
  // In a topic, all that answers nothing points to the topic's start.
  if (!parent || parent.message_id === topicOf(message)) return {};
  const quote = quoteOf(speakerOf(parent), wordsOf(parent, names).text, fileOf(parent));
  return { replyTo: postId(message.chat.id, parent.message_id), quote };
}

function sourceOf(origin: MessageOrigin): Speaker {
  if (origin.type === 'hidden_user') return { sender: origin.sender_user_name };
  if (origin.type === 'user') return personOf(origin.sender_user);
  return personOf(origin.type === 'chat' ? origin.sender_chat : origin.chat);
}

/** A message has one file at most. An album is several messages. */
function fileOf(message: Partial<Message>): (IncomingFile & { readonly fileId: string }) | undefined {
  const largestPhoto = (message.photo ?? message.live_photo?.photo)?.toSorted((a, b) => b.width - a.width)[0];
  const video = message.animation ?? message.video ?? message.video_note ?? message.live_photo;
  const kinds = [
    [largestPhoto, 'photo.jpg', 'image/jpeg'],
    [video, 'video.mp4', 'video/mp4'],
    [message.voice, 'voice.ogg', 'audio/ogg'],
    [message.audio, 'audio.mp3', 'audio/mpeg'],
    [message.document, 'file', 'application/octet-stream'],
  ] as const;
  const [file, name, type] = kinds.find(([found]) => found) ?? [];
  if (!file || !name) return undefined;
  return {
    // Unlike `file_id`, it is the same each time.
    id: file.file_unique_id,
    fileId: file.file_id,
    name: ('file_name' in file ? file.file_name : undefined) ?? name,
    type: ('mime_type' in file ? file.mime_type : undefined) ?? type,
    size: file.file_size,
    spoiler: message.has_media_spoiler,
  };
}
