import { ask, type Identity, type Message, messagePath, subscribe, withQuery } from '../api.js';
import { byId } from '../dom.js';
import { me } from '../me.js';
import { Composer } from './composer.js';
import { roomLink } from './links.js';
import { Notifier } from './notifier.js';
import { Rooms } from './rooms.js';
import { Timeline } from './timeline.js';
import { Unread } from './unread.js';

const TYPING_PAUSE_MS = 250;

/** The chat view: rooms, the list, search and the box, fed by one WebSocket for all rooms. */
export class Chat {
  #room: string | undefined;
  /** The id of the message that the address points at. */
  #at: string | undefined;
  readonly #rooms = new Rooms();
  readonly #unread = new Unread(this.#rooms);
  readonly #timeline = new Timeline();
  readonly #composer = new Composer({
    room: () => this.#room,
    rooms: () => this.#rooms.names,
    messages: () => this.#timeline.list.all(),
    sent: () => this.#toNewest(),
  });
  readonly #notifier = new Notifier((problem) => this.#composer.complain(problem));
  readonly #element = byId('chat', HTMLElement);
  readonly #search = byId('search', HTMLInputElement);
  #isConnected = false;
  /** False for a list that was loaded without the connection: what is resumed would not fit on to it. */
  #canResume = false;

  constructor(private readonly opened: (room: string) => void) {
    let typing: number | undefined;
    this.#search.addEventListener('input', () => {
      clearTimeout(typing);
      typing = setTimeout(() => this.#show(), TYPING_PAUSE_MS);
    });
    byId('search-form', HTMLFormElement).addEventListener('submit', (event) => event.preventDefault());
    document.addEventListener('visibilitychange', () => this.markRead());
    this.#element.addEventListener('click', ({ target }) => {
      if (target instanceof HTMLElement) this.#click(target);
    });
  }

  open(room: string, at?: string): void {
    if (!me.mayUse(room)) return;
    const isShown = room === this.#timeline.scope?.gateway;
    const isSamePlace = at === this.#at;
    if (room !== this.#room) this.#composer.cancel();
    this.#room = room;
    this.#at = at;
    this.#search.value = '';
    if (isShown && (at === undefined ? this.#timeline.isLive : isSamePlace || this.#timeline.reveal(at)))
      return;
    this.#show();
  }

  markRead(): void {
    if (this.#room !== undefined && this.#isInSight(this.#room)) this.#unread.markRead(this.#room);
  }

  connect(connected: () => void, lost: (error?: unknown) => void): void {
    void subscribe({
      lost: (error) => {
        this.#isConnected = false;
        lost(error);
      },
      path: async () => {
        const [identity, rooms] = await Promise.all([ask<Identity>('api/me'), ask<string[]>('api/rooms')]);
        me.signIn(identity);
        byId('attach', HTMLElement).hidden = identity.maxFileBytes === 0;
        for (const room of rooms) this.#rooms.add(room);
        if (this.#room === undefined || !me.mayUse(this.#room))
          [this.#room, this.#at] = [rooms[0], undefined];
        // With no message to resume after, the history has what was missed.
        this.#canResume &&= this.#unread.lastId !== undefined;
        if (!this.#canResume) await this.#unread.catchUp();
        return withQuery('api/websocket', {
          after: this.#unread.lastId,
          full: 'true',
          echo: 'true',
          heartbeat: 'true',
        });
      },
      frame: (json) => {
        const message = JSON.parse(json) as Message;
        if (message.id) return this.#receive(message);
        if (message.event === 'api_gap') this.#timeline.receive(message);
        if (message.event !== 'api_connected') return;
        this.#isConnected = true;
        if (this.#canResume) this.#timeline.retry();
        else this.#show();
        connected();
      },
    });
  }

  #show(): void {
    const room = this.#room;
    if (room === undefined || !me.identity) return;
    this.#canResume = this.#isConnected;
    const search = this.#search.value.trim();
    byId('room-title', HTMLElement).textContent = search ? 'Search results' : room;
    if (search) return this.#timeline.show({ search });
    this.#rooms.select(room);
    this.#timeline.show({ gateway: room }, this.#at);
    this.markRead();
    this.opened(room);
  }

  #toNewest(): void {
    if (this.#room === undefined) return;
    if (this.#at !== undefined) history.replaceState(null, '', roomLink(this.#room));
    this.open(this.#room);
    this.#timeline.scroller.toEnd();
  }

  #isInSight(room: string): boolean {
    return room === this.#timeline.scope?.gateway && !document.hidden && !this.#element.hidden;
  }

  #receive(message: Message): void {
    const isSeen = this.#isInSight(message.gateway) && this.#timeline.isLive;
    this.#unread.take(message, isSeen);
    this.#timeline.receive(message);
    this.#notifier.take(message, isSeen);
    if (message.deletes !== undefined) this.#composer.cancel(message.deletes);
  }

  #click(target: HTMLElement): void {
    const item = target.closest('li');
    // All of a search hit leads to its place, unless the user is selecting its text.
    const link =
      target.closest('a') ?? (getSelection()?.isCollapsed ? item?.querySelector('a.place') : undefined);
    const href = link?.getAttribute('href');
    if (href?.startsWith('#') && href !== location.hash) {
      if (!link?.contains(target)) location.hash = href;
    } else if (href === location.hash && this.#room !== undefined) {
      // A link to what is open changes no address, but must still end the search.
      this.open(this.#room, this.#at);
      if (this.#at !== undefined) this.#timeline.reveal(this.#at);
    }

    const { action } = target.dataset;
    const message = action && this.#timeline.list.all().find(({ id }) => id === item?.dataset.id);
    if (!message) return;
    if (action === 'reply') this.#composer.reply(message);
    else if (action === 'edit') this.#composer.edit(message);
    else if (target.classList.contains('armed')) this.#delete(message);
    else arm(target);
  }

  #delete({ id }: Message): void {
    ask(messagePath(id), { method: 'DELETE' }).catch((error: unknown) =>
      this.#composer.complain(`Not deleted. ${(error as Error).message}`),
    );
  }
}

/** A deletion cannot be undone, so it takes a second click. */
function arm(button: HTMLElement): void {
  const show = (isArmed: boolean): void => {
    button.classList.toggle('armed', isArmed);
    button.textContent = isArmed ? 'Delete for everyone?' : 'Delete';
  };
  show(true);
  button.focus();
  button.addEventListener('blur', () => show(false), { once: true });
}
