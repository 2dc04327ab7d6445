import { expect, test } from '@jest/globals';
import { EndpointStore } from '@chat/api';
import { GENERAL, startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { start, textsOf } from '../test/hub.fixture.js';

test('keeps its socket when a channel comes or goes, or the format changes', async () => {
  const { settings, workspace, network, calls } = await startFakeSlack();
  const dev = workspace.network(workspace.addChannel('dev'));
  const { hub, status, hears } = await start(settings);
  await hub.configure('slack', { ...settings, channel: ['general', 'dev'] });
  await until(() => status('dev')?.state === 'up');
  await hub.configure('slack', { ...settings, channel: ['dev'], format: '[{sender}] {message}' });
  await network.post('removed');
  await dev.post('added');
  await hears(['added']);
  await hub.send('hello');
  await until(() => expect(textsOf(dev)).toEqual(['[tester]: hello']));
  expect([calls.get('auth.test'), calls.get('apps.connections.open')]).toEqual([1, 1]);
});

test.each([{ direction: 'out' }, { channel: [] }])(
  'relays nothing that was said during %j, though Slack repeats its event',
  async (off) => {
    const { settings, workspace, network, events } = await startFakeSlack();
    const { hub, hears } = await start(settings);
    await hub.configure('slack', { ...settings, ...off });
    const ts = await network.post('private');
    await until(() => events.unacknowledged.size === 0);
    await hub.configure('slack', settings);
    await until(async () => (await hub.get(EndpointStore).get('slack://slack slack', GENERAL)) === ts);
    events.send({ ...workspace.general.messages[0], channel: GENERAL }, 1);
    await network.post('public');
    await hears(['public']);
  },
);

test('catches up when a channel has come to be named by its id', async () => {
  const { settings, network, goAway, comeBack } = await startFakeSlack();
  const { hub, hears } = await start(settings);
  await goAway();
  await network.post('meanwhile');
  await hub.configure('slack', { ...settings, channel: [GENERAL] });
  await comeBack();
  await hears(['meanwhile']);
});

test('acknowledges events when a channel has come to be named by its id', async () => {
  const { settings, network, events } = await startFakeSlack();
  const { hub, hears } = await start(settings);
  await hub.configure('slack', { ...settings, channel: [GENERAL] });
  await network.post('one');
  await hears(['one']);
  await network.post('two');
  await hears(['one', 'two']);
  await until(() =>
    expect([...events.unacknowledged.values()].map(({ event }) => event.text)).not.toContain('two'),
  );
});

test('reads on from a position that version 1.0 stored', async () => {
  const { settings, workspace, network } = await startFakeSlack();
  const { hub, hears } = await start(settings);
  await hub.bundles.stop('slack');
  await network.post('read');
  const store = hub.get(EndpointStore);
  expect(await store.get('slack://slack slack', GENERAL)).toBe('0');
  await store.set('slack://slack slack', GENERAL, undefined);
  await store.set('slack://slack slack', `general ${GENERAL}`, workspace.nextTs());
  await network.post('unread');
  await hub.bundles.start('slack');
  await hears(['unread']);
});
