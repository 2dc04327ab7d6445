import { plainText } from '@chat/api';
import { derivedId, type Posted } from '@chat/api/channel';
import type { Line, UserEvent } from '#irc-framework/client';

export type { Line };

/** A line that RELAYMSG has put under another nick names its real sender in a tag. */
export function speakerOf({ nick, tags }: UserEvent): string {
  return tags['draft/relaymsg'] ?? nick;
}

/** The post that has a server's `msgid`. That is kept for replies and requests, in which it must be one word. */
export function postNamed(msgid: string | undefined): Posted | undefined {
  if (!msgid) return undefined;
  return { id: derivedId(msgid), detail: /^(?!:)\S{1,200}$/.test(msgid) ? msgid : undefined };
}

/** The server's words in a line, safe to show, with the number of the reply. */
export function reasonIn({ command, params }: Line): string {
  const words = readable(params.at(-1) ?? '');
  return /^\d+$/.test(command) ? `${words} (${command})` : words;
}

/** Words from the server, fit to stand inside a sentence of ours. */
export function readable(words: string): string {
  return plainText(words).replace(/\s+/g, ' ').slice(0, 400).replace(/\.$/, '');
}
