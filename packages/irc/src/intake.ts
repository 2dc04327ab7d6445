import { describeError, type Logger, type MessageDraft, type Send } from '@chat/api';

/** With this many messages not yet taken, the socket is not read, and the rest waits at the server. */
const MOST_PENDING = 1000;
const WARN_EVERY_MS = 60_000;

/** Passes on what was heard on IRC. It reports what `send` refuses, and slows down for one that lags. */
export class Intake {
  #pending = 0;
  #lost = 0;
  #warnedAt = -Infinity;

  constructor(
    private readonly send: Send,
    private readonly setReading: (isReading: boolean) => void,
    private readonly log: Pick<Logger, 'warn' | 'info'>,
  ) {}

  async pass(draft: MessageDraft): Promise<void> {
    if (++this.#pending >= MOST_PENDING) this.setReading(false);
    try {
      await this.send(draft);
    } catch (error) {
      const isDue = performance.now() - this.#warnedAt > WARN_EVERY_MS;
      if (isDue) this.#warnedAt = performance.now();
      this.log[isDue ? 'warn' : 'info'](
        `A message from ${draft.senderId} was not relayed (${++this.#lost} so far): ${describeError(error)}`,
      );
    }
    if (this.#pending-- === MOST_PENDING) this.setReading(true);
  }
}
