import { backoffDelay } from '@chat/api';
import { EndpointDown, Refused } from '@chat/api/channel';
import type { MqttClient } from 'mqtt';

const MOST_AT_ONCE = 1_000;
/** A request that was the only open one at so many hang-ups in a row is their cause. */
const PROOF = 2;
const HOLD = { firstMs: 20_000, maxMs: 600_000 };

/** The requests that were open when the server hung up, by name. They hold from one connection to the next. */
type Suspects = Map<string, { readonly hangUps: number; readonly heldUntil: number }>;
const suspectsOf = new WeakMap<AbortSignal, Suspects>();

/**
 * Keeps a connection's open requests within the server's limit. Many servers hang up on what they forbid, and MQTT
 * 3.1.1 has no other answer to a publication. So after a hang-up requests go one at a time, until the one that causes
 * it is known. That is then held back, and the other topics go on.
 */
export class Requests {
  /** The name of each, by the function that fails it. */
  readonly #open = new Map<(error: Error) => void, string>();
  readonly #waiting: (() => void)[] = [];
  readonly #suspects: Suspects;
  /** How many may be open at once. */
  readonly limit: number;

  /** `closed` is the same for all connections of one configuration. */
  constructor(client: MqttClient, closed: AbortSignal) {
    this.limit = Math.min(client.serverProperties?.receiveMaximum ?? Infinity, MOST_AT_ONCE);
    suspectsOf.set(closed, (this.#suspects = suspectsOf.get(closed) ?? (new Map() as Suspects)));
    // Both come before the library fails what is open.
    client.stream.prependOnceListener('close', () => this.#blame());
    // Past its `message_size_limit`, mosquitto refuses with a code that MQTT does not allow there. The library then ends
    // the connection without saying what the code was for, and would do so at each further try of that message.
    client.prependListener('error', ({ message }) => {
      if (this.#open.size > 1 || !/Invalid pub(ack|rec) reason code/.test(message)) return;
      for (const fail of this.#open.keys())
        fail(
          new Refused('the server does not take it, probably for its size (message_size_limit in mosquitto)'),
        );
    });
  }

  /** `name` says what is asked, as in "a subscription to a/b". If the connection ends, the result may never settle. */
  async make(name: string, request: () => Promise<unknown>): Promise<void> {
    const { heldUntil = 0 } = this.#suspects.get(name) ?? {};
    const holdMs = heldUntil - performance.now();
    if (holdMs > 0) {
      throw new EndpointDown(
        `the server hangs up on ${name}. Check the hub's permissions and the server's limits`,
        holdMs,
      );
    }
    let fail: (error: Error) => void = () => undefined;
    try {
      await new Promise((resolve, reject) => {
        this.#waiting.push(() => {
          this.#open.set((fail = reject), name);
          Promise.resolve().then(request).then(resolve, reject);
        });
        this.#admit();
      });
    } finally {
      if (this.#open.delete(fail)) this.#suspects.delete(name);
      this.#admit();
    }
  }

  #blame(): void {
    for (const name of new Set(this.#open.values())) {
      const hangUps = (this.#suspects.get(name)?.hangUps ?? 0) + (this.#open.size === 1 ? 1 : 0);
      const heldUntil = hangUps < PROOF ? 0 : performance.now() + backoffDelay(hangUps - PROOF + 1, HOLD);
      this.#suspects.set(name, { hangUps, heldUntil });
    }
    this.#open.clear();
    this.#waiting.length = 0;
  }

  #admit(): void {
    const limit = this.#suspects.size > 0 ? 1 : this.limit;
    while (this.#open.size < limit && this.#waiting.length > 0) this.#waiting.shift()?.();
  }
}
