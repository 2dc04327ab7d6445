import type { Incoming, IncomingFile } from '@chat/api/channel';
import type { Chat, Message, MessageOrigin, Update, User } from 'grammy/types';
import type { BotApi } from './bot-api.js';
import { postId } from './chat.js';
import { textOf } from './message-text.js';

/** Telegram's times are whole seconds, so for a message that is not late the hub's clock is the better one. */
const LATE_MS = 5_000;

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

/** What the hub should hear of the message in an update. */
export function incomingOf(update: Update, message: Message, api: Pick<BotApi, 'download'>): Incoming[] {
  const id = postId(message.chat.id, message.message_id);
  // For a channel or an anonymous administrator, `from` is a dummy.
  const author = message.sender_chat ?? message.from ?? message.chat;
  const time = (message.edit_date ?? message.date) * 1000;
  const said = {
    sender: nameOf(author),
    author: String(author.id),
    time: Date.now() - time > LATE_MS ? time : undefined,
  };
  const events = eventsOf(message, said.sender);
  if (events.length > 0)
    return events.map((event, index) => ({ ...said, ...event, kind: 'event', id: `${id}#${index}` }));

  const words = textOf(message);
  const action = /^\/me(?:@\w+)? (.+)/s.exec(words)?.[1];
  const forwarded =
    message.forward_origin && !message.is_automatic_forward ? message.forward_origin : undefined;
  const content = forwarded
    ? { text: `(forwarded from ${sourceOf(forwarded)}) ${words}`.trim() }
    : { text: action ?? words, kind: action === undefined ? undefined : ('action' as const) };
  if (update.edited_message ?? update.edited_channel_post) {
    // A live location is edited with each step that its owner takes.
    if (message.location) return [];
    // Two edits can share their second.
    return [{ ...said, ...content, id: `${id}@${update.update_id}`, replaces: id }];
  }
  const parent = message.reply_to_message?.message_id;
  // In a topic, all that answers nothing points to the topic's start.
  const replyTo =
    parent === undefined || parent === topicOf(message) ? undefined : postId(message.chat.id, parent);
  return [{ ...said, ...content, id, replyTo, files: filesOf(message, api) }];
}

function eventsOf(message: Message, sender: string): Pick<Incoming, 'sender' | 'text'>[] {
  const { new_chat_members: joined = [], left_chat_member: left, new_chat_title: title } = message;
  if (left) return [{ sender: nameOf(left), text: 'left' }];
  if (title !== undefined) return [{ sender, text: `renamed the chat: ${title}` }];
  return joined.map((user) => ({ sender: nameOf(user), text: 'joined' }));
}

function sourceOf(origin: MessageOrigin): string {
  if (origin.type === 'hidden_user') return origin.sender_user_name;
  if (origin.type === 'user') return nameOf(origin.sender_user);
  return nameOf(origin.type === 'chat' ? origin.sender_chat : origin.chat);
}

function filesOf(message: Message, api: Pick<BotApi, 'download'>): IncomingFile[] {
  const largestPhoto = message.photo?.toSorted((a, b) => b.width - a.width)[0];
  const kinds = [
    [largestPhoto, 'photo.jpg', 'image/jpeg'],
    [message.animation ?? message.video ?? message.video_note, 'video.mp4', 'video/mp4'],
    [message.voice, 'voice.ogg', 'audio/ogg'],
    [message.audio, 'audio.mp3', 'audio/mpeg'],
    [message.document, 'file', 'application/octet-stream'],
  ] as const;
  const [file, name, type] = kinds.find(([found]) => found) ?? [];
  if (!file || !name) return [];
  return [
    {
      name: ('file_name' in file ? file.file_name : undefined) ?? name,
      type: ('mime_type' in file ? file.mime_type : undefined) ?? type,
      size: file.file_size,
      download: (signal) => api.download(file.file_id, signal),
    },
  ];
}
