import { ChatError, type ChatMessage, MESSAGE_LIMITS, type MessageKind, type Origin } from '@chat/api';
import { type Caller, checkRoom, ENDPOINT_ID, isGuest, senderIdOf } from '../access/caller.js';
import { PAGE_CLIENT } from '../config.js';
import { type Post, textOf } from './post.js';

/** Who says what where. The text may be empty beside files. */
export type Draft = Required<
  Pick<ChatMessage, 'senderId' | 'sender' | 'message' | 'room' | 'kind' | 'origin'>
>;

/** Checks a post against the limits, and against what its caller may do. */
export function draftOf(post: Post, kind: MessageKind, caller: Caller): Draft {
  const room = within('gateway', textOf(post.gateway) ?? caller.room, MESSAGE_LIMITS.room);
  checkRoom(caller, room);
  const name = isGuest(caller) ? undefined : textOf(post.username);
  return {
    senderId: senderIdOf(caller),
    sender: within('username', name ?? (caller.name || ENDPOINT_ID), MESSAGE_LIMITS.sender),
    message: post.uploads.length > 0 && !post.text ? '' : checkedText(post),
    room,
    // An event is shown without a name, so it could pass for another's.
    kind: kind === 'event' && isGuest(caller) ? 'text' : kind,
    origin: originOf(post, caller),
  };
}

export function checkedText({ text }: Post): string {
  if (!text) throw new ChatError('INVALID_REQUEST', 'text is missing or empty. Send {"text": "hello"}.');
  return within('text', text, MESSAGE_LIMITS.message);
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
