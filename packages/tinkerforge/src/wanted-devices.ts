import type { HealthReporter, Logger } from '@chat/api';
import type { Device } from './device.js';
import type { Stack } from './stack.js';

/** An endpoint's side of the stack. */
interface Wish {
  readonly kind: 'LCD' | 'motion detector';
  readonly uid: string | undefined;
  readonly health: HealthReporter;
  readonly log: Logger | undefined;
  /** Gets the devices that fit, at once and after each change. */
  changed(devices: Device[]): void;
  input(device: Device, button: number | undefined): void;
}

/**
 * Follows the devices that an endpoint wants, until the result is called. While there are none, its health says why.
 * The console hears only of a `uid` setting that matches none.
 */
export function watchDevices(stack: Stack, wish: Wish): () => void {
  const { kind, uid, health, log } = wish;
  let doubtsUid = uid !== undefined;
  const fits = (device: Device): boolean =>
    device.isPresent &&
    kind === (device.model.screen ? 'LCD' : 'motion detector') &&
    device.uid === (uid ?? device.uid);
  const look = (): void => {
    const { state, reason = '' } = stack.health.current;
    const devices = stack.devices.filter(fits);
    if (devices.length > 0) doubtsUid = false;
    else if (state === 'connecting') health.set('connecting');
    else if (state === 'down') health.set('down', `no connection to ${stack.name}: ${reason}`);
    else {
      const missing = `${stack.name} has no ${kind}${uid ? ` with the UID ${uid}` : ''}`;
      const found = stack.devices.map(({ name }) => name).join(', ') || 'none';
      health.set('down', missing);
      if (doubtsUid) log?.warn(`${missing}. Correct the uid setting, or remove it. Devices found: ${found}.`);
      doubtsUid = false;
    }
    wish.changed(devices);
  };
  const take = ({ device, button }: { device: Device; button: number | undefined }): void =>
    void (fits(device) && wish.input(device, button));
  stack.events.on('changed', look);
  stack.events.on('input', take);
  look();
  return () => {
    stack.events.off('changed', look);
    stack.events.off('input', take);
  };
}
