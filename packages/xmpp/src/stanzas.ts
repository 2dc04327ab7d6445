import { type Element, xml } from '@xmpp/client';

/** How long a room may take to answer. */
export const ANSWER_MS = 30_000;

export const NS = {
  muc: 'http://jabber.org/protocol/muc',
  mucUser: 'http://jabber.org/protocol/muc#user',
  mucOwner: 'http://jabber.org/protocol/muc#owner',
  info: 'http://jabber.org/protocol/disco#info',
  items: 'http://jabber.org/protocol/disco#items',
  place: 'http://jabber.org/protocol/geoloc',
  paging: 'http://jabber.org/protocol/rsm',
  form: 'jabber:x:data',
  link: 'jabber:x:oob',
  archive: 'urn:xmpp:mam:2',
  correct: 'urn:xmpp:message-correct:0',
  fallback: 'urn:xmpp:fallback:0',
  fasten: 'urn:xmpp:fasten:0',
  hints: 'urn:xmpp:hints',
  ids: 'urn:xmpp:sid:0',
  moderate: 'urn:xmpp:message-moderate:1',
  oldModerate: 'urn:xmpp:message-moderate:0',
  occupant: 'urn:xmpp:occupant-id:0',
  ping: 'urn:xmpp:ping',
  reactions: 'urn:xmpp:reactions:0',
  reference: 'urn:xmpp:reference:0',
  reply: 'urn:xmpp:reply:0',
  retract: 'urn:xmpp:message-retract:1',
  sharing: 'urn:xmpp:sfs:0',
  spoiler: 'urn:xmpp:spoiler:0',
  styling: 'urn:xmpp:styling:0',
  upload: 'urn:xmpp:http:upload:0',
};

export const ping = (): Element => xml('ping', { xmlns: NS.ping });

export function splitJid(jid = ''): { bare: string; nick: string } {
  const [bare = '', ...rest] = jid.split('/');
  return { bare: bare.toLowerCase(), nick: rest.join('/') };
}

/** Fits each condition that a server answers with, as opposed to no answer. */
export const ANY_ERROR = /^/;

/** The error in a stanza of that type. */
export function errorIn(stanza: Element): { condition: string; message: string; isPassing: boolean } {
  const error = stanza.getChild('error');
  const condition = error?.getChildElements()[0]?.name ?? 'undefined-condition';
  const text = error?.getChildText('text');
  return {
    condition,
    message: text ? `${condition}: ${text}` : condition,
    isPassing: error?.attrs.type === 'wait',
  };
}

export function featuresIn(info: Element): string[] {
  return (info.getChild('query')?.getChildren('feature') ?? []).map(({ attrs }) => attrs.var ?? '');
}

/** The status codes of a presence (XEP-0045). */
export function codesIn(presence: Element): (string | undefined)[] {
  return (presence.getChild('x', NS.mucUser)?.getChildren('status') ?? []).map(({ attrs }) => attrs.code);
}
