import { expect, test } from '@jest/globals';
import { startHub } from '@chat/testkit';
import broker from './index.js';

test('hands a message to every listener but its sender', async () => {
  const hub = await startHub({ bundles: { broker } });
  const [own, other] = [hub.listen({ id: 'test' }), hub.listen()];
  await hub.send('hi');
  expect(other).toMatchObject([{ message: 'hi', room: 'main', kind: 'text' }]);
  expect(own).toEqual([]);
});
