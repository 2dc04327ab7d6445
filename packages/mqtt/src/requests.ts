import { backoffDelay } from '@chat/api';
import { EndpointDown } from '@chat/api/channel';

const MOST_AT_ONCE = 1_000;
/** A request that was the only open one at so many hang-ups in a row is their cause. */
const PROOF = 2;
const HOLD = { firstMs: 20_000, maxMs: 600_000 };

/** The requests that were open when the server hung up, by name. It outlasts connections. */
export type Suspects = Map<string, { readonly hangUps: number; readonly heldUntil: number }>;

/**
 * Keeps a connection's open requests within the server's limit. Many servers hang up on what they forbid, and MQTT
 * 3.1.1 has no other answer to a publication. So after a hang-up requests go one at a time, until the one that causes
 * it is known. That is then held back, and the other topics go on.
 */
export class Requests {
  /** The name of each, by the function that fails it. */
  readonly #open = new Map<(error: Error) => void, string>();
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly limit: number,
    private readonly suspects: Suspects,
  ) {}

  /** `name` says what is asked, as in "a subscription to a/b". If the connection ends, the result may never settle. */
  async make(name: string, request: () => Promise<unknown>): Promise<void> {
    const { heldUntil = 0 } = this.suspects.get(name) ?? {};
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
      if (this.#open.delete(fail)) this.suspects.delete(name);
      this.#admit();
    }
  }

  /** For a refusal that does not say what it is for. With several requests open, `blame` narrows that down first. */
  failOnly(error: Error): void {
    if (this.#open.size === 1) for (const fail of this.#open.keys()) fail(error);
  }

  /** Call it when the server has ended the connection, before the library fails what is open. */
  blame(): void {
    for (const name of new Set(this.#open.values())) {
      const hangUps = (this.suspects.get(name)?.hangUps ?? 0) + (this.#open.size === 1 ? 1 : 0);
      const heldUntil = hangUps < PROOF ? 0 : performance.now() + backoffDelay(hangUps - PROOF + 1, HOLD);
      this.suspects.set(name, { hangUps, heldUntil });
    }
    this.#open.clear();
    this.#waiting.length = 0;
  }

  #admit(): void {
    const limit = this.suspects.size > 0 ? 1 : Math.min(this.limit, MOST_AT_ONCE);
    while (this.#open.size < limit && this.#waiting.length > 0) this.#waiting.shift()?.();
  }
}
