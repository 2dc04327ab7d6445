import { byId, html } from '../dom.js';
import { roomLink } from './message-view.js';

const MOST_ROOMS = 1_000;

/** The list of rooms, and how many messages in each the user has not seen. */
export class Rooms {
  readonly #list = byId('rooms', HTMLUListElement);
  readonly #rooms = new Map<string, { link: HTMLElement; badge: HTMLElement; unread: number }>();

  constructor() {
    const name = byId('new-room', HTMLInputElement);
    byId('open-room', HTMLFormElement).addEventListener('submit', (event) => {
      event.preventDefault();
      if (!name.value.trim()) return;
      location.hash = roomLink(name.value.trim());
      name.value = '';
      byId('text', HTMLElement).focus();
    });
  }

  add(room: string): void {
    if (this.#rooms.has(room) || this.#rooms.size >= MOST_ROOMS) return;
    const badge = html('span', { class: 'unread', hidden: '' });
    const link = html('a', { href: roomLink(room) }, html('bdi', {}, room), badge);
    this.#rooms.set(room, { link, badge, unread: 0 });
    this.#list.append(html('li', {}, link));
  }

  select(room: string): void {
    this.add(room);
    for (const [name, { link }] of this.#rooms) link.ariaCurrent = name === room ? 'true' : null;
    this.#setUnread(room, () => 0);
  }

  countUnread(room: string): void {
    this.add(room);
    this.#setUnread(room, (unread) => unread + 1);
  }

  #setUnread(room: string, next: (unread: number) => number): void {
    const entry = this.#rooms.get(room);
    if (!entry) return;
    const unread = (entry.unread = next(entry.unread));
    entry.badge.hidden = unread === 0;
    entry.badge.replaceChildren(
      unread > 99 ? '99+' : String(unread),
      html('span', { class: 'unseen' }, ' unread'),
    );
  }
}
