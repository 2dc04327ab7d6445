import type { Message } from '../api.js';
import { html } from '../dom.js';
import { splitLinks } from './links.js';

/** Messages of one sender that are this close share a heading. */
const CONTINUED_MS = 5 * 60_000;

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

/** The address of a room within the page. */
export function roomLink(room: string): string {
  return `#${new URLSearchParams({ room }).toString()}`;
}

/** One entry of the list. How it looks depends on the message before it. */
export function messageView(
  message: Message,
  previous: Message | undefined,
  showsRoom: boolean,
): HTMLElement {
  const { id, text, username, gateway, account, protocol, event, timestamp } = message;
  if (!id) return html('li', {}, html('p', { class: 'divider gap', 'data-tone': 'wait' }, text));

  const time = new Date(timestamp);
  const before = previous?.id ? new Date(previous.timestamp) : undefined;
  const isNewDay = time.toDateString() !== before?.toDateString();
  const isContinued =
    !isNewDay &&
    !showsRoom &&
    previous?.username === username &&
    previous.account === account &&
    Math.abs(Number(time) - Number(before)) < CONTINUED_MS;
  const [initial = '?'] = /[\p{L}\p{N}]/u.exec(username) ?? [];

  const item = html(
    'li',
    {},
    isNewDay && html('p', { class: 'divider', 'data-tone': 'off' }, DAY.format(time)),
    html(
      'div',
      { class: `message ${event} ${isContinued ? 'continued' : ''}` },
      !isContinued && html('span', { class: 'avatar', 'aria-hidden': 'true' }, initial.toUpperCase()),
      html(
        'p',
        { class: 'byline' },
        html('bdi', { class: 'sender' }, username),
        html('time', { datetime: timestamp }, CLOCK.format(time)),
        account !== username &&
          html('span', { title: account }, `via ${account === 'api.page' ? 'web' : protocol || account}`),
        showsRoom && html('a', { href: roomLink(gateway) }, 'in ', html('bdi', {}, gateway)),
      ),
      html(
        'p',
        { class: 'text', dir: 'auto', title: isContinued ? CLOCK.format(time) : undefined },
        event === 'user_action' && html('bdi', {}, `${username} `),
        ...splitLinks(text).map((piece) =>
          piece.isLink
            ? html(
                'a',
                { href: piece.text, target: '_blank', rel: 'noopener noreferrer', dir: 'ltr' },
                piece.text,
              )
            : piece.text,
        ),
      ),
    ),
  );
  item.style.setProperty('--hue', String(hueOf(username)));
  return item;
}

function hueOf(name: string): number {
  return Array.from(name).reduce((hue, letter) => (hue * 37 + (letter.codePointAt(0) ?? 0) * 11) % 360, 0);
}
