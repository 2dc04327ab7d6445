import type { ApiMethods, Update } from '@grammyjs/types';
import { ApiError } from './api-error.js';

type Request = NonNullable<Parameters<ApiMethods<never>['getUpdates']>[0]>;

/** A bot's updates. They stay until a higher offset confirms them, and only one poll may wait for them. */
export class UpdateQueue {
  waiting: Update[] = [];
  nextId = 700_000;
  hasWebhook = false;
  /** What the last poll that named any has asked for. None stands for all but reactions. */
  allowed: readonly string[] = [];
  #endPoll: ((error?: ApiError) => void) | undefined;

  get isPolled(): boolean {
    return this.#endPoll !== undefined;
  }

  push(update: Omit<Update, 'update_id'>): void {
    const [kind = ''] = Object.keys(update);
    if (this.allowed.length > 0 ? !this.allowed.includes(kind) : kind === 'message_reaction') return;
    this.waiting.push({ update_id: this.nextId++, ...structuredClone(update) });
    this.#endPoll?.();
  }

  async get(
    { offset = 0, limit = 100, timeout = 0, allowed_updates }: Request,
    gone: AbortSignal,
  ): Promise<Update[]> {
    if (this.hasWebhook) {
      throw new ApiError(
        409,
        "Conflict: can't use getUpdates method while webhook is active; use deleteWebhook to delete the webhook first",
      );
    }
    this.interrupt();
    this.allowed = allowed_updates ?? this.allowed;
    this.waiting =
      offset < 0 ? this.waiting.slice(offset) : this.waiting.filter(({ update_id }) => update_id >= offset);
    if (this.waiting.length === 0 && timeout > 0 && !gone.aborted) await this.#wait(timeout, gone);
    return this.waiting.filter(({ update_id }) => update_id >= offset).slice(0, Math.min(limit, 100));
  }

  /** What another program's poll does to the one that waits. */
  interrupt(): void {
    this.#endPoll?.(
      new ApiError(
        409,
        'Conflict: terminated by other getUpdates request; make sure that only one bot instance is running',
      ),
    );
  }

  #wait(seconds: number, gone: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const end = (error?: ApiError): void => {
        clearTimeout(timer);
        if (this.#endPoll === end) this.#endPoll = undefined;
        if (error) reject(error);
        else resolve();
      };
      const timer = setTimeout(end, seconds * 1000);
      gone.addEventListener('abort', () => end());
      this.#endPoll = end;
    });
  }
}
