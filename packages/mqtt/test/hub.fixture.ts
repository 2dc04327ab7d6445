import { expect } from '@jest/globals';
import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import { TcpProxy } from '@chat/rig';
import { startHub, type TestHubOptions, until } from '@chat/testkit';
import mqtt from '../src/index.js';
import { connectDevice } from './device.fixture.js';

/** A hub behind a proxy, and a device, at the server on `port`. With settings, it waits until their topics are up. */
export async function hubAt(port: number, settings?, { bundles, ...options }: Partial<TestHubOptions> = {}) {
  const proxy = await TcpProxy.start(port);
  const device = await connectDevice(port);
  const hub = await startHub({ ...options, bundles: { ...bundles, broker, mqtt } });
  const inbox = hub.listen({ id: 'inbox' });
  const status = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.filter(({ id }) => id !== 'inbox');
  const isUp = () => status().every(({ state }) => state === 'up' || state === 'away');
  const configure = async (more, pid = 'mqtt') => {
    await hub.configure(pid, { server: '127.0.0.1', port: proxy.port, ...more });
    await until(isUp);
  };
  if (settings) await configure(settings);
  const said = () => inbox.map(({ room, sender, message }) => `${room} ${sender} ${message}`);
  const says = (...lines) => until(() => expect(said()).toEqual(lines));
  const hears = (...lines) => until(() => expect(device.heard()).toEqual(lines));
  return { proxy, device, hub, inbox, status, isUp, configure, says, hears };
}
