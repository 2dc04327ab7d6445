import type { Incoming } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';

/** How long a room may take to answer. */
export const ANSWER_MS = 30_000;

export const NS = {
  muc: 'http://jabber.org/protocol/muc',
  mucUser: 'http://jabber.org/protocol/muc#user',
  mucOwner: 'http://jabber.org/protocol/muc#owner',
  info: 'http://jabber.org/protocol/disco#info',
  items: 'http://jabber.org/protocol/disco#items',
  paging: 'http://jabber.org/protocol/rsm',
  form: 'jabber:x:data',
  link: 'jabber:x:oob',
  archive: 'urn:xmpp:mam:2',
  correct: 'urn:xmpp:message-correct:0',
  fallback: 'urn:xmpp:fallback:0',
  hints: 'urn:xmpp:hints',
  ids: 'urn:xmpp:sid:0',
  occupant: 'urn:xmpp:occupant-id:0',
  ping: 'urn:xmpp:ping',
  reply: 'urn:xmpp:reply:0',
  retract: 'urn:xmpp:message-retract:1',
  upload: 'urn:xmpp:http:upload:0',
};

export const ping = (): Element => xml('ping', { xmlns: NS.ping });

export function splitJid(jid = ''): { bare: string; nick: string } {
  const [bare = '', ...rest] = jid.split('/');
  return { bare: bare.toLowerCase(), nick: rest.join('/') };
}

/** The condition of an error that the server sent, such as `forbidden`. */
export function conditionOf(error: unknown): string | undefined {
  return (Object(error) as { condition?: string }).condition;
}

/** The error in a stanza of that type. */
export function errorIn(stanza: Element): Error & { condition: string; isPassing: boolean } {
  const error = stanza.getChild('error');
  const condition = error?.getChildElements()[0]?.name ?? 'undefined-condition';
  const text = error?.getChildText('text');
  const isPassing = error?.attrs.type === 'wait';
  return Object.assign(new Error(text ? `${condition}: ${text}` : condition), { condition, isPassing });
}

export function featuresIn(info: Element): string[] {
  return (info.getChild('query')?.getChildren('feature') ?? []).map(({ attrs }) => attrs.var ?? '');
}

/** The id that a message takes back, in the current form or in the older one that moderators' deletions still have. */
export function retractedIn(message: Element): string | undefined {
  const old = message.getChild('apply-to', 'urn:xmpp:fasten:0');
  const isOld = old?.getChild('moderated') ?? old?.getChild('retract');
  return (isOld ? old : message.getChild('retract', NS.retract))?.attrs.id;
}

/** What a message says. A correction names the id that its author chose, so those ids are kept apart by author. */
export function wordsIn(
  message: Element,
  author: string,
): Pick<Incoming, 'kind' | 'alias' | 'replyTo' | 'replaces'> & { text: string } {
  const own = (id: string | undefined): string | undefined => id && `${author}/${id}`;
  const text = withoutQuotation(message);
  const isAction = text.startsWith('/me ');
  return {
    text: isAction ? text.slice(4) : text,
    kind: isAction ? 'action' : 'text',
    alias: own(message.attrs.id),
    replyTo: message.getChild('reply', NS.reply)?.attrs.id,
    replaces: own(message.getChild('replace', NS.correct)?.attrs.id),
  };
}

function withoutQuotation(message: Element): string {
  const body = message.getChildText('body') ?? '';
  const fallback = message.getChildren('fallback', NS.fallback).find(({ attrs }) => attrs.for === NS.reply);
  const { start, end } = fallback?.getChild('body')?.attrs ?? {};
  if (start === undefined || end === undefined) return body;
  // The offsets count code points.
  return (
    Array.from(body)
      .toSpliced(Number(start), Number(end) - Number(start))
      .join('') || body
  );
}
