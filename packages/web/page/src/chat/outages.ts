import { subscribe } from '../api.js';
import { byId, html } from '../dom.js';

interface Outage {
  readonly name: string;
  readonly waiting?: number;
  /** Absent for all rooms. */
  readonly rooms?: readonly string[];
  readonly reason?: string;
}

/** Says above the messages which networks of the open room are away, and how many messages wait for each. */
export class Outages {
  readonly #banner = byId('outages', HTMLElement);
  #all: readonly Outage[] = [];
  #room = '';

  constructor(private readonly changed: () => void) {}

  /** In all of the user's rooms. */
  get count(): number {
    return this.#all.length;
  }

  watch(): void {
    void subscribe({
      path: () => Promise.resolve('page/outages'),
      frame: (json) => this.#take(JSON.parse(json) as Outage[]),
      lost: () => this.#take([]),
    });
  }

  showFor(room: string): void {
    this.#room = room;
    const lines = this.#all.filter(({ rooms }) => rooms?.includes(room) ?? true).map(lineOf);
    // The same words again would be read out again.
    if (lines.join('') !== this.#banner.textContent)
      this.#banner.replaceChildren(...lines.map((line) => html('p', {}, line)));
  }

  #take(all: readonly Outage[]): void {
    this.#all = all;
    this.showFor(this.#room);
    this.changed();
  }
}

function lineOf({ name, waiting = 0, reason }: Outage): string {
  const count = waiting === 1 ? '1 message waits' : `${waiting.toLocaleString()} messages wait`;
  return `${name} is away. ${waiting === 0 ? 'What you write will wait' : count} for it.${reason ? ` (${reason})` : ''}`;
}
