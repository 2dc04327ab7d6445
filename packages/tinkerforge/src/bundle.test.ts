import { expect, test } from '@jest/globals';
import { parseSettings } from '@chat/api';
import broker from '@chat/broker';
import { startHub } from '@chat/testkit';
import { connectionSchema } from './config.js';
import { connected, reaches, shows } from '../test/hub.fixture.js';
import tinkerforge from './index.js';

test('says what an unconfigured display waits for', async () => {
  const hub = await startHub({ bundles: { broker, tinkerforge } });
  expect(hub.components.diagnose('tf.lcd')).toBe(
    'tf.lcd waits for TinkerConnection, which tf provides once it has a configuration: create etc/tf.cfg',
  );
});

test('takes no settings for a whole configuration', async () => {
  expect(await parseSettings(connectionSchema, {})).toEqual({
    host: 'localhost',
    port: 4223,
    timeoutMs: 2_500,
  });
});

test('stops only the component that has an invalid setting', async () => {
  const { daemon, hub } = await connected();
  await hub.configure('tf.motion', { uid: 'l0' });
  expect(hub.components.diagnose('tf.motion')).toContain('must be a UID');
  await hub.send('unharmed');
  await shows(daemon, 'unharmed');
});

test('keeps the display working when the detector is switched off', async () => {
  const { daemon, hub } = await connected();
  await hub.components.disable('tf.motion');
  daemon.motion();
  await daemon.quiet();
  await hub.send('only this');
  await reaches(hub, 'lcd', { accepted: 1, delivered: 1 });
});
