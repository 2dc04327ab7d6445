import type { Incoming, IncomingFile, IncomingQuote, IncomingReaction } from '@chat/api/channel';
import type { Element } from '@xmpp/client';
import { readXmpp } from './formatting.js';
import { NS, splitJid } from './stanzas.js';

const MOST_LINKS = 50;
/** OMEMO in its versions, OpenPGP in its two, and the mark that XEP-0380 gives any of them. */
const ENCRYPTED = /^(eu\.siacs\.conversations\.axolotl|jabber:x:encrypted|urn:xmpp:(omemo|openpgp|eme):\d+)$/;

/** The id that a message takes back, in the current form or in the older one that moderators' deletions still have. */
export function retractedIn(message: Element): string | undefined {
  const old = message.getChild('apply-to', NS.fasten);
  const isOld = old?.getChild('moderated') ?? old?.getChild('retract');
  return (isOld ? old : message.getChild('retract', NS.retract))?.attrs.id;
}

/** XEP-0444: each has the sender's whole set. */
export function reactionIn(message: Element): IncomingReaction | undefined {
  const reactions = message.getChild('reactions', NS.reactions);
  const added = reactions?.getChildren('reaction').map((reaction) => reaction.text());
  return reactions && { to: reactions.attrs.id ?? '', added, removed: 'others' };
}

/** The body of such a message is only its client's notice. With neither that nor a payload, it only carries keys. */
export function isEncrypted(message: Element): boolean {
  const marks = message.getChildElements().filter(({ attrs }) => ENCRYPTED.test(attrs.xmlns ?? ''));
  return marks.some((mark) => message.getChild('body') ?? mark.getChild('payload'));
}

/** The addresses beside a body: of files (XEP-0066, XEP-0447), and of a place (XEP-0080). */
export function linksIn(message: Element): string[] {
  const attached = message.getChildren('x', NS.link).map((link) => link.getChildText('url')?.trim());
  const shared = message
    .getChildren('file-sharing', NS.sharing)
    .map((file) => file.getChild('sources')?.getChild('url-data')?.attrs.target);
  const place = message.getChild('body') ? undefined : message.getChild('geoloc', NS.place);
  const point = place && `geo:${place.getChildText('lat') ?? ''},${place.getChildText('lon') ?? ''}`;
  const links = [...attached, ...shared, point].filter((link): link is string => !!link);
  return [...new Set(links)].slice(0, MOST_LINKS);
}

/** What a message says. The addresses of `files` leave its text, and any other that stands only beside it is added. */
export function wordsIn(
  message: Element,
  files: readonly IncomingFile[],
  chosen: (id: string) => string,
): Pick<Incoming, 'text' | 'kind' | 'alias' | 'replyTo' | 'quote' | 'replaces'> {
  const { words, quotation } = splitBody(message);
  let body = words;
  for (const link of linksIn(message)) {
    if (files.some(({ id }) => id === link)) body = body.replaceAll(link, '').trim();
    else if (!body.includes(link)) body = `${body} ${link}`.trimStart();
  }
  const isAction = body.startsWith('/me ');
  const spoiler = message.getChildText('spoiler', NS.spoiler) ?? undefined;
  const unstyled = message.getChild('unstyled', NS.styling) !== undefined;
  const reply = message.getChild('reply', NS.reply);
  const [id, replaced] = [message.attrs.id, message.getChild('replace', NS.correct)?.attrs.id];
  return {
    text: body || spoiler ? readXmpp({ body: isAction ? body.slice(4) : body, unstyled, spoiler }) : '',
    kind: isAction ? 'action' : 'text',
    alias: id && chosen(id),
    replyTo: reply?.attrs.id,
    quote: quoteOf(quotation, message),
    replaces: replaced && chosen(replaced),
  };
}

/** Takes out what a reply quotes for clients that do not know XEP-0461. */
function splitBody(message: Element): { words: string; quotation: string } {
  const body = message.getChildText('body') ?? '';
  const fallback = message.getChildren('fallback', NS.fallback).find(({ attrs }) => attrs.for === NS.reply);
  const { start, end } = fallback?.getChild('body')?.attrs ?? {};
  if (start === undefined || end === undefined) return { words: body, quotation: '' };
  // The offsets count code points.
  const rest = Array.from(body);
  const quotation = rest.splice(Number(start), Number(end) - Number(start)).join('');
  return rest.length > 0 ? { words: rest.join(''), quotation } : { words: body, quotation: '' };
}

function quoteOf(quotation: string, message: Element): IncomingQuote | undefined {
  const { bare, nick } = splitJid(message.getChild('reply', NS.reply)?.attrs.to);
  const sender = bare === splitJid(message.attrs.from).bare && nick ? nick : 'somebody';
  return quotation ? { sender, text: readXmpp({ body: quotation.replace(/^> ?/gm, '').trim() }) } : undefined;
}
