import { type Element, xml } from '@xmpp/client';
import type { RoomMessage } from './archive.js';
import { ANSWER_MS, NS } from './stanzas.js';
import type { Stream } from './stream.js';

const MOST_KEPT = 1_000;

/** Sends the hub's messages to a room, which confirms each by sending it back. */
export class Reflections {
  readonly #awaited = new Map<string, (answer: RoomMessage | Error) => void>();
  /** Those that nobody waited for, as after a lost answer. The room would not drop a message that is sent again. */
  readonly #kept = new Map<string, RoomMessage>();
  /** It starts anew with each answer, as a server that throttles the hub is slow but not gone. */
  readonly #silence: NodeJS.Timeout;
  #failure: Error | undefined;

  constructor(
    private readonly stream: Stream,
    private readonly room: string,
    onSilence: () => void,
  ) {
    this.#silence = setTimeout(() => this.#awaited.size > 0 && onSilence(), ANSWER_MS);
  }

  /** Sends a message with this id, unless the room has it already. Resolves to its reflection, or to the room's error. */
  async say(id: string, children: Element[]): Promise<RoomMessage> {
    const known = this.#kept.get(id);
    if (known) return known;
    if (this.#failure) throw this.#failure;
    if (this.#awaited.size === 0) this.#silence.refresh();
    const origin = xml('origin-id', { xmlns: NS.ids, id });
    const bytes = this.stream.send(
      xml('message', { to: this.room, type: 'groupchat', id }, ...children, origin),
    );
    this.stream.unconfirmed += bytes;
    const answer = await new Promise<RoomMessage | Error>((resolve) => this.#awaited.set(id, resolve));
    this.stream.unconfirmed -= bytes;
    if (answer instanceof Error) throw answer;
    return answer;
  }

  /** Takes a message of the hub's, live or from the archive, or the error for one. */
  take(said: RoomMessage): void {
    const { id = '', type } = said.message.attrs;
    this.#awaited.get(id)?.(said);
    if (this.#awaited.delete(id)) this.#silence.refresh();
    else if (type !== 'error') this.#kept.set(id, said);
    if (this.#kept.size > MOST_KEPT) this.#kept.delete(this.#kept.keys().next().value ?? '');
  }

  /** Fails all that wait, and all that follow. */
  close(reason: Error): void {
    this.#failure = reason;
    clearTimeout(this.#silence);
    for (const settle of this.#awaited.values()) settle(reason);
  }
}
