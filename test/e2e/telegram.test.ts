import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { codeBlocks, HubProcess, later, ROOT, writeFiles } from '@chat/rig';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';

const README = 'packages/telegram/README.md';

test("follows Telegram's README from a token to a bridged group and topic", async () => {
  const fake = await startFakeTelegram();
  const access = `api=${fake.settings.api}\ntoken=${fake.settings.token}`;
  const hub = new HubProcess({ files: { 'etc/telegram.cfg': access } });
  const topic = fake.group.createTopic('Workshop');
  fake.group.say({ text: 'said early' });
  fake.group.say({ text: 'about drills' }, { topic });
  await until(async () =>
    expect(await hub.run('telegram:channels')).toContain('-1001234567890/2  Lobby: Workshop (topic)'),
  );
  writeFiles(hub.dir, { 'etc/telegram.cfg': codeBlocks(README, 'ini')[0].replace(/^token=.*/, access) });
  await until(() => fake.updates.isPolled);
  fake.group.say({ text: 'said later' });
  fake.group.say({ text: 'about saws' }, { topic });
  await hub.shows('said later');
  await until(async () => expect(await hub.run('history')).toContain('about saws'));
  expect(await hub.run('history')).not.toMatch(/said early|about drills/);
  expect(hub.stdout + hub.stderr).not.toContain(fake.settings.token);
});

test('takes a chat id that is a bare number in YAML', async () => {
  const fake = await startFakeTelegram();
  const { api, token, channel } = fake.settings;
  const yaml = `telegram:\n  api: ${api}\n  token: "${token}"\n  channel: ${channel[0]}\n`;
  const hub = new HubProcess({ args: ['--config', 'hub.yaml'], files: { 'hub.yaml': yaml } });
  await fake.network.post('by number');
  await hub.shows('by number');
});

test('leaves nothing that keeps a program alive, closed during a poll, a hung call or an outage', async () => {
  const fakes = await Promise.all([1, 2, 3].map(() => startFakeTelegram()));
  fakes[1].hanging.add('getChat');
  await fakes[2].goAway();
  const program = `
    const { connectTelegram } = await import('./dist/index.js');
    const all = ${JSON.stringify(fakes.map(({ settings }) => settings))};
    const channels = await Promise.all(all.map((settings) => connectTelegram(settings, () => {})));
    for await (const _ of process.stdin);
    await Promise.all(channels.map(({ close }) => close()));
    console.log(JSON.stringify(process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout')));`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
    cwd: join(ROOT, 'packages/telegram'),
  });
  later(() => child.kill());
  await until(() => fakes[0].updates.isPolled && fakes[1].updates.isPolled);
  child.stdin.end();
  const [[timers], [code]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
  expect([String(timers), code]).toEqual(['[]\n', 0]);
});
