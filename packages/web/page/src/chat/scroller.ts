import { byId } from '../dom.js';

/** This near the end counts as at the end. */
const END_PX = 40;

/** Keeps the newest message in sight, unless the user has scrolled up. */
export class Scroller {
  isAtEnd = true;
  readonly element = byId('scroller', HTMLElement);
  readonly #newest = byId('newest', HTMLButtonElement);
  #top = 0;

  constructor() {
    const { element } = this;
    const resized = new ResizeObserver(() => {
      if (this.isAtEnd) this.toEnd();
    });
    resized.observe(element);
    resized.observe(byId('timeline', HTMLElement));
    element.addEventListener('scroll', () => {
      // The list may have grown since the page scrolled itself, so only a move upwards leaves the end.
      if (element.scrollHeight - element.scrollTop - element.clientHeight < END_PX) this.#arrive();
      else if (element.scrollTop < this.#top) this.isAtEnd = false;
      this.#top = element.scrollTop;
    });
    element.addEventListener('load', ({ target }) => this.#fit(target as Element), { capture: true });
    this.#newest.addEventListener('click', () => {
      this.toEnd();
      element.focus();
    });
  }

  toEnd(): void {
    this.element.scrollTop = this.element.scrollHeight;
    this.#top = this.element.scrollTop;
    this.#arrive();
  }

  /** Brings an element to the middle, and stays there when more is added. */
  reveal(target: Element): void {
    const { element } = this;
    target.scrollIntoView({ block: 'center' });
    this.#top = element.scrollTop;
    this.isAtEnd = element.scrollHeight - element.scrollTop - element.clientHeight < END_PX;
  }

  /** Something was added at the end. */
  appended(): void {
    this.#newest.hidden = this.isAtEnd;
  }

  /** Leaves the view where it is when something is added at the end. */
  stayBehind(): void {
    this.isAtEnd = false;
  }

  /** Makes a change above what is in sight, without moving that. */
  holdStill(change: () => void): void {
    const { element } = this;
    const fromEnd = element.scrollHeight - element.scrollTop;
    change();
    element.scrollTop = element.scrollHeight - fromEnd;
    this.#top = element.scrollTop;
  }

  /** A picture that has loaded takes only the height that it needs. */
  #fit(picture: Element): void {
    const fit = (): void => picture.classList.add('loaded');
    if (picture.getBoundingClientRect().top < this.element.getBoundingClientRect().top) this.holdStill(fit);
    else fit();
  }

  #arrive(): void {
    this.isAtEnd = this.#newest.hidden = true;
  }
}
