import { crc32 } from 'node:zlib';
import { type ChatMessage, plainOf } from '@chat/api';
import { type Post, type Posted, type Poster, Refused } from '@chat/api/channel';
import { encode } from '#irc-framework/messagetags';
import type { Place } from '../channel/twins.js';
import { IRC_SPANS, writeIrc } from '../formatting.js';
import type { Extra, Wire } from './batch.js';
import type { ChannelWriter } from './channel-writer.js';

/** With pacing one batch, so that nothing waits here for long. Without, enough to keep the server busy. */
const UNDER_WAY = { paced: 4, unpaced: 256 };
/** A line's 512 bytes, less its CR LF, and the colon and the space around the prefix that the server adds. */
const LINE_BYTES = 508;
/** The longest usual `!user@host`. Services can change the host at any time, and not every server tells. */
const ADDRESS_BYTES = 77;
/** What ChanServ, bots and Twitch take for a command. Services skip colours first. */
const COMMAND = /^[\s\p{Cc}]*(?:(?<=\p{Cc})[\d,]+[\s\p{Cc}]*)?(?:[!./]|chanserv\b)/iu;
/** A space of no width: the line looks the same to people, and no longer begins with a command. */
const DEFUSER = '\u200b';
/** What `colorNames` adds to a line. */
const COLOR_BYTES = 4;
const NICK = /^[a-z_][\w[-`{-}-]{0,23}$/i;

/** What the engine can do in an IRC channel. Only an echo tells the ids of the hub's lines, and whether a tag was taken. */
export function posterOf(place: Place, writer: ChannelWriter): Poster {
  const { session, twins } = place;
  const isPaced = session.config.floodDelay > 0;
  const { name } = place.settings;
  const allowsTag = (tag: string): boolean => session.isEchoed && session.client.network.supportsTag(tag);
  const hasReplies = allowsTag('reply') || allowsTag('draft/reply');
  const request = async ({ detail: msgid }: Posted, start: string): Promise<undefined> => {
    if (!msgid) throw new Refused('the server gave that line no id');
    await writer.send(undefined, () => ({ start, text: '', extras: [] }));
  };
  const redact = (post: Posted): Promise<void> => request(post, `REDACT ${name} ${post.detail ?? ''}`);
  const react: Poster['react'] = (post, { emoji, isOn }) =>
    request(post, `${tagsOf(post, { [isOn ? '+draft/react' : '+draft/unreact']: emoji })}TAGMSG ${name}`);
  return {
    hasSingleLines: true,
    isPaced,
    underWay: isPaced ? UNDER_WAY.paced : UNDER_WAY.unpaced,
    formatting: IRC_SPANS,
    hasReplies,
    quotesReplies: true,
    get maxLength() {
      // Others must get all of a line, once the server has put our name in front.
      const nickBytes = Math.max(session.nick.current.length, session.nick.wanted.length);
      const prefixBytes = Math.max(session.prefixBytes, nickBytes + ADDRESS_BYTES);
      const color = place.settings.colorNames ? COLOR_BYTES : 0;
      return LINE_BYTES - prefixBytes - Buffer.byteLength(`PRIVMSG ${name} :${DEFUSER}`) - color;
    },
    get maxPosts() {
      return place.settings.maxLines;
    },
    get ownNames() {
      return [session.nick.current];
    },
    lengthOf: (text, formatted) => Buffer.byteLength(formatted.spans.length > 0 ? writeIrc(formatted) : text),
    async post(post) {
      if (twins.includes(post.message.senderId)) return undefined;
      const elder = twins.elder('out', post.message.room);
      if (elder) throw new Refused(`${elder} relays to the same IRC channel. Remove one of the two.`, 'TWIN');
      return writer.send(post, (denied) => wireOf(post, place, denied));
    },
    members: () => Promise.resolve(place.members.list()),
    windDown: () => writer.windDown(),
    ...(hasReplies && allowsTag('draft/react') && { react }),
    ...(session.isEchoed &&
      session.has('draft/message-redaction') && { remove: redact, removeOriginal: redact }),
  };
}

/** The line for a post, with the extras that the server offers and has not `denied`. */
function wireOf(post: Post, { session, settings }: Place, denied: ReadonlySet<Extra>): Wire {
  const { kind, message, replyTo } = post;
  const extras: Extra[] = [];
  const uses = (extra: Extra): boolean => !denied.has(extra) && extras.push(extra) > 0;
  // The capability lists the characters of which a nick for RELAYMSG must have one.
  const mayRelay = session.isEchoed && session.has('draft/relaymsg') && kind === 'text' && post.name;
  const [separator] = (mayRelay && session.client.network.cap.available.get('draft/relaymsg')) || '';
  const nick = separator && relayNickOf(message, separator);
  const isRelayed = !!nick && uses('nick');
  // Servers refuse a NOTICE in silence, so only an echo can show that one was accepted.
  const verb = kind === 'notice' && session.isEchoed && uses('notice') ? 'NOTICE' : 'PRIVMSG';
  const words = isRelayed ? post.formattedBody : post.formatted;
  const name = settings.colorNames && !isRelayed ? post.name : undefined;
  const isStyled = (words.spans.length > 0 || name !== undefined) && uses('styles');
  const text = isStyled ? withColor(writeIrc(words), name) : plainOf(words);
  // A format that itself begins a command is the operator's wish.
  const format = kind === 'action' ? settings.actionFormat : settings.format;
  const isDefused = !settings.allowCommands && COMMAND.test(text) && !COMMAND.test(format);
  const command = isRelayed ? `RELAYMSG ${settings.name} ${nick}` : `${verb} ${settings.name}`;
  const tags = replyTo?.detail ? tagsOf(replyTo) : '';
  return { start: `${tags}${command} :`, text: isDefused ? DEFUSER + text : text, extras };
}

/** A name always gets the same of IRC's colours, and never white or black. */
function withColor(line: string, name: string | undefined): string {
  if (!name) return line;
  const color = String((crc32(name) % 14) + 2).padStart(2, '0');
  return line.replace(name, () => `\x03${color}${name}\x0f`);
}

/** The tags of a line that answers a post. Older clients know only the draft's name for that. */
function tagsOf({ detail: msgid = '' }: Posted, more?: Record<string, string>): string {
  return `@${encode({ '+reply': msgid, '+draft/reply': msgid, ...more })} `;
}

/** Undefined for a name that makes no nick, which then stands in the text as usual. */
function relayNickOf({ sender, origin }: ChatMessage, separator: string): string | undefined {
  const name = sender.normalize('NFD').replace(/\p{M}/gu, '').replaceAll(' ', '_');
  const network = origin?.network.replace(/\W/g, '').slice(0, 10) ?? '';
  return NICK.test(name) ? name + separator + (network || 'hub') : undefined;
}
