/** So many events in a row become one summary. */
const MANY = 5;
/** Events are collected until there has been none for a moment, but not for ever. */
const QUIET_MS = 1000;
const LONGEST_MS = 10_000;
const MOST_HELD = 5000;
const MOST_NAMES = 5;

/** What a member of an IRC channel did. */
export interface Happening {
  /** A summary has none. */
  readonly nick?: string;
  readonly author?: string;
  readonly text: string;
  /** Its verb in a summary. A topic or a kick has none, and is always told in full. */
  readonly type?: 'joined' | 'left' | 'quit' | 'changed their nicks' | undefined;
}

/** Holds joins, parts, quits and new nicks for a moment, so that a netsplit makes one line and not forty. */
export class EventDigest {
  readonly #held: Happening[] = [];
  #since = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly tell: (event: Happening) => void) {}

  add(event: Happening): void {
    if (!event.type || this.#held.length === MOST_HELD) this.flush();
    if (!event.type) return this.tell(event);
    if (this.#held.push(event) === 1) this.#since = performance.now();
    const ms = Math.min(QUIET_MS, this.#since + LONGEST_MS - performance.now());
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.flush(), ms);
  }

  /** Tells what is held. Talk calls this first, so it keeps its place and does not wait. */
  flush(): void {
    const held = this.#held.splice(0);
    clearTimeout(this.#timer);
    if (held.length < MANY) return held.forEach((event) => this.tell(event));
    const groups = [...new Set(held.map(({ type }) => type))].map((type) => {
      const nicks = held.filter((event) => event.type === type).map(({ nick }) => nick);
      const rest = nicks.length > MOST_NAMES ? ` and ${nicks.length - MOST_NAMES} more` : '';
      return `${nicks.length} ${String(type)} (${nicks.slice(0, MOST_NAMES).join(', ')}${rest})`;
    });
    this.tell({ text: groups.join('; ') });
  }
}
