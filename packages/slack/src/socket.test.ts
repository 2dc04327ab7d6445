import { expect, test } from '@jest/globals';
import { openSocket } from '@chat/api/channel';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { tools } from '../test/hub.fixture.js';

test('a socket without events lasts while its pings are answered, and fails once they are not', async () => {
  const { events, port } = await startFakeSlack();
  const socket = await openSocket(tools(), `ws://127.0.0.1:${port}${events.ticket()}`, {
    isGreeting: ({ type }) => type === 'hello',
    take: () => undefined,
    failureOf: () => new Error('closed'),
  });
  const [server] = events.sockets;
  let pings = 0;
  server.on('ping', () => pings++);
  socket.keepAlive(50, 1_500);
  await until(() => pings > 35);
  server.pause();
  await expect(socket.ended).rejects.toThrow('no longer answers');
});
