import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../error.js';
import { type Backoff, backoffDelay } from '../reconnect.js';
import type { Followed } from './contract/connection.js';
import { pauseAfter } from './contract/failures.js';
import type { ChannelEndpoint } from './endpoint.js';
import type { ChannelSettings } from './settings/keys.js';

/** A stay that ends sooner counts as a failure, so a channel that throws the hub out is not hammered. */
const STABLE_MS = 10_000;

/** The retry loop of one channel on one connection: a stay, a pause, and the next stay. */
export class Stays<Settings extends ChannelSettings> {
  /** Ends the stay, or the pause after it. */
  #step = new AbortController();
  #state: 'staying' | 'pausing' | 'stopped' | 'removed' = 'staying';
  #onChange: ((before: Settings) => void) | undefined;

  constructor(
    private readonly endpoint: ChannelEndpoint<Settings>,
    stay: (channel: Followed<Settings>) => Promise<unknown>,
    backoff: Backoff | undefined,
  ) {
    void this.#run(stay, backoff);
  }

  retry(): void {
    if (this.#state === 'pausing') this.#step.abort();
  }

  /** Tells the driver of changed settings. False if it has no hook for that. */
  changed(before: Settings): boolean {
    this.#onChange?.(before);
    return this.#onChange !== undefined;
  }

  stop(isRemoved = false): void {
    this.#state = isRemoved ? 'removed' : 'stopped';
    this.endpoint.closeRoute();
    this.#step.abort();
  }

  #isOver(): boolean {
    return this.#state === 'stopped' || this.#state === 'removed';
  }

  async #run(
    stay: (channel: Followed<Settings>) => Promise<unknown>,
    backoff: Backoff | undefined,
  ): Promise<void> {
    for (let failures = 0; !this.#isOver();) {
      const began = performance.now();
      const channel = this.#begin();
      const visit = async (): Promise<unknown> => stay(channel);
      const failure = await Promise.race([visit(), channel.ended]).then(
        () => undefined,
        (error: unknown) => ({ error }),
      );
      if (this.#isOver()) return;
      this.endpoint.closeRoute();
      this.#step.abort();
      this.#onChange = undefined;
      this.#state = 'pausing';
      const { signal } = (this.#step = new AbortController());
      // If the whole connection has failed, that shows first, and is logged once for all channels.
      await nextTurn();
      if (this.#isOver()) return;
      failures = performance.now() - began > STABLE_MS ? 1 : failures + 1;
      if (failure) this.endpoint.down(describeError(failure.error));
      const ms =
        failure || failures > 1 ? pauseAfter(failure?.error, failures, backoffDelay(failures, backoff)) : 0;
      await sleep(ms, undefined, { signal }).catch(() => undefined);
    }
  }

  #begin(): Followed<Settings> {
    const { endpoint } = this;
    const { signal } = (this.#step = new AbortController());
    const isRemoved = (): boolean => this.#state === 'removed';
    setMaxListeners(0, signal);
    this.#state = 'staying';
    return {
      name: endpoint.settings.name,
      signal,
      ended: new Promise((resolve) => signal.addEventListener('abort', () => resolve())),
      get settings() {
        return endpoint.settings;
      },
      get isRemoved() {
        return isRemoved();
      },
      onChange: (changed) => (this.#onChange = changed),
    };
  }
}
