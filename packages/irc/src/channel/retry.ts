import { backoffDelay } from '@chat/api';
import type { ChannelContext } from './context.js';

/** A setback that comes sooner after the last one is no news, and after a kick it makes the next pause longer. */
const CALM_MS = 300_000;

/** Takes an IRC channel down for a reason, and tries again after a pause that grows. */
export class Retry {
  #failures = 0;
  #last = { reason: '', at: -Infinity };
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly channel: ChannelContext) {}

  failed(reason: string, again: () => void): void {
    const { settings, host, health } = this.channel;
    const at = performance.now();
    const wasCalm = at - this.#last.at > CALM_MS && health.current.state === 'up';
    host.log?.[wasCalm || reason !== this.#last.reason ? 'warn' : 'debug'](
      `${settings.id}: ${reason}. Its messages wait while the hub tries again.`,
    );
    this.#failures = wasCalm ? 1 : this.#failures + 1;
    this.#last = { reason, at };
    health.set('down', reason);
    this.later(again);
  }

  /** Takes a step after the present pause, or after `ms`. It replaces the step that was planned. */
  later(step: () => void, ms?: number): void {
    const firstMs = this.channel.settings.rejoinSeconds * 1000;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(step, ms ?? backoffDelay(this.#failures, { firstMs, maxMs: firstMs * 20 }));
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  succeeded(): void {
    this.#failures = 0;
    this.cancel();
  }
}
