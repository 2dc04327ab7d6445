import { type Formatted, marked, type MessageKind } from '@chat/api';
import { type Incoming, type IncomingQuote, linesOf, Refused, unless } from '@chat/api/channel';
import { readMarkdown } from './markdown.js';
import type { Team } from './team.js';
import type { Message } from './wire.js';

/** The prop in which each post of the hub's has its key. */
export const KEY = 'chat_hub_key';
/** Of a post's cards, and of a card's fields. */
const MOST_PARTS = 100;
/** Of the text in all of a post's cards. The server takes 800,000 characters, which would keep the hub busy for seconds. */
const MOST_CARD_LENGTH = 16_000;
/** The server's notices that are relayed: their words, and the prop that follows those. Its others are left out. */
const EVENTS = new Map([
  ['system_join_channel', ['joined']],
  ['system_guest_join_channel', ['joined']],
  ['system_join_team', ['joined']],
  ['system_leave_channel', ['left']],
  ['system_leave_team', ['left']],
  ['system_remove_from_team', ['left']],
  ['system_add_to_team', ['added', 'addedUsername']],
  ['system_add_to_channel', ['added', 'addedUsername']],
  ['system_add_guest_to_chan', ['added', 'addedUsername']],
  ['system_remove_from_channel', ['removed', 'removedUsername']],
  ['system_header_change', ['set the header:', 'new_header']],
]);

type Fields = Readonly<Record<string, unknown>>;

/** Not every post of the account is: its owner may write with it too, and so do the owner's webhooks. */
export function isOwn({ user_id, props }: Message, { me }: Team): boolean {
  return user_id === me.id && props?.[KEY] !== undefined;
}

/** Whether a notice says that the hub's account has come into the channel, or has gone. */
export function ownMoveIn({ type, user_id, props }: Message, { me }: Team): 'came' | 'went' | undefined {
  if ((props?.addedUserId ?? props?.removedUserId ?? user_id) !== me.id) return undefined;
  if (/^system_(leave|remove)_/.test(type)) return 'went';
  return /^system_(guest_join|join|add)_/.test(type) ? 'came' : undefined;
}

/** How a post is relayed, if it is. A type that is new to us is something that somebody said. */
export function kindOf({ type }: Message): MessageKind | undefined {
  if (EVENTS.has(type)) return 'event';
  if (type.startsWith('system_') || type === 'burn_on_read') return undefined;
  return type === 'me' ? 'action' : 'text';
}

/** Who says what, with which files. */
export async function incomingOf(post: Message, team: Team): Promise<Incoming> {
  const { base, headers, tools } = team.api;
  const { name, author, ...other } = await team.person(post.user_id);
  // Anybody can set the prop, so it counts only where Mattermost shows it.
  const alias =
    team.showsNames && post.props?.from_webhook === 'true' && textOf(post.props.override_username);
  const files = (post.file_ids ?? []).map((id) => {
    // The server sends a post without these if it fails to look them up.
    const { name = 'file', size, mime_type } = post.metadata?.files?.find((file) => file.id === id) ?? {};
    const download = (signal: AbortSignal): Promise<Response> =>
      tools.http.download(`${base}/files/${encodeURIComponent(id)}`, { headers, signal });
    return { id, name, size, type: mime_type === '' ? undefined : mime_type, download };
  });
  const speaker = alias ? { sender: alias } : { ...other, sender: name };
  return { ...speaker, author, kind: kindOf(post), text: wordsOf(post), files };
}

/** The first post of a thread that the hub does not know. */
export async function quoteOf(id: string, team: Team): Promise<IncomingQuote | undefined> {
  const root = await team.api.get<Message>(`/posts/${id}`).catch(unless(Refused));
  return root && kindOf(root) && { ...(await incomingOf(root, team)), isOwn: isOwn(root, team) };
}

function wordsOf(post: Message): string | Formatted {
  // In `message`, pictures may go through the server's proxy, which asks for a login.
  const { type, props, file_ids, message_source: message = post.message } = post;
  const [event, prop = ''] = EVENTS.get(type) ?? [];
  if (event) return `${event} ${textOf(props?.[prop])}`.trim();
  // `/me` puts its words between asterisks.
  const said = readMarkdown(type === 'me' ? message.replace(/^\*([^]*)\*$/, '$1') : message);
  const words = linesOf([said, ...cardsOf(props?.attachments)]);
  // A plugin draws its own kind of post, such as a poll.
  return words.text === '' && type !== '' && !file_ids?.length ? `[${type.replaceAll('_', ' ')}]` : words;
}

/** What Mattermost calls message attachments: an integration's boxes of text. */
function cardsOf(attachments: unknown): Formatted[] {
  let left = MOST_CARD_LENGTH;
  function read(value: unknown): Formatted {
    const [text, room] = [textOf(value), left];
    left -= text.length;
    return readMarkdown(room < 0 ? '' : left < 0 ? `${text.slice(0, room).replace(/\p{Cs}$/u, '')}…` : text);
  }
  return listOf(attachments).map((card) => cardOf(card, read));
}

function cardOf(card: Fields, read: (value: unknown) => Formatted): Formatted {
  const [title, url] = [read(card.title), textOf(card.title_link)];
  const [pretext, text] = [read(card.pretext), read(card.text)];
  const fields = listOf(card.fields)
    .filter(({ value }) => textOf(value) !== '')
    .map((field) => linesOf([read(field.title), read(field.value)], ': '));
  const heading = url ? marked(title.text ? title : url, { type: 'link', url }) : title;
  const body = linesOf([pretext, heading, text, ...fields, read(card.image_url)]);
  return linesOf([read(card.author_name), body.text ? body : read(card.fallback), read(card.footer)]);
}

function listOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.slice(0, MOST_PARTS).map((one) => Object(one) as Fields) : [];
}

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
