import { Failure, findMessage, history, type Message } from '../api.js';
import { byId } from '../dom.js';
import { MessageList } from './message-list.js';
import { Scroller } from './scroller.js';

const PAGE = { limit: 50, current: 'true' };
/** A new message pushes the oldest out of a list this long. Scrolling up loads it again. */
const LONGEST = { atEnd: 1_000, scrolledUp: 10_000 };

/** What the list shows: one room, or the matches in all rooms. */
export type Scope =
  | { readonly gateway: string; readonly search?: never }
  | { readonly search: string; readonly gateway?: never };

/** Fills the list: with history above, as far as the user scrolls, and with live messages below. */
export class Timeline {
  readonly scroller = new Scroller();
  readonly list = new MessageList();
  scope: Scope | undefined;
  readonly #earlier = byId('earlier', HTMLButtonElement);
  readonly #later = byId('later', HTMLButtonElement);
  readonly #beginning = byId('beginning', HTMLElement);
  readonly #nearTop: IntersectionObserver;
  /** The id before which the next page of history ends. */
  #before: string | undefined;
  /** While the list is open at an earlier place: the id at which it ends, and what has come live meanwhile. */
  #past: { after: string; live: Message[] } | undefined;
  #loading: Scope | undefined;

  constructor() {
    this.#earlier.addEventListener('click', () => void this.#load((scope) => this.#loadEarlier(scope)));
    this.#later.addEventListener('click', () => void this.#load((scope) => this.#loadLater(scope)));
    this.#nearTop = new IntersectionObserver(
      (entries) => {
        if (entries.at(-1)?.isIntersecting) this.#earlier.click();
      },
      { root: this.scroller.element, rootMargin: '200px' },
    );
  }

  /** Whether the list reaches up to now. */
  get isLive(): boolean {
    return this.scope?.gateway !== undefined && !this.#past;
  }

  /** Shows the newest messages, or those around the one with the id `at`. */
  show(scope: Scope, at?: string): void {
    this.scope = scope;
    this.list.clear(scope.search);
    this.#before = at;
    this.#past = at === undefined ? undefined : { after: at, live: [] };
    this.#later.hidden = true;
    this.#setTop('', false);
    this.scroller.toEnd();
    void this.#load(() => (at === undefined ? this.#loadEarlier(scope) : this.#loadAround(scope, at)));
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
    const isHere =
      this.scope?.gateway !== undefined && (!message.id || message.gateway === this.scope.gateway);
    // An edit or a deletion must reach a search and the past too.
    if ((message.replaces ?? message.deletes) !== undefined) return void this.list.append(message);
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

  /** One load at a time for each scope. */
  async #load(task: (scope: Scope) => Promise<void>): Promise<void> {
    const { scope } = this;
    if (!scope || this.#loading === scope) return;
    this.#loading = scope;
    try {
      await task(scope);
    } catch (error) {
      if (scope !== this.scope) return;
      this.#beginning.textContent = `Cannot load more messages. ${(error as Error).message}`;
      this.#earlier.hidden = false;
      this.#later.hidden = !this.#past;
      this.#nearTop.disconnect();
    } finally {
      if (this.#loading === scope) this.#loading = undefined;
    }
  }

  async #loadAround(scope: Scope, at: string): Promise<void> {
    const message = await findMessage(at);
    if (scope !== this.scope) return;
    if (!message || message.gateway !== scope.gateway) return this.show({ ...scope });
    this.list.append(message);
    await this.#loadLater(scope);
    await this.#loadEarlier(scope);
    if (scope === this.scope) this.reveal(at);
  }

  async #loadEarlier(scope: Scope): Promise<void> {
    const oldest = (): string | undefined => this.#before ?? this.list.oldestId;
    let before: string | undefined;
    let page: Message[];
    // If the oldest message changes meanwhile, the page may not fit on to it.
    do {
      before = oldest();
      page = await history({ ...scope, before, ...PAGE }).catch(noneIfForgotten);
      if (scope !== this.scope) return;
    } while (before !== oldest());
    this.#before = page[0]?.id ?? before;
    this.scroller.holdStill(() => {
      this.list.prepend(page);
      const [none, noMore] = scope.search
        ? ['No message has all of these words.', 'No earlier matches.']
        : ['No messages yet. Say hello.', 'The hub has no earlier messages.'];
      const hasMore = page.length === PAGE.limit;
      this.#setTop(hasMore ? '' : this.list.length > 0 ? noMore : none, hasMore);
    });
  }

  async #loadLater(scope: Scope): Promise<void> {
    const past = this.#past;
    if (!past) return;
    past.live = [];
    const page = await history({ ...scope, after: past.after, ...PAGE });
    if (scope !== this.scope) return;
    const isLast = page.length < PAGE.limit;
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
