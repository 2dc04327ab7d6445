import broker from '@chat/broker';
import { startHub, until } from '@chat/testkit';
import { expect, jest, test } from '@jest/globals';
import { Status } from '@chat/api';
import alerts from './index.js';

test('tells its room that the broker was stopped, once that is back', async () => {
  const hub = await startHub({
    bundles: { broker, alerts },
    config: { alerts: { room: 'ops', afterSeconds: 0.5 } },
  });
  const inbox = hub.listen({ rooms: ['ops'] });
  const report = jest.spyOn(hub.get(Status), 'report');
  await hub.bundles.stop('broker');
  report.mockClear();
  await until(() => report.mock.calls.length >= 2);
  await hub.bundles.start('broker');
  await until(() =>
    expect(inbox.map(({ message }) => message).join('\n')).toMatch(
      /^For \d+ s: broker is stopped.*\nOver, after \d+ s: broker$/,
    ),
  );
});
