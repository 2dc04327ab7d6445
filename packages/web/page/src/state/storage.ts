import { changed } from './changes.js';

/** Undefined where the browser's storage is switched off. */
export function browserStorage(kind: 'localStorage' | 'sessionStorage'): Storage | undefined {
  try {
    return window[kind];
  } catch {
    return undefined;
  }
}

/** Hubs under different paths of one site share the storage, so their keys differ. */
export function ownKey(name: string): string {
  return location.pathname === '/' ? name : location.pathname + name;
}

/** False if the storage is off or full. */
function save(storage: Storage | undefined, key: string, text: string): boolean {
  try {
    storage?.setItem(key, text);
    return storage !== undefined;
  } catch {
    return false;
  }
}

/** A text that the browser keeps. Without storage it lasts as long as the page. */
export class Remembered {
  #unsaved: string | undefined;

  constructor(
    private readonly storage: Storage | undefined,
    private readonly key: string,
  ) {}

  get value(): string {
    return this.#unsaved ?? this.storage?.getItem(this.key) ?? '';
  }

  set value(value: string) {
    this.#unsaved = save(this.storage, this.key, value) ? undefined : value;
    changed();
  }
}

/** A map that the browser keeps. Each entry has a key of its own there, so that tabs do not write over each other. */
export class Shelf<T> extends Map<string, T> {
  /** Is called after another tab has changed it. */
  onShared: (() => void) | undefined;
  /** Those past `most`, or for which the storage had no room. They last as long as the page. */
  readonly #unsaved = new Set<string>();

  constructor(
    private readonly storage: Storage | undefined,
    private readonly prefix: string,
    readonly most: number,
  ) {
    super();
    this.reread();
  }

  get isSaved(): boolean {
    return this.#unsaved.size === 0;
  }

  override set(name: string, value: T): this {
    const key = this.prefix + name;
    const fits = super.set(name, value).size <= this.most || this.storage?.getItem(key);
    if (fits && save(this.storage, key, JSON.stringify(value))) this.#unsaved.delete(name);
    else {
      // The earlier value may have words that are deleted.
      this.storage?.removeItem(key);
      this.#unsaved.add(name);
    }
    changed();
    return this;
  }

  override delete(name: string): boolean {
    this.#unsaved.delete(name);
    this.storage?.removeItem(this.prefix + name);
    changed();
    return super.delete(name);
  }

  /** Another tab has written this key. */
  takeChange(key: string | null): void {
    if (!key?.startsWith(this.prefix)) return;
    this.reread();
    this.onShared?.();
    changed();
  }

  reread(): void {
    for (const name of this.keys()) if (!this.#unsaved.has(name)) super.delete(name);
    for (const [key, json] of Object.entries<string>(this.storage ?? {})) {
      try {
        if (key.startsWith(this.prefix)) super.set(key.slice(this.prefix.length), JSON.parse(json) as T);
      } catch {
        // One damaged entry must not cost the others.
      }
    }
  }

  /** Runs a task while no other tab runs one for that name. Browsers have locks only over TLS and on localhost. */
  alone(name: string, task: () => Promise<void>): Promise<void> {
    return globalThis.isSecureContext && this.storage
      ? navigator.locks.request(this.prefix + name, task)
      : task();
  }
}
