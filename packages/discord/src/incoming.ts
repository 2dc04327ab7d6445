import type { Formatted } from '@chat/api';
import { chosenName, type Incoming, type IncomingFile, linesOf } from '@chat/api/channel';
import {
  type APIAttachment,
  type APIMessage,
  type APIUser,
  AttachmentFlags,
  MessageType,
} from 'discord-api-types/v10';
import { type Content, wordsOf } from './content.js';
import type { Context } from './context.js';
import { personOf } from './guild.js';

const SPOKEN = [
  MessageType.Default,
  MessageType.Reply,
  MessageType.ChatInputCommand,
  MessageType.ContextMenuCommand,
];
/** The notices that tell of the talk. The others are about the server, or show what AutoMod has blocked, and are left out. */
const EVENTS: Partial<Record<MessageType, (message: APIMessage) => string>> = {
  [MessageType.UserJoin]: () => 'joined',
  [MessageType.ChannelPinnedMessage]: () => 'pinned a message',
  [MessageType.ThreadCreated]: ({ content }) => `started a thread: ${content}`,
  [MessageType.PollResult]: () => 'has a poll that ended',
};
/** As Discord's own /me writes it. */
const ACTION = /^_((?:\\.|[^\\_\n])+)_$/;

interface WithMember {
  readonly member?: { readonly nick?: string | null };
}

/** A message from the history, or from the gateway, which adds what the server knows of its people. */
export type Message = APIMessage & WithMember;

/** Who said what. Undefined for a notice that is left out. A type that is newer than this driver passes as words. */
export async function incomingOf(message: Message, context: Context): Promise<Incoming | undefined> {
  const { type, author, member, webhook_id, content } = message;
  const event = EVENTS[type];
  const isNew = !(type in MessageType);
  if (!event && !isNew && !SPOKEN.includes(type)) return undefined;
  const { name: sender, ...person } =
    webhook_id === undefined
      ? await context.guild.personOf(author, member)
      : personOf(author, author.username);
  const avatar = author.avatar && `https://cdn.discordapp.com/avatars/${author.id}/${author.avatar}.png`;
  const speaker = { ...person, sender, avatar: avatar ?? undefined };
  if (event) return { ...speaker, kind: 'event', text: event(message) };
  const action = ACTION.exec(content)?.[1];
  const forwarded = message.message_snapshots?.map((snapshot) => snapshot.message) ?? [];
  const texts = [await textOf({ ...message, content: action ?? content }, author.bot === true, context)];
  // Discord does not tell whose words they were.
  for (const part of forwarded)
    texts.push(linesOf(['(forwarded)', await textOf(part, part.content === '', context)], ' '));
  const text = linesOf(texts);
  const files = [message, ...forwarded].flatMap(({ attachments = [] }: Content) =>
    attachments.map((file) => fileOf(file, context)),
  );
  if (isNew && text.text === '' && files.length === 0)
    return { ...speaker, text: `[a Discord message of type ${type}]` };
  return { ...speaker, kind: action === undefined ? 'text' : 'action', text, files };
}

async function textOf(
  part: Content & { readonly mentions?: readonly (APIUser & WithMember)[] },
  withEmbeds: boolean,
  { guild, stay, rest }: Context,
): Promise<Formatted> {
  const users = new Map<string, string>();
  for (const user of part.mentions ?? []) {
    const person = await guild.personOf(user, user.member);
    users.set(user.id, chosenName(stay.settings.names, person.name, person));
  }
  return wordsOf(rest.config.embeds ? part : { ...part, embeds: [] }, withEmbeds, {
    network: 'discord',
    user: (id) => users.get(id),
    role: (id) => guild.roleName(id),
    channel: (id) => guild.channelName(id),
  });
}

export function isHidden({ flags, filename }: APIAttachment): boolean {
  return ((flags ?? 0) & AttachmentFlags.IsSpoiler) !== 0 || filename.startsWith('SPOILER_');
}

/**
 * Its `url` is signed and expires, so the engine gives it only where the hub has no address of its own for the file.
 * A hidden file has none, as clients that preview links would show it.
 */
function fileOf(file: APIAttachment, { rest }: Context): IncomingFile {
  const { id, filename, content_type, size, url } = file;
  return {
    id,
    name: filename,
    type: content_type,
    size,
    spoiler: isHidden(file) || undefined,
    url: !isHidden(file) && rest.isFileHost(URL.parse(url)) ? url : undefined,
    download: (signal) => rest.download(url, signal),
  };
}
