/** A text that the browser keeps: for good, or for this tab. Where storage is off, it lasts as long as the page. */
export class Remembered {
  #value = '';
  readonly #key: string;

  constructor(
    name: string,
    private readonly store: 'localStorage' | 'sessionStorage' = 'localStorage',
  ) {
    // Hubs under different paths of one site share the storage.
    this.#key = location.pathname === '/' ? name : location.pathname + name;
    try {
      this.#value = window[store].getItem(this.#key) ?? '';
    } catch {
      // Storage is off.
    }
  }

  get value(): string {
    return this.#value;
  }

  set value(value: string) {
    this.#value = value;
    try {
      window[this.store].setItem(this.#key, value);
    } catch {
      // Storage is off or full.
    }
  }
}
