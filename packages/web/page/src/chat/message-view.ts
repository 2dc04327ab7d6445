import type { Attachment, Message } from '../api.js';
import { html } from '../dom.js';
import { me } from '../me.js';
import { formattedView, NEW_TAB, openText, spoilerView } from './formatting.js';
import { roomLink, splitLinks } from './links.js';
import { namePattern, searchPattern } from './words.js';

/** Messages of one sender that are this close share a heading. */
const CONTINUED_MS = 5 * 60_000;
/** The types that the hub serves as pictures. */
const PICTURE = /^image\/(png|jpeg|gif|webp|avif)$/;

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

/** What a message's look depends on. */
export interface Placement {
  readonly previous: Message | undefined;
  readonly isEdited: boolean;
  /** The words that it is a hit for. */
  readonly search: string | undefined;
  /** Gives the message that it answers, or undefined if the hub no longer has that. */
  readonly parent: () => Promise<Message | undefined>;
}

export function mentionsMe(message: Message): boolean {
  return (
    !me.wrote(message) &&
    message.event !== 'join_leave' &&
    namePattern(me.name)?.test(openText(message)) === true
  );
}

/** The box takes plain text, so an edit would strip a message's formatting and uncover its spoilers. */
export function mayEdit(message: Message): boolean {
  return me.wrote(message) && !message.formatted;
}

/** The start of a message, for a quotation or a notification. */
export function summaryOf(message: Message): string {
  const names = message.attachments?.map(({ name, spoiler }) => (spoiler ? '[spoiler]' : name)) ?? [];
  return (openText(message) || names.join(', ')).slice(0, 200);
}

export function fileSize(bytes: number): string {
  const [unit, per] = bytes < 1e3 ? ['B', 1] : bytes < 1e6 ? ['kB', 1e3] : ['MB', 1e6];
  return `${(bytes / per).toLocaleString(undefined, { maximumSignificantDigits: 3 })} ${unit}`;
}

/** One entry of the list. */
export function messageView(message: Message, placement: Placement): HTMLElement {
  const { id, text, username, account, event, timestamp, attachments, formatted } = message;
  const { previous, search } = placement;
  if (!id) return html('li', {}, html('p', { class: 'divider gap', 'data-tone': 'wait' }, text));

  const time = new Date(timestamp);
  const before = previous?.id ? new Date(previous.timestamp) : undefined;
  const isNewDay = time.toDateString() !== before?.toDateString();
  const isContinued =
    !isNewDay &&
    !search &&
    !message.parent_id &&
    previous?.username === username &&
    previous.account === account &&
    previous.network === message.network &&
    Math.abs(Number(time) - Number(before)) < CONTINUED_MS;
  const [initial = '?'] = /[\p{L}\p{N}]/u.exec(username) ?? [];
  const isMention = !search && mentionsMe(message);
  const sought = search ? searchPattern(search) : undefined;

  const item = html(
    'li',
    { 'data-id': id },
    isNewDay && html('p', { class: 'divider', 'data-tone': 'off' }, DAY.format(time)),
    html(
      'div',
      {
        class: ['message', event, isContinued && 'continued', isMention && 'mention']
          .filter(Boolean)
          .join(' '),
        tabindex: -1,
      },
      !isContinued && html('span', { class: 'avatar', 'aria-hidden': 'true' }, initial.toUpperCase()),
      bylineView(message, sought, search !== undefined),
      (message.parent_id !== '' || message.quote !== undefined) && quoteView(message, placement),
      html(
        'p',
        { class: 'text', dir: 'auto', title: isContinued ? CLOCK.format(time) : undefined },
        event === 'user_action' && html('bdi', {}, `${username} `),
        ...formattedView(formatted ?? { text, spans: [] }, (words) =>
          textView(words, isMention ? namePattern(me.name) : sought),
        ),
      ),
      attachments &&
        html(
          'div',
          { class: 'files' },
          ...attachments.map((file) => (file.spoiler ? spoilerView(fileView(file)) : fileView(file))),
        ),
      placement.isEdited && html('p', { class: 'edited' }, 'edited'),
      !search && actionsView(message),
    ),
  );
  item.style.setProperty('--hue', String(hueOf(username)));
  return item;
}

function bylineView(message: Message, sought: RegExp | undefined, isHit: boolean): HTMLElement {
  const { id, username, gateway, account, network, timestamp } = message;
  return html(
    'p',
    { class: 'byline' },
    html('bdi', { class: 'sender' }, ...marked(username, sought)),
    network && html('bdi', { class: 'network', title: account }, network),
    html('time', { datetime: timestamp }, CLOCK.format(new Date(timestamp))),
    isHit && html('a', { class: 'place', href: roomLink(gateway, id) }, 'Show in ', html('bdi', {}, gateway)),
  );
}

function quoteView({ gateway, parent_id, quote: chosen }: Message, placement: Placement): HTMLElement {
  if (chosen)
    return html('p', { class: 'quote' }, html('bdi', {}, chosen.username), ' ', html('bdi', {}, chosen.text));
  const quote = html('a', { class: 'quote', href: roomLink(gateway, parent_id) }, 'An earlier message');
  placement.parent().then(
    (parent) => {
      if (parent)
        quote.replaceChildren(html('bdi', {}, parent.username), ' ', html('bdi', {}, summaryOf(parent)));
      else quote.replaceWith(html('p', { class: 'quote' }, 'A message that is gone'));
    },
    // The link still leads to it.
    () => undefined,
  );
  return quote;
}

function textView(text: string, pattern: RegExp | undefined): (Node | string)[] {
  return splitLinks(text).flatMap((piece) => {
    const parts = marked(piece.text, pattern);
    return piece.isLink ? html('a', { href: piece.text, ...NEW_TAB, dir: 'ltr' }, ...parts) : parts;
  });
}

function marked(text: string, pattern: RegExp | undefined): (Node | string)[] {
  return pattern
    ? text.split(pattern).map((part, index) => (index % 2 ? html('mark', {}, part) : part))
    : [text];
}

/** The page loads nothing from elsewhere, so a picture on another hub is a link. */
function fileView({ name, type, size, path, url }: Attachment): HTMLElement {
  const named = (href: string | undefined): HTMLElement =>
    html(
      href ? 'a' : 'span',
      { class: 'file', ...(href && { href, ...NEW_TAB }) },
      html('bdi', {}, name),
      `, ${fileSize(size)}`,
    );
  if (!path || !PICTURE.test(type)) return named(path ?? url);
  const picture = html('img', { loading: 'lazy', src: path, alt: name });
  const link = html('a', { href: path, ...NEW_TAB }, picture);
  picture.addEventListener('error', () => link.replaceWith(named(url ?? path)));
  return link;
}

function actionsView(message: Message): HTMLElement {
  const labels = ['Reply', ...(mayEdit(message) ? ['Edit'] : []), ...(me.wrote(message) ? ['Delete'] : [])];
  return html(
    'div',
    { class: 'actions' },
    ...labels.map((label) =>
      html('button', { type: 'button', class: 'quiet', 'data-action': label.toLowerCase() }, label),
    ),
  );
}

function hueOf(name: string): number {
  return Array.from(name).reduce((hue, letter) => (hue * 37 + (letter.codePointAt(0) ?? 0) * 11) % 360, 0);
}
