import {
  asFormatted,
  ChatError,
  type ChatMessage,
  type Formatted,
  MESSAGE_LIMITS,
  type MessageKind,
  type Origin,
  plainOf,
} from '@chat/api';
import { type Caller, checkRoom, ENDPOINT_ID, isGuest, senderIdOf } from '../access/caller.js';
import { PAGE_CLIENT } from '../config.js';
import { readMarkdown } from './markdown.js';
import { type Post, textOf } from './post.js';

type Speaker = Required<Pick<ChatMessage, 'senderId' | 'sender' | 'origin'>>;

/** Who says what where. The text may be empty beside files. */
export type Draft = Speaker & Required<Pick<ChatMessage, 'formatted' | 'room' | 'kind'>>;

/** Checks a post against the limits, and against what its caller may do. */
export function draftOf(post: Post, kind: MessageKind, caller: Caller): Draft {
  const room = within('gateway', textOf(post.gateway) ?? caller.room, MESSAGE_LIMITS.room);
  checkRoom(caller, room);
  return {
    ...speakerOf(post, caller),
    formatted: contentOf(post, post.uploads.length > 0),
    room,
    // An event is shown without a name, so it could pass for another's.
    kind: kind === 'event' && isGuest(caller) ? 'text' : kind,
  };
}

export function speakerOf(post: Post, caller: Caller): Speaker {
  const name = isGuest(caller) ? undefined : textOf(post.username);
  return {
    senderId: senderIdOf(caller),
    sender: within('username', name ?? (caller.name || ENDPOINT_ID), MESSAGE_LIMITS.sender),
    origin: originOf(post, caller),
  };
}

export function contentOf({ text, markup, formatted }: Post, mayBeEmpty: boolean): Formatted {
  const typed = within('text', text ?? '', MESSAGE_LIMITS.message);
  const content = formatted ?? (markup === 'markdown' ? readMarkdown(typed) : asFormatted(typed));
  if (within('text', plainOf(content), MESSAGE_LIMITS.message) || mayBeEmpty) return content;
  throw new ChatError('INVALID_REQUEST', 'text is missing or empty. Send {"text": "hello"}.');
}

function originOf(post: Post, { role, name, label }: Caller): Origin {
  if (role === 'hook') return { protocol: 'webhook', network: 'webhook', author: name };
  if (role === 'member') return { protocol: 'web', network: 'web', author: name };
  if (name === PAGE_CLIENT) return { protocol: 'web', network: 'web' };
  const [author = '', avatar = ''] = [textOf(post.userid), textOf(post.avatar)];
  return {
    protocol: 'api',
    network: label ?? (name || 'api'),
    channel: 'api',
    ...(/^.{1,128}$/.test(author) && { author }),
    ...(/^https?:\/\/[!-~]{1,2000}$/.test(avatar) && { avatar }),
  };
}

/** The broker checks the same, but would not name the fields as clients know them. */
function within(name: string, value: string, limit: number): string {
  const bytes = Buffer.byteLength(value);
  if (bytes <= limit) return value;
  const named = limit >= 1024 ? `${limit / 1024} KiB` : `${limit} bytes`;
  throw new ChatError('MESSAGE_TOO_LARGE', `${name} has ${bytes} bytes; the limit is ${named}. Shorten it.`);
}
