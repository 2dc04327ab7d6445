import { Failure, findMessage, history, type Message } from '../api.js';
import { byId } from '../dom.js';
import { MessageList } from './message-list.js';
import { Scroller } from './scroller.js';

const PAGE = 50;
/** A new message pushes the oldest out of a list this long. Scrolling up loads it again. */
const LONGEST = { atEnd: 1_000, scrolledUp: 10_000 };

/** What the list shows: one room, or the matches in all rooms. */
export type View =
  | { readonly gateway: string; readonly search?: never }
  | { readonly search: string; readonly gateway?: never };

/** Fills the list: with history above, as far as the user scrolls, and with live messages below. */
export class Timeline {
  readonly scroller = new Scroller();
  readonly list = new MessageList();
  view: View | undefined;
  readonly #earlier = byId('earlier', HTMLButtonElement);
  readonly #later = byId('later', HTMLButtonElement);
  readonly #beginning = byId('beginning', HTMLElement);
  readonly #nearTop: IntersectionObserver;
  /** The id before which the next page of history ends. */
  #before: string | undefined;
  /** While the list is open at an earlier place: the id at which it ends, and what has come live meanwhile. */
  #past: { after: string; live: Message[] } | undefined;
  #loading: View | undefined;

  constructor() {
    this.#earlier.addEventListener('click', () => void this.#load((view) => this.#loadEarlier(view)));
    this.#later.addEventListener('click', () => void this.#load((view) => this.#loadLater(view)));
    this.#nearTop = new IntersectionObserver(
      (entries) => {
        if (entries.at(-1)?.isIntersecting) this.#earlier.click();
      },
      { root: this.scroller.element, rootMargin: '200px' },
    );
  }

  /** Whether the list reaches up to now. */
  get isLive(): boolean {
    return this.view?.gateway !== undefined && !this.#past;
  }

  /** Shows the newest messages, or those around the one with the id `at`. */
  show(view: View, at?: string): void {
    this.view = view;
    this.list.clear(view.search);
    this.#before = at;
    this.#past = at === undefined ? undefined : { after: at, live: [] };
    this.#later.hidden = true;
    this.#setTop('', false);
    this.scroller.toEnd();
    void this.#load(() => (at === undefined ? this.#loadEarlier(view) : this.#loadAround(view, at)));
  }

  /** Marks a message and scrolls to it. False if the list does not have it. */
  reveal(id: string): boolean {
    const element = this.list.elementOf(id);
    document.querySelector('.sought')?.classList.remove('sought');
    element?.classList.add('sought');
    if (element) this.scroller.reveal(element);
    return element !== undefined;
  }

  /** Loads the history that could not be had while the connection was down. */
  retry(): void {
    if (!this.#earlier.hidden) this.#watchTop();
  }

  /** Takes a live message of any room, or the mark of a gap. */
  receive(message: Message): void {
    const isHere = this.view?.gateway !== undefined && (!message.id || message.gateway === this.view.gateway);
    // A deletion must reach a search and the past too.
    if (message.deletes !== undefined) this.list.append(message);
    if (!isHere) return;
    if (this.#past) return void (this.#past.live = [...this.#past.live.slice(-LONGEST.atEnd), message]);
    if (!this.list.append(message)) return;
    if (this.list.length === 1) this.#beginning.textContent = '';
    this.scroller.appended();
    while (this.list.length > LONGEST[this.scroller.isAtEnd ? 'atEnd' : 'scrolledUp']) {
      this.list.removeOldest();
      this.#before = this.list.oldestId;
      if (this.#earlier.hidden) this.#setTop('', true);
    }
  }

  /** One load at a time for each view. */
  async #load(task: (view: View) => Promise<void>): Promise<void> {
    const { view } = this;
    if (!view || this.#loading === view) return;
    this.#loading = view;
    try {
      await task(view);
    } catch (error) {
      if (view !== this.view) return;
      this.#beginning.textContent = `Cannot load more messages. ${(error as Error).message}`;
      this.#earlier.hidden = false;
      this.#later.hidden = !this.#past;
      this.#nearTop.disconnect();
    } finally {
      if (this.#loading === view) this.#loading = undefined;
    }
  }

  async #loadAround(view: View, at: string): Promise<void> {
    const message = await findMessage(at);
    if (view !== this.view) return;
    if (!message || message.gateway !== view.gateway) return this.show({ ...view });
    this.list.append(message);
    await this.#loadLater(view);
    await this.#loadEarlier(view);
    if (view === this.view) this.reveal(at);
  }

  async #loadEarlier(view: View): Promise<void> {
    const oldest = (): string | undefined => this.#before ?? this.list.oldestId;
    let before: string | undefined;
    let page: Message[];
    // If the oldest message changes meanwhile, the page may not fit on to it.
    do {
      before = oldest();
      page = await history({ ...view, before, limit: PAGE }).catch(noneIfForgotten);
      if (view !== this.view) return;
    } while (before !== oldest());
    this.#before = page[0]?.id ?? before;
    this.scroller.holdStill(() => {
      this.list.prepend(page);
      const [none, noMore] = view.search
        ? ['No message has all of these words.', 'No earlier matches.']
        : ['No messages yet. Say hello.', 'The hub has no earlier messages.'];
      const hasMore = page.length === PAGE;
      this.#setTop(hasMore ? '' : this.list.length > 0 ? noMore : none, hasMore);
    });
  }

  async #loadLater(view: View): Promise<void> {
    const past = this.#past;
    if (!past) return;
    past.live = [];
    const page = await history({ ...view, after: past.after, limit: PAGE });
    if (view !== this.view) return;
    const isLast = page.length < PAGE;
    this.scroller.stayBehind();
    for (const message of isLast ? [...page, ...past.live] : page) this.list.append(message);
    past.after = page.at(-1)?.id ?? past.after;
    this.#later.hidden = isLast;
    if (isLast) this.#past = undefined;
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
}

/** The hub has forgotten that message, and so all before it. */
function noneIfForgotten(error: unknown): Message[] {
  if (error instanceof Failure && error.code === 'UNKNOWN_MESSAGE') return [];
  throw error;
}
