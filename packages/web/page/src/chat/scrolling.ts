import type { Bookmark } from '../state/address.js';

/** This near the end counts as at the end. */
const END_PX = 40;

/** Holds a list still while it changes: at its end, or else by the topmost message in sight. */
export class Scrolling {
  isAtEnd = true;
  #anchor: { readonly item: HTMLElement; readonly top: number } | undefined;
  #top = 0;

  constructor(private readonly element: HTMLElement) {}

  get bookmark(): Bookmark | null {
    const id = this.#anchor?.item.dataset.id;
    return id && this.#anchor && !this.isAtEnd
      ? { id, offset: this.#anchor.top - this.element.scrollTop }
      : null;
  }

  /** Puts a message at an offset, or in the middle. Without one, goes to the end. */
  show(id?: string, offset?: number): void {
    const { element } = this;
    const item = this.#items().find(({ dataset }) => dataset.id === id);
    const middle = Math.max(0, element.clientHeight - (item?.offsetHeight ?? 0)) / 2;
    element.scrollTop = item ? item.offsetTop - (offset ?? middle) : element.scrollHeight;
    this.isAtEnd = !item;
    this.#anchor = undefined;
  }

  /** Call it after each change of the list, its size or its place. `isWhole` unless later messages are yet to be loaded. */
  settle(isWhole: boolean): void {
    const { element } = this;
    const fromEnd = (): number => element.scrollHeight - element.scrollTop - element.clientHeight;
    // The list may have grown since the page scrolled itself, so only a move upwards leaves the end.
    if (!isWhole || (element.scrollTop < this.#top && fromEnd() >= END_PX)) this.isAtEnd = false;
    const { item, top = 0 } = this.#anchor ?? {};
    if (this.isAtEnd)
      element.scrollTop = element.scrollTop < this.#top ? element.scrollTop : element.scrollHeight;
    else if (item?.isConnected && item.offsetTop !== top) element.scrollTop += item.offsetTop - top;
    this.isAtEnd = isWhole && fromEnd() < END_PX;
    this.#top = element.scrollTop;
    const first = this.#items().find(({ offsetTop }) => offsetTop >= this.#top) ?? this.#items().at(-1);
    this.#anchor = first && { item: first, top: first.offsetTop };
  }

  #items(): HTMLElement[] {
    return Array.from(this.element.querySelectorAll<HTMLElement>('[data-id]'));
  }
}
