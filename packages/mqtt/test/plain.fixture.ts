import { expect } from '@jest/globals';
import { createMessage } from '@chat/api';
import { later } from '@chat/rig';
import { until } from '@chat/testkit';
import { connectMqtt } from '../src/index.js';

/** The channel without a hub, taking `in` and publishing to `out`. */
export async function connect(port, options = {}, send?) {
  const [texts, logged] = [[], []];
  const note = (text) => void logged.push(text);
  const channel = await connectMqtt(
    {
      server: '127.0.0.1',
      port,
      subscribe: ['in'],
      publish: ['out'],
      format: '{message}',
      clientId: 'hub',
      ...options,
    },
    send ?? (({ message }) => texts.push(message)),
    { error: note, warn: note, info: note, debug: note },
  );
  later(channel.close);
  const { health } = channel.endpoints[0];
  return {
    texts,
    logged,
    states: () => channel.endpoints.map(({ health }) => health.current.reason ?? health.current.state),
    close: channel.close,
    post: (message) =>
      channel.listener.onMessage(createMessage({ senderId: 'test', sender: 'ann', message })),
    isUp: () => until(() => expect(health.current).toEqual({ state: 'up' })),
    isDown: (reason) =>
      until(() => expect(health.current).toEqual({ state: 'down', reason: expect.stringMatching(reason) })),
  };
}
