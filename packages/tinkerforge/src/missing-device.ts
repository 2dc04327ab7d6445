import type { HealthReporter, Logger } from '@chat/api';
import type { TinkerConnection } from './connection.js';

/** Says why an endpoint has no device. The console hears only of a `uid` setting that matches none. */
export class MissingDevice {
  /** Whether the settings name a device, or one was there before. */
  isOwned: boolean;
  #doubtsUid: boolean;

  constructor(
    private readonly stack: TinkerConnection,
    private readonly health: HealthReporter,
    private readonly wanted: { readonly kind: string; readonly uid: string | undefined },
    private readonly log: Logger | undefined,
  ) {
    this.isOwned = this.#doubtsUid = wanted.uid !== undefined;
  }

  /** A device is there. */
  end(): void {
    this.isOwned = true;
    this.#doubtsUid = false;
  }

  /** No device is there. Sets the endpoint's health. */
  report(): void {
    const { name, health, devices } = this.stack;
    const { state, reason = '' } = health.current;
    if (state === 'connecting') return this.health.set('connecting');
    if (state === 'down') return this.health.set('down', `no connection to ${name}: ${reason}`);
    const { kind, uid } = this.wanted;
    const missing = `${name} has no ${kind}${uid ? ` with the UID ${uid}` : ''}`;
    this.health.set('down', missing);
    if (!this.#doubtsUid) return;
    this.#doubtsUid = false;
    const found = devices.map((device) => `${device.model} ${device.uid}`).join(', ') || 'none';
    this.log?.warn(`${missing}. Correct the uid setting, or remove it. Devices found: ${found}.`);
  }
}
