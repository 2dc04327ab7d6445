import { expect, test } from '@jest/globals';
import { HubProcess } from '@chat/rig';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { untilUp } from '@chat/rig/all-networks';
import { until } from '@chat/testkit';

test('after kill -9 the session is resumed, and brings what was edited meanwhile', async () => {
  const { settings, network, gateway } = await startFakeDiscord();
  const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}`);
  const args = ['--no-sandbox'];
  const first = new HubProcess({ args, files: { 'etc/discord.cfg': lines.join('\n') } });
  await untilUp(first, ['discord']);
  const post = await network.post('before');
  await until(async () => expect(await first.run('history')).toContain('before'));
  await first.kill('SIGKILL');
  await network.edit(post, 'meanwhile');

  const second = new HubProcess({ args, dir: first.dir });
  await untilUp(second, ['discord']);
  await until(async () => expect(await second.run('history')).toContain('meanwhile'));
  expect([gateway.logins, gateway.resumes]).toEqual([1, 1]);
}, 120_000);
