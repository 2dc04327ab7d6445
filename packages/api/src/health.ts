import { defineService } from './service.js';

/** Whether an endpoint reaches its far side. `connecting` lasts until the first success or failure. */
export interface Health {
  readonly state: 'connecting' | 'up' | 'down';
  /** Why it is down. */
  readonly reason?: string | undefined;
}

/** The health of the endpoint that has the same `id`. Provide one, and `status` shows it. */
export interface EndpointHealth {
  readonly current: Health;
  /** How much came in that could not be relayed: unreadable, too large, part of a loop, or lost in a gap. */
  readonly dropped?: number;
  /** Calls `changed` after each change, until the result is called. */
  watch(changed: (health: Health) => void): () => void;
}

export const EndpointHealth = defineService<EndpointHealth, { readonly id: string }>('EndpointHealth');

/** The side of `EndpointHealth` that a channel writes to. */
export interface HealthReporter extends EndpointHealth {
  set(state: Health['state'], reason?: string): void;
  dropped?: number;
}

/** Makes a health that starts as `connecting`. */
export function createHealth(): HealthReporter {
  const watchers = new Set<(health: Health) => void>();
  let current: Health = { state: 'connecting' };
  return {
    get current() {
      return current;
    },
    watch(changed) {
      watchers.add(changed);
      return () => void watchers.delete(changed);
    },
    set(state, reason) {
      if (state === current.state && reason === current.reason) return;
      current = reason === undefined ? { state } : { state, reason };
      for (const changed of [...watchers]) changed(current);
    },
  };
}
