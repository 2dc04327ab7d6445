import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, codeBlocks, HubProcess, ROOT } from '@chat/rig';
import { ALICE, MATRIX_PASSWORD, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';

test("the README's settings bridge two Matrix rooms, and a killed hub catches up without a new login", async () => {
  const fake = await startFakeMatrix();
  fake.rooms.create(ALICE, { alias: '#workshop:hs.test' });
  const settings = codeBlocks('packages/matrix/README.md', 'ini')[0]
    .replace('https://matrix.example.org', fake.url)
    .replaceAll('example.org', 'hs.test')
    .replace('change-me', MATRIX_PASSWORD);
  const first = new HubProcess({ files: { 'etc/matrix.cfg': settings } });
  await until(async () => expect((await first.run('status --all')).match(/hs\.test +up/g)).toHaveLength(2));
  expect(await first.run('matrix:channels')).toContain(`${fake.room}  #lobby:hs.test`);
  await first.run('send hello');
  await until(() => expect(fake.network.posts()).toMatchObject([{ text: expect.stringContaining('hello') }]));
  await first.kill('SIGKILL');

  await fake.network.post('while it was dead');
  const second = new HubProcess({ dir: first.dir });
  await until(async () => expect(await second.run('history')).toContain('while it was dead'));
  expect(await second.end()).toBe(0);
  expect([fake.network.posts().length, fake.networkOf('#workshop:hs.test').posts().length]).toEqual([1, 0]);
  expect(fake.requests.filter((line) => line.endsWith('/login'))).toHaveLength(1);
});

test.each(['connected', 'in an outage'])(
  'a Matrix channel closed while %s leaves no socket or timer',
  async (state) => {
    const fake = await startFakeMatrix();
    const program = `
    import { once } from 'node:events';
    import { connectMatrix } from '@chat/matrix';
    const log = { ...console, warn: console.log };
    const channel = await connectMatrix(${JSON.stringify({ ...fake.settings, channel: ['#lobby:hs.test', '#none:hs.test'] })}, () => {}, log);
    await once(process.stdin.resume(), 'end');
    await channel.close();
    console.log('timers:', process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout'));`;
    const cwd = join(ROOT, 'apps/all-in-one');
    const app = new Child(process.execPath, ['--input-type=module', '-e', program], { cwd });
    await app.shows('Connected');
    await app.shows('no room has this alias');
    if (state === 'in an outage') await fake.goAway().then(() => app.shows('No connection'));
    app.process.stdin.end();
    // An open socket would keep the process alive.
    expect(await app.exited).toBe(0);
    expect(app.output).toContain('timers: []');
  },
);
