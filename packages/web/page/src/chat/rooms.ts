import { byId, html } from '../dom.js';
import { me } from '../me.js';
import { roomLink } from './links.js';

const MOST_ROOMS = 1_000;

/** The list of rooms. */
export class Rooms {
  readonly #list = byId('rooms', HTMLUListElement);
  readonly #form = byId('open-room', HTMLFormElement);
  readonly #rooms = new Map<string, { link: HTMLElement; badge: HTMLElement }>();

  constructor() {
    const name = byId('new-room', HTMLInputElement);
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      if (!name.value.trim()) return;
      location.hash = roomLink(name.value.trim());
      name.value = '';
      byId('text', HTMLElement).focus();
    });
  }

  get names(): string[] {
    return [...this.#rooms.keys()];
  }

  add(room: string): void {
    this.#form.hidden = me.identity?.rooms !== undefined;
    if (this.#rooms.has(room) || this.#rooms.size >= MOST_ROOMS || !me.mayUse(room)) return;
    const badge = html('span', { class: 'unread', hidden: '' });
    const link = html('a', { href: roomLink(room) }, html('bdi', {}, room), badge);
    this.#rooms.set(room, { link, badge });
    this.#list.append(html('li', {}, link));
  }

  select(room: string): void {
    this.add(room);
    for (const [name, { link }] of this.#rooms) link.ariaCurrent = name === room ? 'true' : null;
  }

  showUnread(room: string, count: number, isMentioned: boolean): void {
    this.add(room);
    const badge = this.#rooms.get(room)?.badge;
    if (!badge) return;
    badge.hidden = count === 0;
    badge.classList.toggle('mentioned', isMentioned);
    const words = html('span', { class: 'unseen' }, isMentioned ? ' unread, with your name' : ' unread');
    badge.replaceChildren(count > 99 ? '99+' : String(count), words);
  }
}
