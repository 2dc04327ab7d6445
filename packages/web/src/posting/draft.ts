import {
  asFormatted,
  ChatError,
  type Formatted,
  MESSAGE_LIMITS,
  type MessageDraft,
  type MessageKind,
  type Origin,
  plainOf,
} from '@chat/api';
import { type Caller, checkRoom, ENDPOINT_ID, isGuest, senderIdOf } from '../access/caller.js';
import { PAGE_CLIENT } from '../config.js';
import { badRequest } from '../http/refusal.js';
import { EVENTS } from '../reading/wire.js';
import { readMarkdown } from './markdown.js';
import { type Post, textOf } from './post.js';

/** Matterbridge's events that steer a bridge and carry nothing that people say. */
const SIGNALS = new Set([
  'api_connected',
  'avatar_download',
  'failure',
  'file_delete',
  'get_channel_members',
  'msg_delete',
  'rejoin_channels',
  'user_typing',
]);
const KINDS = Object.keys(EVENTS) as MessageKind[];

/** A message before its files are stored. Its text is in `formatted`, and may be empty beside files. */
export type Draft = MessageDraft & { readonly formatted: Formatted };

/** Checks a post against the limits, and against what its caller may do. Undefined if its event says nothing. */
export function draftOf(post: Post, caller: Caller): Draft | undefined {
  if (SIGNALS.has(post.event ?? '')) return undefined;
  const room = within('gateway', textOf(post.gateway) ?? caller.room, MESSAGE_LIMITS.room);
  checkRoom(caller, room);
  const kind = post.event === 'topic_change' ? 'event' : KINDS.find((each) => EVENTS[each] === post.event);
  return Object.assign(speakerOf(post, caller), {
    formatted: contentOf(post, post.uploads.length > 0),
    room,
    // An event is shown without a name, so it could pass for another's.
    kind: !kind || (kind === 'event' && isGuest(caller)) ? 'text' : kind,
  });
}

/** A draft that has only who speaks. */
export function speakerOf(post: Partial<Post>, caller: Caller): MessageDraft {
  const name = (!isGuest(caller) && textOf(post.username)) || caller.name || ENDPOINT_ID;
  const sender = within('username', name, MESSAGE_LIMITS.sender);
  return { senderId: senderIdOf(caller), sender, origin: originOf(post, caller), message: '' };
}

export function contentOf({ text, markup, formatted }: Post, mayBeEmpty: boolean): Formatted {
  const typed = within('text', text ?? '', MESSAGE_LIMITS.message);
  const content = formatted ?? (markup === 'markdown' ? readMarkdown(typed) : asFormatted(typed));
  if (within('text', plainOf(content), MESSAGE_LIMITS.message) || mayBeEmpty) return content;
  throw badRequest('text is missing or empty. Send {"text": "hello"}.');
}

function originOf(post: Partial<Post>, { role, name, label }: Caller): Origin {
  if (role === 'hook') return { protocol: 'webhook', network: 'webhook', author: name };
  if (role === 'member') return { protocol: 'web', network: 'web', author: name };
  if (name === PAGE_CLIENT) return { protocol: 'web', network: 'web' };
  return {
    protocol: 'api',
    network: label ?? (name || 'api'),
    channel: 'api',
    author: /^.{1,128}$/.exec(textOf(post.userid) ?? '')?.[0],
    avatar: /^https?:\/\/[!-~]{1,2000}$/.exec(textOf(post.avatar) ?? '')?.[0],
  };
}

/** The broker checks the same, but would not name the fields as clients know them. */
function within(name: string, value: string, limit: number): string {
  const bytes = Buffer.byteLength(value);
  if (bytes <= limit) return value;
  const named = limit >= 1024 ? `${limit / 1024} KiB` : `${limit} bytes`;
  throw new ChatError('MESSAGE_TOO_LARGE', `${name} has ${bytes} bytes; the limit is ${named}. Shorten it.`);
}
