import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ChatError } from '@chat/api';
import { JetStreamApiError } from '@nats-io/jetstream';
import { isDenial } from './explain.js';

const TRIES = 3;
const PAUSE_MS = 500;

/** Gives the present connection to work that must outlast it. */
export class Sessions<Session extends { readonly signal: AbortSignal }> {
  #latest: Session | undefined;
  readonly #events = new EventEmitter<{ began: [] }>().setMaxListeners(0);

  constructor(private readonly stop: AbortSignal) {}

  begin(session: Session): void {
    this.#latest = session;
    this.#events.emit('began');
  }

  /** Waits through an outage. */
  async current(): Promise<Session> {
    while (!this.#latest || this.#latest.signal.aborted)
      await once(this.#events, 'began', { signal: this.stop });
    return this.#latest;
  }

  /** Begins `work` anew after each outage. Rejects if it is refused, or keeps failing while the connection holds. */
  async persist<T>(work: (session: Session) => Promise<T>): Promise<T> {
    for (let failures = 0; ;) {
      const session = await this.current();
      try {
        return await work(session);
      } catch (error) {
        const isRefusal = error instanceof JetStreamApiError && error.status < 500;
        if (isRefusal || error instanceof ChatError || isDenial(error)) throw error;
        await sleep(PAUSE_MS, undefined, { signal: this.stop });
        if (!session.signal.aborted && ++failures === TRIES) throw error;
      }
    }
  }
}
