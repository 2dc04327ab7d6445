import { setTimeout as sleep } from 'node:timers/promises';
import type { Homeserver } from '../homeserver.js';
import { type Content, eventSchema, type RoomEvent } from '../schemas.js';
import type { Device } from './device.js';

/** A key from another server may come after its message. */
const WAIT = { mostMs: 20_000, stepMs: 200 };
const MOST_GIVEN_UP = 1_000;

/** Encrypts and decrypts for one room. */
export class RoomCipher {
  /** The keys that were waited for in vain. Their later messages do not hold up the room again. */
  readonly #givenUp = new Set<string | undefined>();

  constructor(
    private readonly device: Device,
    private readonly server: Homeserver,
    private readonly room: string,
    private readonly rules: Content,
  ) {}

  /** The members are asked for each time, as the room's reader may be behind, and who has left must get no key. */
  async encrypt(content: object): Promise<object> {
    const members = Object.keys(await this.server.members(this.room));
    return this.device.encrypt(this.room, members, this.rules, content);
  }

  /** The event in the clear, or why it cannot be read. Until 20 seconds after `since`, its key is waited for. */
  async decrypt(event: RoomEvent, signal: AbortSignal, since = -Infinity): Promise<RoomEvent | string> {
    const key = event.content.session_id;
    for (;;) {
      const result = await this.device.decrypt(this.room, event);
      signal.throwIfAborted();
      if ('event' in result) return inTheClear(event, result.event);
      if (!result.mayCome || this.#givenUp.has(key) || performance.now() > since + WAIT.mostMs) {
        if (this.#givenUp.size >= MOST_GIVEN_UP) this.#givenUp.clear();
        if (since > -Infinity) this.#givenUp.add(key);
        return result.why;
      }
      await sleep(WAIT.stepMs, undefined, { signal });
    }
  }
}

/** The server has checked no right to what is inside, so that cannot be a deletion or a change of the room. */
function inTheClear(event: RoomEvent, decrypted: unknown): RoomEvent | string {
  const inner = eventSchema.pick({ type: true, content: true }).safeParse(decrypted).data;
  return inner && inner.type !== 'm.room.redaction' ? { ...event, ...inner } : 'it is damaged or forged';
}
