import type { Connection } from '../contract/connection.js';
import type { Host } from '../host.js';

/** Beyond so many, as with a value for each MQTT topic, the oldest are only in the journal. */
const MOST_HELD = 10_000;

/**
 * What one network keeps in the journal by scope and key. A value holds at once, and the journal gets it as soon as it can.
 * Those of the scope `held` are read ahead, so that a journal which stops does not take them along.
 */
export class Values {
  /** By scope and key. Undefined stands for one that is removed. */
  readonly #known = new Map<string, string | undefined>();
  readonly #unsaved = new Map<string, readonly [scope: string, key: string, value: string | undefined]>();
  #hasRead = false;

  /** The values of the scope `held`. */
  readonly memory: Connection['memory'] = {
    get: (key) => this.get(this.held, key),
    set: (key, value) => this.set(this.held, key, value),
  };

  constructor(
    private readonly store: Host['store'],
    private readonly held: string,
  ) {}

  get hasJournal(): boolean {
    return this.store?.current !== undefined;
  }

  /** The journal is there, or back. */
  async catchUp(): Promise<void> {
    for (const value of this.#unsaved.values()) void this.set(...value);
    const saved = await this.store?.current?.entries(this.held, MOST_HELD).catch(() => undefined);
    for (const [key, value] of saved ?? []) {
      if (!this.#known.has(nameOf(this.held, key))) this.#known.set(nameOf(this.held, key), value);
    }
    this.#hasRead ||= saved !== undefined && saved.length < MOST_HELD;
  }

  async get(scope: string, key: string): Promise<string | undefined> {
    const isKnown = this.#known.has(nameOf(scope, key)) || (this.#hasRead && scope === this.held);
    return isKnown ? this.#known.get(nameOf(scope, key)) : this.store?.current?.get(scope, key);
  }

  /** It never fails, as the broker reports a journal that does. */
  async set(scope: string, key: string, value: string | undefined): Promise<void> {
    const [name, entry] = [nameOf(scope, key), [scope, key, value] as const];
    this.#known.delete(name);
    this.#known.set(name, value);
    this.#unsaved.set(name, entry);
    for (const oldest of this.#known.keys()) {
      if (this.#known.size <= MOST_HELD) break;
      this.#known.delete(oldest);
      this.#unsaved.delete(oldest);
      this.#hasRead = false;
    }
    await this.store?.current?.set(...entry).then(
      () => this.#unsaved.get(name) === entry && this.#unsaved.delete(name),
      () => undefined,
    );
  }
}

function nameOf(scope: string, key: string): string {
  return `${scope}\n${key}`;
}
