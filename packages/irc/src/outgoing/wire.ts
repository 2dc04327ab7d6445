import { crc32 } from 'node:zlib';
import { type Origin, plainOf } from '@chat/api';
import type { Post, Posted } from '@chat/api/channel';
import { encode } from 'irc-framework/src/messagetags.js';
import type { Place } from '../channel/twins.js';
import { writeIrc } from '../formatting.js';
import type { Extra, Wire } from './batch.js';

/** What ChanServ, bots and Twitch take for a command. Services skip colours first. */
const COMMAND = /^[\s\p{Cc}]*(?:(?<=\p{Cc})[\d,]+[\s\p{Cc}]*)?(?:[!./]|chanserv\b)/iu;
/** A space of no width: the line looks the same to people, and no longer begins with a command. */
export const DEFUSER = '\u200b';
/** What `colorNames` adds to a line. */
export const COLOR_BYTES = 4;
const NICK = /^[a-z_][\w[-`{-}-]{0,23}$/i;

/** The line for a post, with the extras that the server offers and has not `denied`. */
export function wireOf(post: Post, { session, settings }: Place, denied: ReadonlySet<Extra>): Wire {
  const { kind, message, replyTo } = post;
  const extras: Extra[] = [];
  const uses = (extra: Extra): boolean => !denied.has(extra) && extras.push(extra) > 0;
  const [separator] = session.isEchoed && kind === 'text' && post.name ? session.relaySeparators : '';
  const nick = separator && relayNickOf(message.sender, separator, message.origin);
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
export function tagsOf({ detail: msgid = '' }: Posted, more?: Record<string, string>): string {
  return `@${encode({ '+reply': msgid, '+draft/reply': msgid, ...more })} `;
}

/** Undefined for a name that makes no nick, which then stands in the text as usual. */
function relayNickOf(sender: string, separator: string, origin: Origin | undefined): string | undefined {
  const name = sender.normalize('NFD').replace(/\p{M}/gu, '').replaceAll(' ', '_');
  const network = origin?.network.replace(/\W/g, '').slice(0, 10) ?? '';
  return NICK.test(name) ? name + separator + (network || 'hub') : undefined;
}
