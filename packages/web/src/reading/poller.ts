import type { RecentMessages } from './recent-messages.js';
import { gapEvent, senderIdOf, toWire, type WireMessage } from '../wire.js';

const MOST_MESSAGES = 1_000;
/** Past this, the client that has not asked for the longest time is forgotten. */
const MOST_CLIENTS = 1_000;

/** Remembers how far each client that polls has read. */
export class Poller {
  readonly #places = new Map<string, number>();

  constructor(private readonly recent: RecentMessages) {}

  /** What has arrived since the client's last call, but for its own posts. */
  take(client: string): WireMessage[] {
    const { start } = this.recent;
    let place = this.#places.get(client) ?? start;
    const messages = place < start ? [gapEvent()] : [];
    place = Math.max(place, start);
    for (const { message } of this.recent.from(place)) {
      if (messages.length === MOST_MESSAGES) break;
      place++;
      if (message.senderId !== senderIdOf(client)) messages.push(toWire(message));
    }
    this.#places.delete(client);
    this.#places.set(client, place);
    const [idlest = ''] = this.#places.keys();
    if (this.#places.size > MOST_CLIENTS) this.#places.delete(idlest);
    return messages;
  }
}
