/* eslint-disable no-control-regex -- IRC marks CTCP with control characters */
import { derivedId, type Incoming, type Posted } from '@chat/api/channel';
import type { TextEvent, UserEvent } from 'irc-framework/src/client.js';
import { readIrc } from '../formatting.js';

// The client takes an action without its closing mark for text. Some clients leave that out, and a server cuts it off a long line.
const ACTION = /^\x01ACTION /i;

/** Something said in an IRC channel, as it came. */
export interface Said {
  readonly event: TextEvent;
  readonly kind: 'text' | 'action' | 'notice';
  /** Said by this hub, on this connection or another. */
  readonly isOurs: boolean;
}

/** What people read in a line. Undefined for a CTCP request, or if that is nothing. */
export function wordsOf({ event: { message }, kind }: Said): Pick<Incoming, 'text' | 'kind'> | undefined {
  const isAction = ACTION.test(message);
  const text = readIrc(message.replace(ACTION, ''));
  if (text.text.trim() === '' || (!isAction && message.startsWith('\x01'))) return undefined;
  return { text, kind: isAction ? 'action' : kind };
}

/** Without an account, the address is what outlasts a change of nick. */
export function authorOf({ tags, ident, hostname }: UserEvent): string {
  return tags.account ?? `${ident}@${hostname}`;
}

/** The post that has a server's `msgid`. That is kept for replies and requests, in which it must be one word. */
export function postNamed(msgid: string | undefined): Posted | undefined {
  return msgid
    ? { id: derivedId(msgid), detail: /^(?!:)\S{1,200}$/.test(msgid) ? msgid : undefined }
    : undefined;
}

/** The id of the post that a line answers. */
export function repliedTo({ tags }: UserEvent): string | undefined {
  return postNamed(tags['+reply'] ?? tags['+draft/reply'])?.id;
}
