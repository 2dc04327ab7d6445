import { expect, test } from '@jest/globals';
import { codeBlocks, HubProcess } from '@chat/rig';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';

async function startAsInTheReadme() {
  const fake = await startFakeSlack();
  const { token, appToken, api } = fake.settings;
  const workshop = fake.workspace.network(fake.workspace.addChannel('workshop'));
  const [example] = codeBlocks('packages/slack/README.md', 'ini');
  const settings = example.replace('xoxb-change-me', token).replace('xapp-change-me', appToken);
  const hub = new HubProcess({ files: { 'etc/slack.cfg': `${settings}api=${api}\n` } });
  await until(async () => expect(await hub.run('status --all')).toMatch(/general +up[^]*workshop +up/));
  return { fake, workshop, hub };
}

test("the settings in Slack's README bridge two rooms", async () => {
  const { fake, workshop, hub } = await startAsInTheReadme();
  await fake.network.post('hello hub');
  await hub.shows('hello hub');
  expect(await hub.run('slack:channels')).toContain('C0GENERAL0  general');
  await hub.run('send hello Slack');
  await until(() =>
    expect(fake.network.posts()).toMatchObject([{ text: expect.stringContaining(': hello Slack') }]),
  );
  expect(workshop.posts()).toEqual([]);
  expect(await hub.end()).toBe(0);
  expect(hub.stdout + hub.stderr).not.toContain('-secret');
});
