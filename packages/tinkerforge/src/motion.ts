import { createHealth, describeError, type Endpoint, type Logger, type Send } from '@chat/api';
import { MissingDevice } from './missing-device.js';
import type { MotionConfig } from './config.js';
import type { Model, TinkerConnection } from './connection.js';

const MOTION_CALLBACKS: Partial<Record<Model, number>> = { 'Motion Detector': 2, 'Motion Detector 2.0': 6 };

/** Sends `Motion detected` when a detector fires. */
export function watchMotion(
  stack: TinkerConnection,
  { room, uid, quietSeconds }: MotionConfig,
  send: Send,
  log: Logger | undefined,
): { endpoint: Endpoint; close: () => void } {
  const health = createHealth(log);
  const missing = new MissingDevice(stack, health, { kind: 'motion detector', uid }, log);
  let subscriptions: (() => void)[] = [];
  let quietUntil = 0;
  let isFailing = false;

  const report = async (author: string): Promise<void> => {
    if (performance.now() < quietUntil) return log?.debug('Motion within the quiet time.');
    quietUntil = performance.now() + quietSeconds * 1_000;
    try {
      const origin = { protocol: 'tinkerforge', network: 'tinkerforge', author };
      await send({ senderId: 'sensor', sender: 'sensor', message: 'Motion detected', room, origin });
      isFailing = false;
    } catch (error) {
      log?.[isFailing ? 'info' : 'warn'](`Motion was detected, but not passed on: ${describeError(error)}`);
      health.dropped += 1;
      [isFailing, quietUntil] = [true, 0];
    }
  };

  const unsubscribe = (): void => subscriptions.forEach((undo) => undo());
  const subscribe = (): void => {
    unsubscribe();
    subscriptions = stack.devices.flatMap((device) => {
      const callback = MOTION_CALLBACKS[device.model];
      return callback && (uid ?? device.uid) === device.uid
        ? [device.on(callback, () => void report(device.uid))]
        : [];
    });
    if (subscriptions.length === 0) return missing.report();
    missing.end();
    health.set('up');
  };

  const unwatch = stack.watch(subscribe);
  subscribe();
  return {
    endpoint: { id: 'sensor', health },
    close() {
      unwatch();
      unsubscribe();
    },
  };
}
