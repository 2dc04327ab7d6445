import { captionOf, type ChatMessage, type CurrentMessage, type MessageKind, shortForm } from '@chat/api';
import { z } from 'zod';
import { ENDPOINT_ID } from '../access/caller.js';
import { filePath } from '../file-links.js';

/** Matterbridge's event for each kind of message. */
export const EVENTS: Readonly<Record<MessageKind, string>> = {
  text: '',
  action: 'user_action',
  notice: 'notice_irc',
  event: 'join_leave',
};

const ExtraFile = z.object({
  Name: z.string(),
  Data: z.string().nullable().describe('In base64, for up to 1 MB a message. Otherwise fetch URL.'),
  Comment: z.string().describe('Always empty: the caption is the text.'),
  URL: z.string().describe('Opens without a token.'),
  Size: z.int(),
});

/** A message as Matterbridge's clients know it. Some refuse a field that they do not know, so they get no other. */
const PlainMessage = z.object({
  text: z.string().describe('Plain text, never markup.'),
  channel: z.string().describe('"api" for a post, otherwise the room.'),
  username: z.string().describe("The sender's name."),
  userid: z.string().describe("The sender's id on their network, if it has ids. Empty for a member."),
  avatar: z.string().describe("The address of the sender's picture, if there is one."),
  account: z.string().describe('The endpoint that it came in by; "api.CLIENT" for a post.'),
  event: z.string().describe('Empty for plain text. Those that start with "api_" come from the server.'),
  protocol: z.string().describe('The kind of network, such as "irc"; "api" for a post.'),
  gateway: z.string().describe('The room.'),
  parent_id: z.string().describe('The id of the message that it answers, if any.'),
  timestamp: z.string().describe('When the hub accepted it, in RFC 3339.'),
  id: z.string().describe('Unique. Pass it as "after" to resume.'),
  Extra: z
    .object({ file: z.array(ExtraFile) })
    .nullable()
    .describe('Its files, with files=true.'),
});

const Formatted = z.object({
  text: z.string().describe('Without any marks.'),
  spans: z.array(z.looseObject({ type: z.string(), start: z.int(), end: z.int() })).readonly(),
});

const Attachment = z.object({
  name: z.string(),
  type: z.string(),
  size: z.int(),
  path: z.string().optional().describe("Where this server has it, from the server's root."),
  url: z.string().optional().describe('Its public address.'),
  spoiler: z.boolean().optional().describe('Hide it until it is clicked.'),
});

/** What `full=true` adds, and what routes add that Matterbridge does not have. */
export const FullMessage = PlainMessage.extend({
  network: z.string().optional().describe('With full=true: the network on which it was said.'),
  replaces: z.string().optional().describe('With full=true: the id of the message that it corrects.'),
  deletes: z.string().optional().describe('With full=true: the id of the message that it takes back.'),
  formatted: Formatted.optional().describe('The text with its formatting. Offsets are in UTF-16 units.'),
  quote: z
    .object({ username: z.string(), text: z.string() })
    .optional()
    .describe('The words that it answers.'),
  edited: z.string().optional().describe('With current=true: when it was last edited.'),
  reactions: z.array(z.object({ emoji: z.string(), names: z.array(z.string()) })).optional(),
  reacts: z
    .object({ to: z.string(), emoji: z.string(), removed: z.boolean().optional() })
    .optional()
    .describe('With reactions=true: the reaction that this message is.'),
  attachments: z.array(Attachment).optional().describe('With full=true: its files.'),
});

export type WireMessage = z.infer<typeof FullMessage>;

/** For a client that knows only text: an edit is marked, and files are named or linked. */
export function toWire(message: ChatMessage): WireMessage {
  const { id, time, senderId, sender, room, kind, origin, replyTo } = message;
  const scheme = /^[a-z\d]*/i.exec(senderId)?.[0] ?? '';
  const isPost = scheme === ENDPOINT_ID;
  return {
    text: shortForm(message) ?? message.message,
    channel: isPost ? 'api' : room,
    username: sender,
    userid: origin?.author ?? '',
    avatar: origin?.avatar ?? '',
    account: isPost ? accountOf(senderId) : senderId,
    event: message.reacts ? 'reaction' : EVENTS[kind],
    protocol: isPost ? 'api' : (origin?.protocol ?? scheme),
    gateway: room,
    parent_id: replyTo ?? '',
    timestamp: new Date(time).toISOString(),
    id,
    Extra: null,
  };
}

/** For a client that shows edits, deletions and files itself. */
export function toFullWire(message: ChatMessage): WireMessage {
  const { origin, replaces, deletes, attachments } = message;
  const plain = toWire(message);
  return Object.assign(plain, {
    text: captionOf(message),
    event: deletes === undefined ? plain.event : 'msg_delete',
    network: origin?.network ?? plain.protocol,
    replaces,
    deletes,
    attachments: attachments?.map(({ id, ...file }) => ({ ...file, path: id && filePath({ id, ...file }) })),
  });
}

/** What Matterbridge has no field for. */
export function additionsOf(message: CurrentMessage, reactions = message.reactions): Partial<WireMessage> {
  const { formatted, quote, edited, reacts } = message;
  const named = reactions?.map(({ emoji, by }) => ({ emoji, names: by.map(({ name }) => name) }));
  return {
    formatted,
    quote: quote && { username: quote.sender, text: quote.text },
    edited: edited === undefined ? undefined : new Date(edited).toISOString(),
    reactions: named?.length ? named : undefined,
    reacts,
  };
}

/** The `account` of the posts with this `senderId`. */
export function accountOf(senderId: string): string {
  return `api.${senderId.slice(ENDPOINT_ID.length + 1) || ENDPOINT_ID}`;
}

/** A line that is no message of a room, such as the greeting. */
export function wireEvent(event: string, message = ''): WireMessage {
  const nobody = { id: '', senderId: '', sender: '', room: '' };
  return { ...toWire({ ...nobody, message, time: Date.now(), kind: 'text' }), event };
}
