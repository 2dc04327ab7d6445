import type { HealthReporter, Logger } from '@chat/api';
import type { TinkerConnection } from './connection.js';

const WARN_EVERY_MS = 3_600_000;

/** Says why an endpoint has no device. The console hears only of one that the user is known to own. */
export class Absence {
  /** Whether the settings name a device, or one was there before. */
  isOwned: boolean;
  #hasWarned = false;
  #warnedAt = -Infinity;

  constructor(
    private readonly stack: TinkerConnection,
    private readonly health: HealthReporter,
    private readonly wanted: { readonly kind: string; readonly uid: string | undefined },
    private readonly log: Logger | undefined,
  ) {
    this.isOwned = wanted.uid !== undefined;
  }

  /** A device is there. */
  end(): void {
    this.isOwned = true;
    this.#hasWarned = false;
  }

  /** No device is there. Sets the endpoint's health. */
  report(): void {
    const { name, health, devices } = this.stack;
    const { state, reason = '' } = health.current;
    if (state === 'connecting') return this.health.set('connecting');
    if (state === 'down') return this.health.set('down', `no connection to ${name}: ${reason}`);
    const { kind, uid } = this.wanted;
    const missing = `${name} has no ${kind}${uid ? ` with the UID ${uid}` : ''} that answers`;
    this.health.set('down', missing);
    // With no device left at all, the connection ends and has its own warning.
    if (!this.isOwned || devices.length === 0) return;
    if (this.#hasWarned || performance.now() - this.#warnedAt < WARN_EVERY_MS) return;
    [this.#hasWarned, this.#warnedAt] = [true, performance.now()];
    const others = devices.map((device) => `${device.model} ${device.uid}`).join(', ');
    this.log?.warn(`${missing}. Check its cable${uid ? ' and the uid setting' : ''}. Found: ${others}.`);
  }
}
