import { describeError, type MessageDraft, type Receipt } from '@chat/api';
import type { IrcHost } from '../host.js';

/** With this many messages not yet taken, the socket is not read, and the rest waits at the server. */
const MOST_PENDING = 1000;
const WARN_EVERY_MS = 60_000;

/** Hands what a connection hears to the hub. It reports what that refuses, and slows down while it lags. */
export class Submitter {
  #pending = 0;
  #lost = 0;
  #warnedAt = -Infinity;

  constructor(
    private readonly host: IrcHost,
    private readonly setReading: (isReading: boolean) => void,
  ) {}

  /** Resolves to undefined if the message was not taken. */
  async submit(draft: MessageDraft): Promise<Pick<Receipt, 'safe'> | undefined> {
    if (++this.#pending >= MOST_PENDING) this.setReading(false);
    try {
      return await this.host.submit(draft);
    } catch (error) {
      this.#report(
        `A message from ${draft.senderId} was not relayed (${++this.#lost} so far): ${describeError(error)}`,
      );
      return undefined;
    } finally {
      if (this.#pending-- === MOST_PENDING) this.setReading(true);
    }
  }

  #report(text: string): void {
    const { log } = this.host;
    if (performance.now() - this.#warnedAt <= WARN_EVERY_MS) return log?.info(text);
    this.#warnedAt = performance.now();
    // Even without a logger, a message that is lost is not lost in silence.
    if (log) log.warn(text);
    else process.emitWarning(text);
  }
}
