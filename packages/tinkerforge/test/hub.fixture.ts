import { expect } from '@jest/globals';
import { ChatBroker, type Settings } from '@chat/api';
import broker from '@chat/broker';
import { later } from '@chat/rig';
import { type BrickDaemon, type BrickDaemonOptions, startBrickDaemon } from '@chat/sandbox';
import { startHub, type TestHub, type TestHubOptions, until } from '@chat/testkit';
import tinkerforge from '../src/index.js';

/** Short enough for tests that wait for a time-out. */
export const QUICK = { timeoutMs: 400 };

export async function simulator(options?: BrickDaemonOptions) {
  const daemon = await startBrickDaemon(options);
  later(() => daemon.close());
  return daemon;
}

/** A hub that is configured for `daemon`, with further settings by PID. */
export function hubFor(
  daemon: Pick<BrickDaemon, 'settings'>,
  config: Record<string, Settings> = {},
  { bundles, ...options }: Partial<TestHubOptions> = {},
) {
  return startHub({
    ...options,
    bundles: { ...bundles, broker, tinkerforge },
    config: { ...config, tf: { ...daemon.settings, ...config.tf } },
  });
}

/** A simulator, and a hub that has found all its devices. */
export async function connected(config: Record<string, Settings> = {}, options: BrickDaemonOptions = {}) {
  const daemon = await simulator(options);
  const hub = await hubFor(daemon, config);
  if (daemon.lcds.length > 0) await reaches(hub, 'lcd', { state: 'up' });
  if (daemon.detectors.length > 0) await reaches(hub, 'sensor', { state: 'up' });
  return { daemon, hub };
}

export function statusOf(hub: TestHub, id: string) {
  return hub
    .get(ChatBroker)
    .status()
    .endpoints.find((endpoint) => endpoint.id === id);
}

export function reaches(hub: TestHub, id: string, status: Record<string, unknown>) {
  return until(() => expect(statusOf(hub, id)).toMatchObject(status));
}

/** Waits for the first rows of text, those below the time and the sender. */
export function shows(daemon: BrickDaemon, ...text: string[]) {
  return until(() => expect(daemon.screen.slice(2, 2 + text.length)).toEqual(text));
}

/** Waits until the hub counts the list of devices as complete. */
export function enumerated(hub: TestHub) {
  return until(() => hub.log.some(({ text }) => text.startsWith('Connected to')));
}
