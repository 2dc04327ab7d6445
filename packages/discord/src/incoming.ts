import type { Incoming, IncomingFile } from '@chat/api/channel';
import { type APIEmbed, type APIMessage, type APIUser, MessageType } from 'discord-api-types/v10';
import type { Context } from './context.js';
import { actionIn, readable } from './markdown.js';

const SPOKEN = [
  MessageType.Default,
  MessageType.Reply,
  MessageType.ChatInputCommand,
  MessageType.ContextMenuCommand,
];
const EVENTS: Partial<Record<MessageType, string>> = {
  [MessageType.UserJoin]: 'joined',
  [MessageType.ChannelPinnedMessage]: 'pinned a message',
  [MessageType.ThreadCreated]: 'started a thread',
};
/** Discord allows 40 components in a message. */
const DEEPEST_COMPONENT = 40;

interface WithMember {
  readonly member?: { readonly nick?: string | null };
}

/** A message from the history, or from the gateway, which adds what the server knows of its people. */
export type Message = APIMessage & WithMember;
/** What a message and a forwarded one have in common. */
type Content = Partial<
  Pick<APIMessage, 'content' | 'embeds' | 'attachments' | 'sticker_items' | 'poll' | 'components'>
> & {
  readonly mentions?: readonly (APIUser & WithMember)[];
};

/** Who said what. Undefined for Discord's own notices, such as boosts. */
export async function incomingOf(message: Message, context: Context): Promise<Incoming | undefined> {
  const { type, author, member, webhook_id, content } = message;
  const event = EVENTS[type];
  if (event === undefined && !SPOKEN.includes(type)) return undefined;
  const speaker = {
    sender: webhook_id === undefined ? await context.guild.nameOf(author, member) : author.username,
    author: author.id,
    avatar: author.avatar
      ? `https://cdn.discordapp.com/avatars/${author.id}/${author.avatar}.png`
      : undefined,
  };
  if (event !== undefined) return { ...speaker, kind: 'event', text: event };
  const action = actionIn(content);
  const forwarded = message.message_snapshots?.map((snapshot) => snapshot.message) ?? [];
  const texts = [await textOf({ ...message, content: action ?? content }, author.bot === true, context)];
  for (const part of forwarded)
    texts.push(`(forwarded) ${await textOf(part, part.content === '', context)}`.trim());
  return {
    ...speaker,
    kind: action === undefined ? 'text' : 'action',
    text: texts.filter(Boolean).join('\n'),
    files: [message, ...forwarded].flatMap((part) => filesOf(part, context)),
  };
}

/** A person's embeds are previews of links, which come later and add nothing. A bot's are often all that it says. */
async function textOf(part: Content, withEmbeds: boolean, { guild }: Context): Promise<string> {
  const { content = '', embeds = [], sticker_items = [], poll, components, mentions = [] } = part;
  const users = new Map<string, string>();
  for (const user of mentions) users.set(user.id, await guild.nameOf(user, user.member));
  const answers = poll?.answers
    .map(({ poll_media }) => poll_media.text ?? poll_media.emoji?.name)
    .join(' / ');
  const lines = [
    content,
    ...embeds.filter(({ url }) => withEmbeds && !(url && content.includes(url))).flatMap(linesOf),
    ...textDisplays(components),
    ...sticker_items.map(({ name }) => `[sticker: ${name}]`),
    poll && `[poll: ${poll.question.text ?? ''} ${answers ?? ''}]`,
  ];
  return readable(lines.filter(Boolean).join('\n'), {
    user: (id) => users.get(id),
    role: (id) => guild.roleName(id),
    channel: (id) => guild.channelName(id),
  });
}

function linesOf({ author, title, description, fields = [], url, image }: APIEmbed): (string | undefined)[] {
  return [
    author?.name,
    title,
    description,
    ...fields.map(({ name, value }) => `${name}: ${value}`),
    url,
    image?.url,
  ];
}

/** A bot may lay its text out in nested components. */
function textDisplays(components: readonly object[] = [], depth = 0): string[] {
  if (depth > DEEPEST_COMPONENT) return [];
  return components.flatMap(
    ({ content, components: inner }: { content?: string; components?: object[] }) =>
      content ?? textDisplays(inner, depth + 1),
  );
}

/** With no `url`: Discord's are signed, and expire. */
function filesOf({ attachments = [] }: Content, { rest }: Context): IncomingFile[] {
  return attachments.map(({ filename, content_type, size, url }) => ({
    name: filename,
    type: content_type,
    size,
    download: (signal) => rest.download(url, signal),
  }));
}
