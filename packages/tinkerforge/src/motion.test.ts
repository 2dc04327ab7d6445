import { expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { connected, enumerated, reaches } from '../test/hub.fixture.js';

test.each(['motion', 'motion2'] as const)('reports each motion of the device %s once', async (model) => {
  const { daemon, hub } = await connected({ 'tf.motion': { room: 'hall' } }, { devices: [model] });
  const inbox = hub.listen();
  daemon.motion();
  daemon.motion();
  await daemon.quiet();
  const origin = { protocol: 'tinkerforge', network: 'tinkerforge', author: daemon.detectors[0]?.uid };
  const report = { senderId: 'sensor', sender: 'sensor', message: 'Motion detected', room: 'hall', origin };
  await until(() => expect(inbox).toMatchObject([report, report]));
});

test('ignores motion during the quiet time, and reports it again afterwards', async () => {
  const { daemon, hub } = await connected({ 'tf.motion': { quietSeconds: 0.5 } });
  const inbox = hub.listen();
  await until(() => {
    daemon.motion();
    return inbox.length >= 2;
  });
  expect(Number(inbox[1]?.time) - Number(inbox[0]?.time)).toBeGreaterThan(400);
});

test('listens to every detector, or to the one that uid names', async () => {
  const { daemon, hub } = await connected({}, { devices: ['motion', 'motion2'] });
  const inbox = hub.listen();
  for (const uid of ['Mo1', 'Mo2']) daemon.motion(uid);
  await until(() => expect(inbox).toHaveLength(2));
  await hub.configure('tf.motion', { uid: 'Mo2' });
  for (const uid of ['Mo1', 'Mo1', 'Mo2']) daemon.motion(uid);
  await daemon.quiet();
  await until(() => expect(inbox).toHaveLength(3));
});

test('does not nag someone who has only a display', async () => {
  const { hub } = await connected({}, { devices: ['lcd20x4'] });
  await enumerated(hub);
  await reaches(hub, 'sensor', { state: 'down', reason: expect.stringMatching(/has no motion detector$/) });
  await hub.stop();
  expect(hub.warnings()).toEqual([]);
});
