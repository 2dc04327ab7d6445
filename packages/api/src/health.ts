import mittModule from 'mitt';
import { describeError } from './error.js';
import type { Logger } from './logger.js';
import { defineService } from './service.js';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
const mitt = mittModule as unknown as typeof mittModule.default;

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
  readonly dropped: number;
  /** The names that the hub's own account has there, by which people address its bot. */
  readonly ownNames?: readonly string[];
  /** The name that people know its network by, as in `Origin`. */
  readonly network?: string;
  /** Calls `changed` after each change, until the result is called. */
  watch(changed: (health: Health) => void): () => void;
}

export const EndpointHealth = defineService<EndpointHealth, { readonly id: string }>('EndpointHealth');

/** The side of `EndpointHealth` that a channel writes to. */
export interface HealthReporter extends EndpointHealth {
  set(state: Health['state'], reason?: string): void;
  ownNames?: readonly string[] | undefined;
  dropped: number;
}

/** Makes a health that starts as `connecting`. What a watcher throws goes to `log`, or without one to the caller of `set`. */
export function createHealth(log?: Pick<Logger, 'error'>): HealthReporter {
  const events = mitt<{ changed: Health }>();
  const thrown: unknown[] = [];
  let current: Health = { state: 'connecting' };
  return {
    dropped: 0,
    get current() {
      return current;
    },
    watch(changed) {
      // A watcher that throws must not keep the change from the others.
      const guarded = (health: Health): void => {
        try {
          changed(health);
        } catch (error) {
          thrown.push(error);
        }
      };
      events.on('changed', guarded);
      return () => events.off('changed', guarded);
    },
    set(state, reason) {
      if (state === current.state && reason === current.reason) return;
      current = reason === undefined ? { state } : { state, reason };
      events.emit('changed', current);
      for (const error of thrown.splice(0)) {
        if (!log) throw error;
        log.error(watcherFailed(error));
      }
    },
  };
}

export function watcherFailed(error: unknown): string {
  return `A watcher of an endpoint's health failed: ${describeError(error)}`;
}
