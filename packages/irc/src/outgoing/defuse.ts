import type { Post } from '@chat/api/channel';
import type { IrcSettings } from '../settings.js';

/** What ChanServ, bots and Twitch take for a command. Services skip colours first. */
const COMMAND = /^[\s\p{Cc}]*(?:(?<=\p{Cc})[\d,]+[\s\p{Cc}]*)?(?:[!./]|chanserv\b)/iu;
/** A space of no width: the line looks the same to people, and no longer begins with a command. */
export const DEFUSER = '\u200b';

/** A post's line, which begins with no stranger's command. A format that itself begins one is the operator's wish. */
export function defused({ text, kind }: Post, { allowCommands, format, actionFormat }: IrcSettings): string {
  if (allowCommands || !COMMAND.test(text)) return text;
  return COMMAND.test(kind === 'action' ? actionFormat : format) ? text : DEFUSER + text;
}
