import { type ChatMessage, type Deletion, describeError, type Logger, type MessageHolder } from '@chat/api';
import QuickLRU from 'quick-lru';

/** Tells every place that holds messages of each deletion. A holder that fails hurts no other. */
export class Holders {
  readonly #holders = new Set<MessageHolder>();
  /** A holder may have come up after the journal's return, so each new one is told of what the journal had missed. */
  readonly #missed = new QuickLRU<string, Deletion>({ maxSize: 5_000 });
  readonly #failed = new WeakSet<MessageHolder>();

  constructor(private readonly log: Logger) {}

  add(holder: MessageHolder): () => void {
    this.#holders.add(holder);
    for (const deletion of this.#missed.values()) this.#call(holder, () => holder.forget(deletion));
    return () => void this.#holders.delete(holder);
  }

  forget(deletion: Deletion): void {
    for (const holder of this.#holders) this.#call(holder, () => holder.forget(deletion));
  }

  withhold(id: string): void {
    for (const holder of this.#holders) this.#call(holder, () => holder.withhold?.(id));
  }

  discard(message: ChatMessage): void {
    for (const holder of this.#holders) this.#call(holder, () => holder.discard?.(message));
  }

  tellLatecomers(deletion: Deletion): void {
    this.#missed.set(deletion.id, deletion);
  }

  #call(holder: MessageHolder, call: () => void | Promise<void>): void {
    const report = (error: unknown): void => {
      const level = this.#failed.has(holder) ? 'info' : 'warn';
      this.#failed.add(holder);
      this.log[level](`A part of the hub may still hold a deleted message: ${describeError(error)}`);
    };
    try {
      const result = call();
      if (result) Promise.resolve(result).catch(report);
    } catch (error) {
      report(error);
    }
  }
}
