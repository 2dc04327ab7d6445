import { type Connection, derivedId } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import type { RoomMessage } from './archive.js';
import type { RoomSettings } from './config.js';
import { ANSWER_MS, NS } from './stanzas.js';
import type { Stream } from './stream.js';

/** Twice as many as can be under way. */
const MOST_KEPT = 200;

/** A message of the hub's as the room has it, without its words. `id` is the room's, and `seenId` the one that clients saw. */
export interface Reflection {
  readonly id: string | undefined;
  readonly seenId: string;
  readonly replyTo: string | undefined;
}

/** Sends the hub's messages to a room, which confirms each by sending it back. */
export class Reflections {
  readonly #awaited = new Map<string, (answer: RoomMessage | Error) => void>();
  /** Those that nobody waited for, as after a lost answer. The room would not drop a message that is sent again. */
  #kept = new Map<string, Reflection>();
  /** It starts anew with each answer, as a server that throttles the hub is slow but not gone. */
  readonly #silence: NodeJS.Timeout;
  /** It ends each id, and tells the hub's messages in an archive that has only nicks. To copy it hides only one's own. */
  readonly #signature: string;
  #failure: Error | undefined;

  constructor(
    private readonly stream: Stream,
    private readonly room: RoomSettings,
    private readonly memory: Connection['memory'],
    onSilence: () => void,
  ) {
    this.#signature = `-${derivedId(room.jid.toLowerCase()).slice(0, 6)}`;
    this.#silence = setTimeout(() => this.#awaited.size > 0 && onSilence(), ANSWER_MS);
  }

  /** Call it before the archive is read. The position has passed what an earlier stay has kept. */
  async load(): Promise<void> {
    const saved = await this.memory.get(`reflections ${this.room.name}`).catch(() => undefined);
    this.#kept = new Map(JSON.parse(saved ?? '[]') as [string, Reflection][]);
  }

  /** Sends a message with this key, unless the room has it already. Resolves to its reflection, or to the room's error. */
  async say(key: string, children: (Element | false)[]): Promise<Reflection | { error: Element }> {
    const known = this.find(key);
    if (known) return known;
    if (this.#failure) throw this.#failure;
    if (this.#awaited.size === 0) this.#silence.refresh();
    const id = key + this.#signature;
    const origin = xml('origin-id', { xmlns: NS.ids, id });
    const bytes = this.stream.send(
      xml('message', { to: this.room.name, type: 'groupchat', id }, ...children, origin),
    );
    this.stream.unconfirmed += bytes;
    const answer = await new Promise<RoomMessage | Error>((resolve) => this.#awaited.set(key, resolve));
    this.stream.unconfirmed -= bytes;
    if (answer instanceof Error) throw answer;
    return answer.message.attrs.type === 'error' ? { error: answer.message } : reflectionOf(answer);
  }

  /** The reflection of a message whose answer was lost. */
  find(key: string): Reflection | undefined {
    return this.#kept.get(key);
  }

  /** Whether the room has given this id to a message whose answer was lost. */
  has(id: string | undefined): boolean {
    return id !== undefined && [...this.#kept.values()].some((kept) => kept.id === id);
  }

  isSigned(message: Element): boolean {
    return sentIdOf(message).endsWith(this.#signature);
  }

  /** Takes a message of the hub's, live or from the archive, or the error for one. */
  take(said: RoomMessage): void {
    const key = sentIdOf(said.message).replace(this.#signature, '');
    this.#awaited.get(key)?.(said);
    if (this.#awaited.delete(key)) return void this.#silence.refresh();
    if (said.message.attrs.type === 'error' || this.#kept.has(key)) return;
    const kept = [...this.#kept.set(key, reflectionOf(said))].slice(-MOST_KEPT);
    this.#kept = new Map(kept);
    void this.memory.set(`reflections ${this.room.name}`, JSON.stringify(kept));
  }

  /** Fails all that wait, and all that follow. */
  close(reason: Error): void {
    this.#failure = reason;
    clearTimeout(this.#silence);
    for (const settle of this.#awaited.values()) settle(reason);
  }
}

function reflectionOf({ id, message }: RoomMessage): Reflection {
  return { id, seenId: message.attrs.id ?? '', replyTo: message.getChild('reply', NS.reply)?.attrs.id };
}

/** Some rooms give a reflection a new `id`, and keep only the `origin-id` (XEP-0359). */
function sentIdOf(message: Element): string {
  return message.getChild('origin-id', NS.ids)?.attrs.id ?? message.attrs.id ?? '';
}
