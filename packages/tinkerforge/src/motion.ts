import { createHealth, describeError, type Endpoint, type Logger, type Send } from '@chat/api';
import type { MotionConfig } from './config.js';
import type { Stack } from './stack.js';
import { watchDevices } from './wanted-devices.js';

/** Sends `Motion detected` when a detector fires. */
export function watchMotion(
  stack: Stack,
  { room, uid, quietSeconds }: MotionConfig,
  send: Send,
  log: Logger | undefined,
): { endpoint: Endpoint; close: () => void } {
  const health = createHealth(log);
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

  const close = watchDevices(stack, {
    log,
    kind: 'motion detector',
    uid,
    health,
    changed: (detectors) => void (detectors.length > 0 && health.set('up')),
    input: (detector) => void report(detector.uid),
  });
  return { endpoint: { id: 'sensor', health }, close };
}
