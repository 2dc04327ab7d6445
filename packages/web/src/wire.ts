import type { ChatMessage, MessageKind } from '@chat/api';
import { z } from 'zod';

/** The id of this channel's endpoint. */
export const ENDPOINT_ID = 'web';

/** The `senderId` of a client's posts. The client that the token does not name is `''`. */
export function senderIdOf(client: string): string {
  return client ? `${ENDPOINT_ID}/${client}` : ENDPOINT_ID;
}

const EVENTS: Readonly<Record<MessageKind, string>> = {
  text: '',
  action: 'user_action',
  notice: 'notice_irc',
  event: 'join_leave',
};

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

/** A message as Matterbridge's clients know it. */
export const WireMessage = z.object({
  text: z.string().describe('Plain text, never markup.'),
  channel: z.string().describe('"api" for a post, otherwise the room.'),
  username: z.string().describe("The sender's name."),
  userid: z.string().describe('Always empty.'),
  avatar: z.string().describe('Always empty.'),
  account: z.string().describe('The endpoint that it came in by; "api.CLIENT" for a post.'),
  event: z.string().describe('Empty for plain text. Those that start with "api_" come from the server.'),
  protocol: z.string().describe('The kind of endpoint, such as "irc"; "api" for a post.'),
  gateway: z.string().describe('The room.'),
  parent_id: z.string().describe('Always empty.'),
  timestamp: z.string().describe('When the hub accepted it, in RFC 3339.'),
  id: z.string().describe('Unique. Pass it as "after" to resume.'),
  Extra: z.null(),
});

export type WireMessage = z.infer<typeof WireMessage>;

// Typed languages send null or "" for what they leave out.
const omissible = (description: string): z.ZodOptional<z.ZodNullable<z.ZodString>> =>
  z.string('must be text').nullish().describe(description);

/** What a client sends. Further fields are ignored. */
export const Post = z.object(
  {
    text: omissible('Up to 64 KiB of plain text. Required.'),
    username: omissible('The name to show. Default: the name of the client, or "web".'),
    gateway: omissible('The room. Default: the setting "room".'),
    event: omissible('user_action, notice_irc, join_leave or topic_change. Default: plain text.'),
  },
  'must be a JSON object such as {"text": "hello"}',
);

export type Post = z.infer<typeof Post>;

/** The kind of message that a post's event stands for; undefined if it is not one to relay. */
export function kindOf(event: string): MessageKind | undefined {
  if (SIGNALS.has(event)) return undefined;
  if (event === 'topic_change') return 'event';
  return (Object.keys(EVENTS) as MessageKind[]).find((kind) => EVENTS[kind] === event) ?? 'text';
}

export function toWire({ id, time, senderId, sender, message, room, kind }: ChatMessage): WireMessage {
  const protocol = /^[a-z\d]*/i.exec(senderId)?.[0] ?? '';
  const origin =
    protocol === ENDPOINT_ID
      ? { channel: 'api', protocol: 'api', account: `api.${senderId.slice(protocol.length + 1) || 'web'}` }
      : { channel: room, protocol, account: senderId };
  return { ...wireEvent(EVENTS[kind], message, time), ...origin, username: sender, gateway: room, id };
}

/** A line that is no message of a room, such as the greeting. */
export function wireEvent(event: string, text = '', time = Date.now()): WireMessage {
  return {
    text,
    channel: '',
    username: '',
    userid: '',
    avatar: '',
    account: '',
    event,
    protocol: '',
    gateway: '',
    parent_id: '',
    timestamp: new Date(time).toISOString(),
    id: '',
    Extra: null,
  };
}

/** Tells a reader that the messages before the next one cannot all be had. */
export function gapEvent(): WireMessage {
  return wireEvent('api_gap', 'Some messages may be missing here: the hub does not remember that far back.');
}
