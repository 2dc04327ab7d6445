import { expect, test } from '@jest/globals';
import { MemberSource } from '@chat/api';
import { until } from '@chat/testkit';
import { startWeb } from '../../test/client.fixture.js';

test("lists who is in a member's own rooms, and keeps ids and errors for the owner", async () => {
  const { hub, client, grant } = await startWeb();
  const [ann, bo, hook] = [
    await grant('web:invite ann dev'),
    await grant('web:invite bo board'),
    await grant('web:hook ci dev'),
  ];
  const members = [{ name: 'cy', author: 'cy@home.test' }];
  hub.provide(MemberSource, {
    name: 'irc',
    members: async () => [{ network: 'irc', channel: '#dev', members }],
  });
  hub.provide(MemberSource, {
    name: 'xmpp',
    members: () => Promise.reject(new Error('/srv/ca.pem is gone')),
  });
  const [stream] = [await ann.stream(), await ann.stream(), await bo.stream()];
  await hook.post({ text: 'built' });
  await client.named('game').post({ text: 'hi', username: 'steve', gateway: 'dev' });

  expect((await ann.ask('/api/members?gateway=dev')).body).toEqual([
    { network: 'web', members: [{ name: 'ann' }] },
    { network: 'game', members: [{ name: 'steve' }], incomplete: expect.stringContaining('spoke lately') },
    { network: 'irc', channel: '#dev', members: [{ name: 'cy' }] },
    { network: 'xmpp', members: [], incomplete: 'the network gives no list now' },
  ]);
  expect((await client.ask('/api/members?gateway=dev')).body.slice(2)).toMatchObject([
    { members },
    { incomplete: '/srv/ca.pem is gone' },
  ]);
  expect((await ann.ask('/api/members?gateway=board')).status).toBe(403);
  await hub.run('web:revoke ann');
  await until(() => !stream.isOpen);
  await until(async () => (await client.ask('/api/members?gateway=dev')).body[0].network === 'game');
});
