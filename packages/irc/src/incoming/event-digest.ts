/** So many events in a row become one summary. */
const MANY = 5;
/** Events are collected until there has been none for a moment, but not for ever. */
const QUIET_MS = 1000;
const LONGEST_MS = 10_000;
const MOST_NAMES = 5;

/** What a member of an IRC channel did. */
export interface Happening {
  /** A summary has none. */
  readonly nick?: string;
  readonly author?: string | undefined;
  readonly text: string;
  /** Its verb in a summary. A topic or a kick has none, and is always told in full. */
  readonly type?: 'joined' | 'left' | 'quit' | 'changed their nicks' | undefined;
}

/** Holds joins, parts, quits and new nicks for a moment, so that a netsplit makes one line and not forty. */
export class EventDigest {
  /** The first few. */
  #held: Happening[] = [];
  readonly #byType = new Map<string, { count: number; nicks: string[] }>();
  #since = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly tell: (event: Happening) => void) {}

  add(event: Happening & { readonly nick: string }): void {
    if (!event.type) {
      this.flush();
      return this.tell(event);
    }
    if (this.#held.length === 0) this.#since = performance.now();
    if (this.#held.length < MANY) this.#held.push(event);
    const group = this.#byType.get(event.type) ?? { count: 0, nicks: [] };
    this.#byType.set(event.type, group);
    if (++group.count <= MOST_NAMES) group.nicks.push(event.nick);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => this.flush(),
      Math.min(QUIET_MS, this.#since + LONGEST_MS - performance.now()),
    );
  }

  /** Tells what is held. Talk calls this first, so it keeps its place and does not wait. */
  flush(): void {
    if (this.#held.length === 0) return;
    const groups = [...this.#byType].map(([type, { count, nicks }]) => {
      const rest = count > nicks.length ? ` and ${count - nicks.length} more` : '';
      return `${count} ${type} (${nicks.join(', ')}${rest})`;
    });
    if (this.#held.length < MANY) for (const event of this.#held) this.tell(event);
    else this.tell({ text: groups.join('; ') });
    clearTimeout(this.#timer);
    this.#held = [];
    this.#byType.clear();
  }
}
