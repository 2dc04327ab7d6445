import { expect, test } from '@jest/globals';
import { IrcClient } from '@chat/rig';
import { until } from '@chat/testkit';
import { fromTester, joinedHub, numbered, onBothServers, statusOf } from '../../test/servers.fixture.js';

const slowTest = process.env.CHAT_SLOW_TESTS ? test : test.skip;
const long = (count: number) => numbered(count, `${'x'.repeat(300)} `);

onBothServers("with the server's own flood limits", (start) => {
  async function arriveInOrder(messages: string[], timeoutMs: number) {
    const { port } = await start({ defaultLimits: true });
    const alice = await IrcClient.join(port);
    const hub = await joinedHub({ server: '127.0.0.1', port });
    await Promise.all(messages.map((text) => hub.send(text)));
    // After a minute in the queue, a message shows its time.
    const heard = () => alice.texts().map((text) => text.replace(/^\[[\d:]{8}\] /, ''));
    await until(() => expect(heard()).toEqual(fromTester(messages)), timeoutMs);
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: messages.length }));
    expect(hub.warnings()).toEqual([]);
  }

  test('a burst of long messages arrives in order on the default pacing', () =>
    arriveInOrder(long(8), 30_000));

  slowTest('200 messages at once arrive in order', () => arriveInOrder(long(200), 400_000), 420_000);
});
