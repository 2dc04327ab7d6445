import { ask, type Message, subscribe, withQuery } from '../api.js';
import { Composer } from './composer.js';
import { byId, html } from '../dom.js';
import { Rooms } from './rooms.js';
import { Timeline } from './timeline.js';

const TYPING_PAUSE_MS = 250;
/** A screen reader is told the newest few messages of a burst. */
const MOST_ANNOUNCED = 5;

/** The chat view: rooms, the list, search and the box, fed by one WebSocket for all rooms. */
export class Chat {
  room: string | undefined;
  readonly #rooms = new Rooms();
  readonly #timeline = new Timeline();
  readonly #search = byId('search', HTMLInputElement);
  readonly #announcer = byId('announcer', HTMLElement);
  /** The newest message that the page has had. A new connection resumes after it. */
  #lastId: string | undefined;
  #isConnected = false;
  /** False for a list that was loaded without the connection: what is resumed would not fit on to it. */
  #canResume = false;

  constructor() {
    new Composer(
      () => this.room,
      () => (this.#search.value && this.room ? this.open(this.room) : this.#timeline.scroller.toEnd()),
    );
    let typing: number | undefined;
    this.#search.addEventListener('input', () => {
      clearTimeout(typing);
      typing = setTimeout(() => this.#show(), TYPING_PAUSE_MS);
    });
    byId('search-form', HTMLFormElement).addEventListener('submit', (event) => event.preventDefault());
    // A link to the room that is open changes no address, but must still end the search.
    byId('chat', HTMLElement).addEventListener('click', ({ target }) => {
      const href = target instanceof Element && target.closest('a')?.getAttribute('href');
      if (href === location.hash && this.room) this.open(this.room);
    });
  }

  open(room: string): void {
    if (room === this.room && !this.#search.value) return;
    this.room = room;
    this.#search.value = '';
    this.#show();
  }

  connect(connected: () => void, lost: (error?: unknown) => void): void {
    void subscribe({
      lost: (error) => {
        this.#isConnected = false;
        lost(error);
      },
      path: async () => {
        const rooms = await ask<string[]>('api/rooms');
        for (const room of rooms) this.#rooms.add(room);
        this.room ??= rooms[0];
        if (!this.#canResume)
          this.#lastId = (await ask<Message[]>('api/history?limit=1').catch(() => []))[0]?.id;
        return withQuery('api/websocket', { after: this.#lastId, echo: 'true', heartbeat: 'true' });
      },
      frame: (json) => {
        const message = JSON.parse(json) as Message;
        if (message.id) return this.#receive(message);
        if (message.event === 'api_gap' && this.#timeline.view?.gateway) this.#timeline.append(message);
        if (message.event !== 'api_connected') return;
        this.#isConnected = true;
        // With no message to resume after, the history has what was missed.
        if (this.#canResume && this.#lastId !== undefined) this.#timeline.retry();
        else this.#show();
        connected();
      },
    });
  }

  #show(): void {
    const { room } = this;
    if (room === undefined) return;
    this.#canResume = this.#isConnected;
    const search = this.#search.value.trim();
    byId('room-title', HTMLElement).textContent = search ? 'Search results' : room;
    if (!search) this.#rooms.select(room);
    this.#timeline.show(search ? { search } : { gateway: room });
  }

  #receive(message: Message): void {
    this.#lastId = message.id;
    if (message.gateway !== this.#timeline.view?.gateway) return this.#rooms.countUnread(message.gateway);
    this.#timeline.append(message);
    this.#announcer.append(html('p', {}, `${message.username}: ${message.text.slice(0, 500)}`));
    if (this.#announcer.childElementCount > MOST_ANNOUNCED) this.#announcer.firstElementChild?.remove();
  }
}
