import { defineBundle, defineComponent, type Schema, type Settings } from '@chat/api';
import { startHub, until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import { irc } from './irc/component.js';
import { keepStandIn, standInNeeds } from './stand-in.js';
import { web } from './web.js';

const sandbox = defineBundle({ components: [irc, web] });
const schema: Schema<Settings> = { '~standard': { validate: (value) => ({ value: value as Settings }) } };

/** A bundle that declares a PID, and notes each configuration that it starts with. */
function user(pid: string) {
  const seen: Settings[] = [];
  const config = { pid, schema, required: true };
  const component = defineComponent({
    name: 'user',
    config,
    activate: (_, { config }) => void seen.push(config),
  });
  return { seen, bundle: defineBundle({ components: [component] }) };
}

test('supplies a running server before the hub is ready, and says where it is', async () => {
  const { seen, bundle } = user('connector.irc');
  const hub = await startHub({ bundles: { sandbox, bundle } });
  expect(seen).toEqual([{ server: '127.0.0.1', port: expect.any(Number), floodDelay: 0 }]);
  expect(hub.announcements).toEqual([expect.stringContaining(`127.0.0.1:${seen[0]?.port}`)]);
});

test('gives the pages of two hubs different ports, though neither listens yet', async () => {
  const users = [user('web'), user('web')];
  for (const { bundle } of users) await startHub({ bundles: { sandbox, bundle } });
  const ports = users.map(({ seen }) => seen[0]?.port);
  expect(ports).toEqual([expect.any(Number), expect.any(Number)]);
  expect(ports[0]).not.toBe(ports[1]);
});

test('stays away from a PID that is configured, or that no bundle declares', async () => {
  const { bundle } = user('connector.irc');
  const hub = await startHub({ bundles: { sandbox, bundle }, config: { 'connector.irc~work': {} } });
  expect(hub.announcements).toEqual([]);
});

test("gives way to the user's configuration, and comes back when that goes", async () => {
  const events: string[] = [];
  const start = async () => {
    events.push('start');
    return { settings: { by: 'sandbox' }, announcement: 'here.', stop: async () => void events.push('stop') };
  };
  const fake = defineComponent({
    name: 'fake',
    needs: standInNeeds,
    activate: (needs, context) => keepStandIn(needs, context, { pid: 'x', title: 'fake', start }),
  });
  const { seen, bundle } = user('x');
  const hub = await startHub({ bundles: { sandbox: defineBundle({ components: [fake] }), bundle } });
  await hub.configure('x', { by: 'user' });
  await until(() => events.length === 2);
  await hub.configure('x', undefined);
  await until(() => seen.length === 3);
  await hub.bundles.stop('sandbox');
  expect(events).toEqual(['start', 'stop', 'start', 'stop']);
  expect(seen.map(({ by }) => by)).toEqual(['sandbox', 'user', 'sandbox']);
  expect(hub.announcements).toEqual([
    'Sandbox: here.',
    'Sandbox: x is configured now, so the fake is gone.',
    'Sandbox: here.',
  ]);
  expect(hub.components.diagnose('user')).toContain('has no configuration');
});
