interface Link<T> {
  readonly item: T;
  previous: Link<T> | undefined;
  next: Link<T> | undefined;
}

/** Highest ranking first, then oldest. Linked, because emptying an array or a Set from its front is quadratic. */
export class RankedList<T extends { readonly ranking: number }> {
  readonly #links = new Map<T, Link<T>>();
  #first: Link<T> | undefined;
  #last: Link<T> | undefined;

  add(item: T): void {
    let previous = this.#first && item.ranking > this.#first.item.ranking ? undefined : this.#last;
    while (previous && previous.item.ranking < item.ranking) previous = previous.previous;
    const link = { item, previous, next: previous ? previous.next : this.#first };
    this.#links.set(item, link);
    this.#join(link, link.next);
    this.#join(previous, link);
  }

  delete(item: T): void {
    const link = this.#links.get(item);
    if (link) this.#join(link.previous, link.next);
    this.#links.delete(item);
  }

  find(wanted: (item: T) => boolean): T | undefined {
    for (let link = this.#first; link; link = link.next) if (wanted(link.item)) return link.item;
    return undefined;
  }

  toArray(): T[] {
    const items: T[] = [];
    for (let link = this.#first; link; link = link.next) items.push(link.item);
    return items;
  }

  #join(previous: Link<T> | undefined, next: Link<T> | undefined): void {
    if (previous) previous.next = next;
    else this.#first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
  }
}
