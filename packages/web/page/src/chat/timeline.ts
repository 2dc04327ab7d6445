import { ask, Failure, type Message, withQuery } from '../api.js';
import { byId } from '../dom.js';
import { messageView } from './message-view.js';
import { Scroller } from './scroller.js';

const PAGE = 50;
/** A new message pushes the oldest out of a list this long. Scrolling up loads it again. */
const LONGEST = { atEnd: 1_000, scrolledUp: 10_000 };

/** What the list shows: one room, or the matches in all rooms. */
export type View =
  | { readonly gateway: string; readonly search?: never }
  | { readonly search: string; readonly gateway?: never };

/** The list of messages: history above, as far as the user scrolls, and live ones below. */
export class Timeline {
  readonly scroller = new Scroller();
  view: View | undefined;
  readonly #list = byId('messages', HTMLOListElement);
  readonly #earlier = byId('earlier', HTMLButtonElement);
  readonly #beginning = byId('beginning', HTMLElement);
  readonly #nearTop: IntersectionObserver;
  #messages: Message[] = [];
  #loading: View | undefined;

  constructor() {
    this.#earlier.addEventListener('click', () => void this.#loadEarlier());
    this.#nearTop = new IntersectionObserver(
      (entries) => {
        if (entries.at(-1)?.isIntersecting) void this.#loadEarlier();
      },
      { root: this.scroller.element, rootMargin: '200px' },
    );
  }

  show(view: View): void {
    this.view = view;
    this.#messages = [];
    this.#list.replaceChildren();
    this.#setTop('', false);
    this.scroller.toEnd();
    void this.#loadEarlier();
  }

  /** Loads the history that could not be had while the connection was down. */
  retry(): void {
    if (!this.#earlier.hidden) this.#watchTop();
  }

  /** Adds a live message, or the mark of a gap. */
  append(message: Message): void {
    const messages = this.#messages;
    // History that was loaded a moment ago can be ahead of the stream.
    if (message.id ? messages.some(({ id }) => id === message.id) : messages.at(-1)?.id === '') return;
    if (messages.length === 0) this.#beginning.textContent = '';
    this.#list.append(this.#viewOf(message, messages.at(-1)));
    messages.push(message);
    this.scroller.appended();
    while (messages.length > LONGEST[this.scroller.isAtEnd ? 'atEnd' : 'scrolledUp']) {
      messages.shift();
      this.#list.firstElementChild?.remove();
      if (this.#earlier.hidden) this.#setTop('', true);
    }
  }

  async #loadEarlier(): Promise<void> {
    const { view } = this;
    if (!view || this.#loading === view) return;
    this.#loading = view;
    try {
      let before: string | undefined;
      let page: Message[];
      // If the oldest message changes meanwhile, the page may not fit on to it.
      do {
        before = this.#oldestId();
        page = await earlier(view, before);
        if (view !== this.view) return;
      } while (before !== this.#oldestId());
      this.scroller.holdStill(() => this.#prepend(page, view));
    } catch (error) {
      if (view !== this.view) return;
      this.#beginning.textContent = `Cannot load earlier messages. ${(error as Error).message}`;
      this.#earlier.hidden = false;
      this.#nearTop.disconnect();
    } finally {
      if (this.#loading === view) this.#loading = undefined;
    }
  }

  #prepend(page: readonly Message[], { search }: View): void {
    const [first] = this.#messages;
    if (first) this.#list.firstElementChild?.replaceWith(this.#viewOf(first, page.at(-1)));
    this.#list.prepend(...page.map((message, index) => this.#viewOf(message, page[index - 1])));
    this.#messages.unshift(...page);
    const [none, noMore] = search
      ? ['No message has all of these words.', 'No earlier matches.']
      : ['No messages yet. Say hello.', 'The hub has no earlier messages.'];
    const hasMore = page.length === PAGE;
    this.#setTop(hasMore ? '' : this.#messages.length > 0 ? noMore : none, hasMore);
  }

  #setTop(text: string, hasMore: boolean): void {
    this.#beginning.textContent = text;
    this.#earlier.hidden = !hasMore;
    this.#watchTop();
  }

  /** Observing anew reports at once, also if the button never left the screen. */
  #watchTop(): void {
    this.#nearTop.disconnect();
    this.#nearTop.observe(this.#earlier);
  }

  #oldestId(): string | undefined {
    return this.#messages.find(({ id }) => id)?.id;
  }

  #viewOf(message: Message, previous: Message | undefined): HTMLElement {
    return messageView(message, previous, this.view?.search !== undefined);
  }
}

async function earlier(view: View, before: string | undefined): Promise<Message[]> {
  try {
    return await ask<Message[]>(withQuery('api/history', { ...view, before, limit: PAGE }));
  } catch (error) {
    // The hub has forgotten that message, and so all before it.
    if (error instanceof Failure && error.code === 'UNKNOWN_MESSAGE') return [];
    throw error;
  }
}
